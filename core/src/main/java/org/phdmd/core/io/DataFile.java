package org.phdmd.core.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Lazy;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.FileAccess;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.table.TableReader;
import org.phdmd.core.system.Hamiltonian;

/** The samples of a data file: a text table, or MAT, NPZ or NPY arrays. */
public final class DataFile {
  private final List<Samples> trajectories;
  private final Function<DataLayout.Role, List<String>> names;
  private final List<String> notes;
  private final Supplier<Optional<Hamiltonian>> hamiltonian;

  DataFile(
      List<Samples> trajectories,
      Function<DataLayout.Role, List<String>> names,
      List<String> notes,
      Supplier<Optional<Hamiltonian>> hamiltonian) {
    this.trajectories = trajectories;
    this.names = names;
    this.notes = List.copyOf(notes);
    this.hamiltonian = new Lazy<>(hamiltonian);
  }

  /** Reads a file with the standard names. */
  public static DataFile read(Path file) {
    return read(file, DataLayout.standard());
  }

  public static DataFile read(Path file, DataLayout layout) {
    return read(file, layout, fraction -> {});
  }

  /**
   * Reads and checks the whole file. A long table is kept in a temporary file, not in memory.
   *
   * @param progress is told the share of a table that has been read
   * @throws InvalidInputException with the file, the place in it and the cause
   */
  public static DataFile read(Path file, DataLayout layout, DoubleConsumer progress) {
    return FileAccess.read(
        file,
        () -> {
          Format format = Format.of(file);
          if (format == Format.TABLE) {
            try (TableReader table = TableReader.open(file, layout.decimalMark, progress)) {
              return new TableData(table, layout).read();
            }
          }
          try (Container container = Container.open(file, format)) {
            boolean hasEnergy = container.names().contains("H");
            return new ArrayData(container, layout)
                .read(
                    () ->
                        hasEnergy
                            ? Optional.of(MatrixFiles.readHamiltonian(file))
                            : Optional.empty());
          }
        });
  }

  /** One trajectory, or several if the file was split at gaps. */
  public List<Samples> trajectories() {
    return trajectories;
  }

  /** What the file calls the signals of a role. */
  public List<String> names(DataLayout.Role role) {
    return names.apply(role);
  }

  /** What was done to the data on reading, such as converting milliseconds. */
  public List<String> notes() {
    return notes;
  }

  /** The file's variable H. */
  public Optional<Hamiltonian> hamiltonian() {
    return hamiltonian.get();
  }
}
