package org.phdmd.core.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.files.TextFile;

/** The rows of a table as lines of text, whatever kind of file holds them. */
public interface Lines extends Closeable {
  /** The next line, or null at the end. */
  @Nullable String next() throws IOException;

  /** The place, from 1, at which the line read last starts. */
  long number();

  /** What messages call such a place. */
  default String noun() {
    return "line";
  }

  /** The separator, if the kind of file fixes it. */
  default Optional<Separator> separator() {
    return Optional.empty();
  }

  /** The decimal mark that the file declares, or a space. */
  default char decimalMark() {
    return ' ';
  }

  /** Whether a name from this file was decoded by a guess at its code page. */
  default boolean isGuess(String name) {
    return false;
  }

  /** Of a text file, which may be LabVIEW's. */
  static Lines open(Path file, DoubleConsumer progress) throws IOException {
    boolean labView;
    try (TextFile start = TextFile.open(file, fraction -> {})) {
      labView = String.valueOf(start.readLine()).startsWith("LabVIEW Measurement");
    }
    TextFile text = TextFile.open(file, progress);
    return labView ? new LabViewLines(text) : new TextLines(text);
  }
}
