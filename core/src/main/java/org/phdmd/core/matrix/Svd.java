package org.phdmd.core.matrix;

import java.util.Arrays;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.numeric.Vectors;

/** The thin singular value decomposition A = V Σ Wᵀ of an m×n matrix, with k = min(m, n). */
public final class Svd {
  private final Matrix left;
  private final double[] values;
  private final Matrix right;

  private Svd(Matrix left, double[] values, Matrix right) {
    this.left = left;
    this.values = values;
    this.right = right;
  }

  public static Svd of(Matrix a) {
    int k = Math.min(a.rows(), a.columns());
    Matrix v = Matrix.zeros(a.rows(), k);
    Matrix wt = Matrix.zeros(k, a.columns());
    double[] values =
        k == 0
            ? new double[0]
            : Backend.kernels().svd(a.rows(), a.columns(), a.finiteArray(), v.data(), wt.data());
    return new Svd(v, values, wt.transpose());
  }

  /** V, m×k. */
  public Matrix left() {
    return left;
  }

  /** The k singular values, descending. */
  public double[] values() {
    return values.clone();
  }

  /** W, n×k. */
  public Matrix right() {
    return right;
  }

  /** The spectral norm σ₁. */
  public double norm() {
    return values.length == 0 ? 0 : values[0];
  }

  /** Keeps the positive singular values with σᵢ ≥ tolerance·σ₁. */
  public Svd cut(double tolerance) {
    int rank = 0;
    while (rank < values.length && values[rank] > 0 && values[rank] >= tolerance * values[0]) {
      rank++;
    }
    return new Svd(
        left.columnRange(0, rank), Arrays.copyOf(values, rank), right.columnRange(0, rank));
  }

  /**
   * Z·A† (q×m) for Z (q×n): the least-squares solution K of Z = K A with the least norm. Call it
   * after {@link #cut}.
   */
  public Matrix rightDivide(Matrix z) {
    return z.times(right)
        .scaleColumns(Vectors.map(values, value -> value > 0 ? 1 / value : 0))
        .timesTranspose(left);
  }
}
