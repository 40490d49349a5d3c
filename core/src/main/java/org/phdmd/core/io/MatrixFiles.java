package org.phdmd.core.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.text.Words;

/** Reads a matrix from a table of numbers, a workbook, Matrix Market, MAT, HDF5, NPY or NPZ. */
public final class MatrixFiles {
  private MatrixFiles() {}

  /** The variable of that name, or the file's only one. */
  public static Matrix read(Path file, String name) {
    return FileAccess.read(
        file,
        regular -> {
          try (Container container = open(regular, name, ' ')) {
            return pick(container, name).dense(false);
          }
        });
  }

  /** The variable H, or the file's only one. A sparse matrix stays sparse. */
  public static Hamiltonian readHamiltonian(Path file) {
    return readHamiltonian(file, DataLayout.standard());
  }

  /** With the layout's decimal mark. */
  public static Hamiltonian readHamiltonian(Path file, DataLayout layout) {
    return FileAccess.read(
        file,
        regular -> {
          try (Container container = openEnergy(regular, layout.decimalMark)) {
            return Hamiltonian.of(energyMatrix(container));
          }
        });
  }

  /** The same for an H that may be singular. */
  public static QuadraticEnergy readEnergy(Path file, DataLayout layout) {
    return FileAccess.read(
        file,
        regular -> {
          try (Container container = openEnergy(regular, layout.decimalMark)) {
            return energy(container);
          }
        });
  }

  /** A large sparse H is not factorised unless its entries show that it is singular. */
  static QuadraticEnergy energy(Container container) throws IOException {
    Matrix h = energyMatrix(container);
    if (!(h instanceof SparseMatrix) || !LtiSystem.isLarge(h.rows())) {
      return QuadraticEnergy.of(h);
    }
    try {
      return Hamiltonian.of(h);
    } catch (InvalidInputException notDefinite) {
      return QuadraticEnergy.of(h);
    }
  }

  private static Matrix energyMatrix(Container container) throws IOException {
    Variable h = pick(container, "H");
    if (h.rows() != h.columns()) {
      throw new InvalidInputException("H is " + h.size() + ", but must be square");
    }
    return h.matrix();
  }

  /** The mark meant for the data is only a hint here, since H often comes from another program. */
  private static Container openEnergy(Path file, char mark) throws IOException {
    try {
      return open(file, "H", ' ');
    } catch (InvalidInputException e) {
      if (mark == ' ') {
        throw e;
      }
      return open(file, "H", mark);
    }
  }

  private static Container open(Path file, String name, char mark) throws IOException {
    Format format = Format.of(file);
    return format.isTable()
        ? Container.of(Variable.of(TableFiles.matrix(file, format, name, mark)))
        : ArrayFiles.open(file, format);
  }

  private static Variable pick(Container container, String name) throws IOException {
    List<String> names = container.names();
    return container.get(
        names.size() == 1
            ? names.get(0)
            : container
                .find(name)
                .orElseThrow(
                    () ->
                        new InvalidInputException(
                            "there is no variable "
                                + name
                                + "; the variables are: "
                                + Words.list(names))));
  }
}
