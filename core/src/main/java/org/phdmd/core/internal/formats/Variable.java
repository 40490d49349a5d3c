package org.phdmd.core.internal.formats;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.SignalBlocks;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;

/** A real array of at most two dimensions in a file. Its entries are read when asked for. */
public interface Variable {
  int rows();

  int columns();

  /** The entries, transposed on the way if so asked, which spares a copy of a large array. */
  Matrix dense(boolean transposed) throws IOException;

  /** The entries, of which a large sparse matrix stores no zeros. */
  default Matrix matrix() throws IOException {
    return dense(false);
  }

  /**
   * The rows as signals, or else the columns. A large array is copied to a temporary file if its
   * format allows.
   */
  default SignalBlocks signals(boolean transposed) throws IOException {
    return new SignalBlocks.InMemory(dense(transposed));
  }

  default String size() {
    return rows() + " x " + columns();
  }

  static Variable of(Matrix matrix) {
    return new Dense(matrix.rows(), matrix.columns(), matrix::get);
  }

  /** Some rows and columns of another array, counted from 0. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Part(Variable whole, int[] chosenRows, int[] chosenColumns) implements Variable {
    @Override
    public int rows() {
      return chosenRows.length;
    }

    @Override
    public int columns() {
      return chosenColumns.length;
    }

    @Override
    public Matrix dense(boolean transposed) throws IOException {
      Matrix all = whole.dense(false);
      return new Dense(rows(), columns(), (i, j) -> all.get(chosenRows[i], chosenColumns[j]))
          .dense(transposed);
    }

    @Override
    public SignalBlocks signals(boolean transposed) throws IOException {
      int[] samples = transposed ? chosenRows : chosenColumns;
      return Arrays.equals(
              samples, IntStream.range(0, transposed ? whole.rows() : whole.columns()).toArray())
          ? whole.signals(transposed).select(transposed ? chosenColumns : chosenRows)
          : Variable.super.signals(transposed);
    }
  }

  /** Entries that are in memory. */
  record Dense(int rows, int columns, Matrix.Entries entries) implements Variable {
    @Override
    public Matrix dense(boolean transposed) throws IOException {
      Memory.requireMatrix(rows, columns, "the array");
      return FileAccess.parse(
          () ->
              transposed
                  ? Matrix.of(columns, rows, (i, j) -> entries.at(j, i))
                  : Matrix.of(rows, columns, entries));
    }
  }

  /** A sparse matrix, which is sorted only when it is asked for. */
  record Sparse(SparseMatrix.Builder entries) implements Variable {
    @Override
    public int rows() {
      return entries.rows();
    }

    @Override
    public int columns() {
      return entries.columns();
    }

    @Override
    public Matrix dense(boolean transposed) {
      Memory.requireMatrix(rows(), columns(), "the sparse matrix, in full");
      Matrix all = entries.build().toDense();
      return transposed ? all.transpose() : all;
    }

    @Override
    public Matrix matrix() {
      return entries.build().compact();
    }

    /** From compressed columns, or from compressed rows if {@code byRows}. */
    public static Sparse compressed(
        int rows, int columns, boolean byRows, double[] starts, double[] indices, double[] values) {
      if (starts.length != (byRows ? rows : columns) + 1L) {
        throw new InvalidInputException("the pointers of a sparse matrix do not fit its size");
      }
      SparseMatrix.Builder builder = new SparseMatrix.Builder(rows, columns);
      for (int j = 0; j + 1 < starts.length; j++) {
        if (!(starts[j] >= 0
            && starts[j] <= starts[j + 1]
            && starts[j + 1] <= Math.min(indices.length, values.length))) {
          throw new InvalidInputException("the pointers of a sparse matrix do not fit its entries");
        }
        for (int k = (int) starts[j]; k < starts[j + 1]; k++) {
          builder.add(byRows ? j : (int) indices[k], byRows ? (int) indices[k] : j, values[k]);
        }
      }
      return new Sparse(builder);
    }
  }
}
