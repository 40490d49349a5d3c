package org.phdmd.core.io;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.DoubleConsumer;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Extent;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;

/** What a data file holds, and how a layout reads it. No signal or time has to be found. */
public final class Survey {
  private final FileContents contents;

  /**
   * A column of a table, or a signal or unused array of a file of arrays.
   *
   * @param place its number from 1 in a table, or the size of an array
   * @param range of its finite numbers, as they are written; empty if it has none or was not read
   */
  public record Column(
      String place, Channel channel, List<Role> roles, DoubleSummaryStatistics range) {}

  private Survey(FileContents contents) {
    this.contents = contents;
  }

  public static Survey of(Path file, DataLayout layout, DoubleConsumer progress) {
    return new Survey(DataFile.read(file, layout.forSurvey(), progress).contents());
  }

  public List<Column> columns() {
    return contents.columns();
  }

  /** Empty if it is not known which arrays hold the samples. */
  public OptionalLong samples() {
    return contents.runs().isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(contents.runs().stream().mapToLong(Samples::size).sum());
  }

  /** Empty if there are no times. */
  public Optional<Extent> extent() {
    return contents.timed() ? Optional.of(Extent.of(contents.runs())) : Optional.empty();
  }

  /** As {@link DataFile#notes}. */
  public List<String> notes() {
    return diagnostics().stream().map(Diagnostic::text).toList();
  }

  /** The {@link #notes} as values. */
  public List<Diagnostic> diagnostics() {
    return contents.notes();
  }
}
