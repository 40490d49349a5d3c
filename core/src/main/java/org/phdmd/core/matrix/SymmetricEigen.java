package org.phdmd.core.matrix;

import java.util.Arrays;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.internal.backend.Backend;

/** The eigendecomposition sym(A) = Ξ Λ Ξᵀ. */
public final class SymmetricEigen {
  private final double[] values;
  private final Matrix vectors;

  private SymmetricEigen(double[] values, Matrix vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /** Decomposes the symmetric part of a square matrix. */
  public static SymmetricEigen of(Matrix a) {
    int n = a.rows();
    double[] vectors = a.sym().finiteArray();
    double[] values = n == 0 ? new double[0] : Backend.kernels().symmetricEigen(n, vectors);
    return new SymmetricEigen(values, new Matrix(n, n, vectors));
  }

  /** The eigenvalues, ascending. */
  public double[] values() {
    return values.clone();
  }

  /** Ξ, with an eigenvector per column. */
  public Matrix vectors() {
    return vectors;
  }

  /** F such that F Fᵀ is the positive semidefinite matrix nearest to A. It may have no columns. */
  public Matrix positiveFactor() {
    int first = 0;
    while (first < values.length && values[first] <= 0) {
      first++;
    }
    return vectors
        .columnRange(first, values.length)
        .scaleColumns(Vectors.map(Arrays.copyOfRange(values, first, values.length), Math::sqrt));
  }
}
