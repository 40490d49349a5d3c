package org.phdmd.core.matrix;

import java.util.Arrays;
import java.util.Optional;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.numeric.Vectors;

/** The factorisation A = L Lᵀ of a symmetric positive definite matrix. */
public final class Cholesky {
  /** The least squared pivot, relative to its diagonal entry, that is more than round-off. */
  private static final double PIVOT_TOLERANCE = 8 * Vectors.EPSILON;

  private final Matrix lower;

  private Cholesky(Matrix lower) {
    this.lower = lower;
  }

  /** Factors a symmetric n×n matrix; empty if it is not positive definite to working precision. */
  public static Optional<Cholesky> of(Matrix a) {
    int n = a.rows();
    a.requireSquare();
    double[] l = a.finiteArray();
    if (n > 0 && !Backend.kernels().cholesky(n, l)) {
      return Optional.empty();
    }
    for (int j = 0; j < n; j++) {
      Arrays.fill(l, j * n, j * n + j, 0);
      double pivot = l[j + j * n];
      if (!(pivot * pivot > PIVOT_TOLERANCE * a.get(j, j))) {
        return Optional.empty();
      }
    }
    return Optional.of(new Cholesky(new Matrix(n, n, l)));
  }

  /** L, n×n and lower triangular. */
  public Matrix lower() {
    return lower;
  }

  /** L⁻¹B, for B n×k. */
  public Matrix solveLower(Matrix b) {
    return substitute(false, b);
  }

  /** L⁻ᵀB, for B n×k. */
  public Matrix solveUpper(Matrix b) {
    return substitute(true, b);
  }

  /** A⁻¹B, for B n×k. */
  public Matrix solve(Matrix b) {
    return solveUpper(solveLower(b));
  }

  private Matrix substitute(boolean transpose, Matrix b) {
    if (b.rows() != lower.rows()) {
      throw new InvalidInputException(
          "a " + lower.size() + " matrix cannot be solved for a " + b.size() + " matrix");
    }
    double[] result = b.toArray();
    if (result.length > 0) {
      Backend.kernels().solveLower(transpose, b.rows(), b.columns(), lower.data(), result);
    }
    return new Matrix(b.rows(), b.columns(), result);
  }
}
