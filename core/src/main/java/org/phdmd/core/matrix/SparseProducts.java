package org.phdmd.core.matrix;

/** Products of which at least one factor is sparse. */
final class SparseProducts {
  private SparseProducts() {}

  static Matrix of(Matrix a, boolean transposeA, Matrix b) {
    if (!(a instanceof SparseMatrix left)) {
      return byDots((SparseMatrix) b, transposeA ? a : a.transpose()).transpose();
    }
    return b instanceof SparseMatrix right
        ? both(transposeA ? left.transpose() : left, right)
        : byDots(transposeA ? left : left.transpose(), b);
  }

  /** AᵀB. Two columns of B at a time share the loads of A. */
  private static Matrix byDots(SparseMatrix a, Matrix b) {
    int height = a.columns();
    double[] x = b.data();
    return Matrix.build(
        height,
        b.columns(),
        result -> {
          for (int j = 0; j < b.columns(); j += 2) {
            int next = Math.min(j + 1, b.columns() - 1);
            dots(a, x, j * b.rows(), next * b.rows(), result, j * height, next * height);
          }
        });
  }

  private static void dots(
      SparseMatrix a,
      double[] x,
      int first,
      int second,
      double[] result,
      int firstTarget,
      int secondTarget) {
    int[] starts = a.starts;
    int[] rowOf = a.rowOf;
    double[] values = a.values;
    for (int i = 0; i + 1 < starts.length; i++) {
      double one = 0;
      double other = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        one += values[k] * x[first + rowOf[k]];
        other += values[k] * x[second + rowOf[k]];
      }
      result[firstTarget + i] = one;
      result[secondTarget + i] = other;
    }
  }

  private static Matrix both(SparseMatrix a, SparseMatrix b) {
    SparseMatrix.Builder product = new SparseMatrix.Builder(a.rows(), b.columns());
    b.forEach(
        (inner, j, value) -> {
          for (int k = a.starts[inner]; k < a.starts[inner + 1]; k++) {
            product.add(a.rowOf[k], j, a.values[k] * value);
          }
        });
    return product.build().compact();
  }
}
