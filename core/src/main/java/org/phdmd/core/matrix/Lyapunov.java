package org.phdmd.core.matrix;

import java.util.Arrays;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealVector;
import org.phdmd.core.ComputationException;
import org.phdmd.core.numeric.Vectors;

/**
 * Lyapunov and Sylvester equations, by the method of Bartels and Stewart (Comm. ACM 15, 1972) at
 * O(n³). The reachability Gramian of a stable ẋ = A x + B u is {@code Lyapunov.solve(a,
 * b.timesTranspose(b))}.
 */
public final class Lyapunov {
  /**
   * Two eigenvalues whose sum is this small, relative to the largest entry of the Schur forms,
   * cancel to round-off.
   */
  private static final double CANCELLING = 8 * Vectors.EPSILON;

  private Lyapunov() {}

  /**
   * The symmetric X (n×n) with A X + X Aᵀ + Q = 0, for A (n×n) and the symmetric part of Q (n×n).
   *
   * @throws ComputationException if two eigenvalues of A add up to zero
   */
  public static Matrix solve(Matrix a, Matrix q) {
    Schur form = Schur.of(a);
    return sylvester(form, form, q).sym();
  }

  /**
   * The X (n×k) with A X + X Bᵀ + C = 0, for A (n×n), B (k×k) and C (n×k). It takes the Schur forms
   * of A and B, so that they can serve several equations.
   *
   * @throws ComputationException if an eigenvalue of A and one of B add up to zero
   */
  public static Matrix sylvester(Schur a, Schur b, Matrix c) {
    Matrix s = a.t();
    Matrix t = b.t();
    Matrix right = a.q().transposeTimes(c).times(b.q()).times(-1);
    double floor = CANCELLING * Math.max(s.maxAbs(), t.maxAbs());
    double[][] y = new double[t.rows()][];
    Arrays.setAll(y, right::column);
    for (int end = t.rows(); end > 0; end = blockStart(t, end)) {
      int start = blockStart(t, end);
      for (int bottom = s.rows(); bottom > 0; bottom = blockStart(s, bottom)) {
        int top = blockStart(s, bottom);
        solveBlock(
            s.block(top, bottom, top, bottom),
            t.block(start, end, start, end),
            y,
            top,
            start,
            floor);
        for (int j = start; j < end; j++) {
          for (int k = top; k < bottom; k++) {
            for (int i = 0; i < top; i++) {
              y[j][i] -= s.data()[i + k * s.rows()] * y[j][k];
            }
          }
        }
      }
      for (int j = start; j < end; j++) {
        for (int k = 0; k < start; k++) {
          Vectors.addMultiple(y[k], -t.get(k, j), y[j]);
        }
      }
    }
    return a.q().times(Matrix.of(s.rows(), t.rows(), (i, j) -> y[j][i])).timesTranspose(b.q());
  }

  /** Of the 1×1 or 2×2 diagonal block that ends before {@code end}. */
  private static int blockStart(Matrix form, int end) {
    return end > 1 && form.get(end - 1, end - 2) != 0 ? end - 2 : end - 1;
  }

  /** Replaces a block R of the columns by the Y with S Y + Y Tᵀ = R. */
  private static void solveBlock(
      Matrix s, Matrix t, double[][] y, int top, int left, double floor) {
    int p = s.rows();
    int size = p * t.rows();
    Matrix kronecker =
        Matrix.of(
            size,
            size,
            (i, j) ->
                (i / p == j / p ? s.get(i % p, j % p) : 0)
                    + (i % p == j % p ? t.get(i / p, j / p) : 0));
    DecompositionSolver solver =
        new LUDecomposition(kronecker.toRealMatrix(), Math.max(floor, Double.MIN_NORMAL))
            .getSolver();
    if (!solver.isNonSingular()) {
      throw new ComputationException(
          "the matrix equation has no unique solution, since two eigenvalues add up to zero");
    }
    RealVector solution =
        solver.solve(new ArrayRealVector(Vectors.of(size, i -> y[left + i / p][top + i % p])));
    for (int i = 0; i < size; i++) {
      y[left + i / p][top + i % p] = solution.getEntry(i);
    }
  }
}
