package org.phdmd.core.matrix;

import java.util.Arrays;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.numeric.Vectors;

/** The eigendecomposition sym(A) = Ξ Λ Ξᵀ. */
public final class SymmetricEigen {
  private final double[] values;
  private final Matrix vectors;

  private SymmetricEigen(double[] values, Matrix vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /** Decomposes the symmetric part of an n×n matrix. */
  public static SymmetricEigen of(Matrix a) {
    int n = a.rows();
    double[] vectors = a.sym().finiteArray();
    double[] values = n == 0 ? new double[0] : Backend.kernels().symmetricEigen(n, vectors);
    return new SymmetricEigen(values, new Matrix(n, n, vectors));
  }

  /** The n eigenvalues, ascending. */
  public double[] values() {
    return values.clone();
  }

  /** Ξ, n×n, with an eigenvector per column. */
  public Matrix vectors() {
    return vectors;
  }

  /** F (n×r) such that F Fᵀ is the positive semidefinite matrix nearest to A. r may be 0. */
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
