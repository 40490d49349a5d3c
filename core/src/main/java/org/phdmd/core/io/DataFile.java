package org.phdmd.core.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.touchstone.TouchstoneReader;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.QuadraticEnergy;

/** The samples of a data file: a text table, an Excel workbook, or MAT, HDF5, NPZ or NPY arrays. */
public final class DataFile {
  private final FileContents contents;
  private final Supplier<Optional<QuadraticEnergy>> hamiltonian;

  private DataFile(FileContents contents, Supplier<Optional<QuadraticEnergy>> hamiltonian) {
    this.contents = contents;
    this.hamiltonian = hamiltonian;
  }

  /** Reads a file with the standard names. */
  public static DataFile read(Path file) {
    return read(file, DataLayout.standard());
  }

  public static DataFile read(Path file, DataLayout layout) {
    return read(file, layout, fraction -> {});
  }

  /**
   * Reads and checks the whole file. A long table is kept in a temporary file, not in memory. The
   * file may be a pipe, or "-" for standard input.
   *
   * @param progress is told the share of a table that has been read
   * @throws InvalidInputException with the file, the place in it and the cause
   */
  public static DataFile read(Path file, DataLayout layout, DoubleConsumer progress) {
    return FileAccess.read(
        file,
        regular -> {
          Require.coded(
              !TouchstoneReader.recognises(file, regular),
              "touchstone",
              "this is a Touchstone file, and no record over time; to fit one from a pipe, name its"
                  + " unit with ",
              Setting.of("frequency-unit"));
          Format format = Format.of(regular);
          if (format.isTable()) {
            return new DataFile(
                ComputedDisturbances.read(
                    layout, each -> TableFiles.read(regular, format, each, progress)),
                Optional::empty);
          }
          try (Container container = ArrayFiles.open(regular, format)) {
            return new DataFile(
                ComputedDisturbances.read(layout, each -> new ArrayData(container, each).read()),
                !layout.surveying && container.names().contains("H")
                    ? energy(file, regular, container)
                    : Optional::empty);
          }
        });
  }

  /**
   * H is read, and a fault in it counts, only if someone asks. The copy of a pipe is gone by then.
   */
  private static Supplier<Optional<QuadraticEnergy>> energy(
      Path file, Path regular, Container container) throws IOException {
    if (regular.equals(file)) {
      return new Lazy<>(() -> Optional.of(MatrixFiles.readEnergy(file, DataLayout.standard())));
    }
    try {
      Optional<QuadraticEnergy> energy = Optional.of(MatrixFiles.energy(container));
      return () -> energy;
    } catch (InvalidInputException e) {
      return () -> {
        throw e.at(file);
      };
    }
  }

  /**
   * These data in the units of a model or of other data, with a note on each conversion and on
   * names or units that differ.
   *
   * @param source what messages call the origin of the channels, such as "the model"
   * @throws InvalidInputException if the same signals stand in another order
   */
  public DataFile matching(Channels expected, String source) {
    return new DataFile(ChannelMatch.apply(contents, expected, source), hamiltonian);
  }

  /** The names and units of the signals. */
  public Channels channels() {
    return contents.channels();
  }

  /** One trajectory, or several if the file was split at events or gaps. */
  public List<Samples> trajectories() {
    return contents.runs();
  }

  /** What the file calls the signals of a role. */
  public List<String> names(DataLayout.Role role) {
    return contents.names().getOrDefault(role, List.of());
  }

  /** What was done to the data on reading, such as converting milliseconds. */
  public List<String> notes() {
    return diagnostics().stream().map(Diagnostic::text).toList();
  }

  /** The {@link #notes} as values. */
  public List<Diagnostic> diagnostics() {
    return contents.notes();
  }

  /** The file's variable H, which must be definite. */
  public Optional<Hamiltonian> hamiltonian() {
    return energy().map(QuadraticEnergy::requireDefinite);
  }

  /** The file's variable H, which may be singular. */
  public Optional<QuadraticEnergy> energy() {
    return hamiltonian.get();
  }

  FileContents contents() {
    return contents;
  }
}
