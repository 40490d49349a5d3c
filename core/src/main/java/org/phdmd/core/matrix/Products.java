package org.phdmd.core.matrix;

import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.numeric.Vectors;

/**
 * Matrix products, on the back end unless handing the operands over would take longer than the
 * product.
 */
final class Products {
  private static final int FEW_ROWS = 4;
  private static final int MANY_ENTRIES = 1 << 21;

  private Products() {}

  static Matrix of(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
    int inner = transposeA ? a.rows() : a.columns();
    a.requireFit(inner == (transposeB ? b.columns() : b.rows()), "multiply", b);
    if (a instanceof SparseMatrix || b instanceof SparseMatrix) {
      return SparseProducts.of(a, transposeA, transposeB ? b.transpose() : b);
    }
    Matrix result =
        Matrix.zeros(transposeA ? a.columns() : a.rows(), transposeB ? b.rows() : b.columns());
    if (result.rows() <= FEW_ROWS && !transposeB && b.data().length > MANY_ENTRIES) {
      byDots(transposeA ? a : a.transpose(), b, result.data());
    } else if (inner > 0 && result.data().length > 0) {
      Backend.kernels()
          .multiply(
              transposeA,
              transposeB,
              result.rows(),
              result.columns(),
              inner,
              a.data(),
              b.data(),
              result.data());
    }
    return result;
  }

  private static void byDots(Matrix transposed, Matrix b, double[] result) {
    double[] column = new double[b.rows()];
    for (int i = 0; i < transposed.columns(); i++) {
      double[] row = transposed.column(i);
      for (int j = 0; j < b.columns(); j++) {
        System.arraycopy(b.data(), j * b.rows(), column, 0, b.rows());
        result[i + j * transposed.columns()] = Vectors.dot(row, column);
      }
    }
  }

  /** The root of each row's product with itself, for a dense matrix. */
  static double[] rowNorms(Matrix a) {
    int rows = a.rows();
    double[] entries = a.data();
    double[] norms = new double[rows];
    for (int j = 0; j < a.columns(); j++) {
      for (int i = 0; i < rows; i++) {
        norms[i] += entries[i + j * rows] * entries[i + j * rows];
      }
    }
    for (int i = 0; i < rows; i++) {
      norms[i] = Vectors.isSafeSquare(norms[i]) ? Math.sqrt(norms[i]) : Vectors.norm(a.row(i));
    }
    return norms;
  }
}
