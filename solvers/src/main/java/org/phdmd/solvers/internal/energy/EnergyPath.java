package org.phdmd.solvers.internal.energy;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * Minimises the distance of W(H) = W₀ − sym(PᵀHF) from the semidefinite cone over H ≻ 0, along the
 * central path of
 *
 * <pre>‖W(H) − S‖²/(2μ) − log det S − log det H.</pre>
 *
 * <p>Where many H are equally good, the path ends at their analytic centre, which lies well inside
 * the cone. For a given H the best S has the eigenvectors of W, and eigenvalues s with s(s − λ) =
 * μ, so Newton's method runs on H alone.
 */
final class EnergyPath {
  /** The path ends at this μ. W has a norm near 1, and stays √μ away from the boundary. */
  private static final double SMALLEST_MU = 1e-22;

  static final String SINGULAR =
      "the data do not determine an energy: the best H is singular, as for a system that is active"
          + " or grows without bound";

  private static final double SHRINK = 100;
  private static final int MOST_NEWTON_STEPS = 60;

  /** A point counts as on the central path below this squared Newton decrement. */
  private static final double CENTRED = 0.01;

  private static final double SHORTEST_STEP = 1e-6;

  private final Matrix p;
  private final Matrix f;
  private final Matrix constant;
  private final int n;

  /** The end of the path. The violation is the norm of the negative part of W. */
  record End(Matrix h, double violation, boolean settled) {}

  private record Direction(Matrix change, double decrement) {}

  EnergyPath(Matrix p, Matrix f, Matrix constant) {
    this.p = p;
    this.f = f;
    this.constant = constant;
    n = p.rows();
  }

  End follow(Matrix start) {
    Matrix h = start;
    double before = Double.POSITIVE_INFINITY;
    double mu = 1;
    while (true) {
      boolean capped = true;
      boolean stuck = false;
      for (int step = 0; step < MOST_NEWTON_STEPS && capped; step++) {
        Direction direction = newton(h, mu);
        boolean centred = direction.decrement < CENTRED;
        double length = centred ? 1 : search(h, direction, mu);
        h = h.plus(length, direction.change);
        stuck = length == 0;
        capped = !centred && !stuck;
      }
      double[] values = SymmetricEigen.of(w(h)).values();
      double violation = Vectors.norm(Vectors.map(values, value -> Math.min(value, 0)));
      // Once μ no longer matters, going on would only push H towards a singular matrix. A line
      // search that finds no step has reached round-off.
      boolean levelled = violation > 0.9 * before && Math.sqrt(mu) < violation;
      if (levelled || Math.sqrt(mu) * SHRINK < values[0] || mu <= SMALLEST_MU || stuck) {
        return new End(h, violation, !capped);
      }
      before = violation;
      mu /= SHRINK;
    }
  }

  private Matrix w(Matrix h) {
    return constant.minus(p.transposeTimes(h.times(f)).sym());
  }

  private static double slack(double eigenvalue, double mu) {
    double root = Math.sqrt(eigenvalue * eigenvalue + 4 * mu);
    return eigenvalue > 0 ? (eigenvalue + root) / 2 : 2 * mu / (root - eigenvalue);
  }

  private double barrier(Matrix h, double mu) {
    Optional<Cholesky> cholesky = Cholesky.of(h);
    if (cholesky.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    DoubleStream slacks = Arrays.stream(SymmetricEigen.of(w(h)).values()).map(x -> slack(x, mu));
    Matrix lower = cholesky.get().lower();
    return slacks.map(s -> mu / (2 * s * s) - Math.log(s)).sum()
        - 2 * IntStream.range(0, n).mapToDouble(i -> Math.log(lower.get(i, i))).sum();
  }

  /** A step length with enough decrease, or 0. */
  private double search(Matrix h, Direction direction, double mu) {
    double now = barrier(h, mu);
    for (double length = 1; length > SHORTEST_STEP; length /= 2) {
      if (barrier(h.plus(length, direction.change), mu)
          <= now - 0.1 * length * direction.decrement) {
        return length;
      }
    }
    return 0;
  }

  /**
   * The step L X Lᵀ, with H = L Lᵀ, from a least-squares problem in X; the normal equations would
   * lose all digits.
   */
  private Direction newton(Matrix h, double mu) {
    Matrix l = Cholesky.of(h).orElseThrow(() -> new DeclinedException(SINGULAR)).lower();
    SymmetricEigen eigen = SymmetricEigen.of(w(h));
    double[] s = Vectors.map(eigen.values(), value -> slack(value, mu));
    Matrix a = l.transposeTimes(p.times(eigen.vectors())).transpose();
    Matrix b = l.transposeTimes(f.times(eigen.vectors())).transpose();
    int size = s.length;
    int unknowns = n * (n + 1) / 2;
    int equations = size * (size + 1) / 2;
    Matrix weights =
        Matrix.of(size, size, (i, j) -> (i == j ? 1 : Math.sqrt(2)) / Math.sqrt(s[i] * s[j] + mu));
    Matrix onDiagonal = weights.times(-0.25);
    Matrix offDiagonal = weights.times(-Math.sqrt(0.125));
    int height = equations + unknowns;
    Matrix system =
        Matrix.build(
            height,
            unknowns + 1,
            entries -> {
              for (int second = 0; second < n; second++) {
                for (int first = 0; first <= second; first++) {
                  int unknown = packed(first, second);
                  effect(
                      a.column(first),
                      b.column(second),
                      a.column(second),
                      b.column(first),
                      first == second ? onDiagonal : offDiagonal,
                      entries,
                      unknown * height);
                  entries[unknown * height + equations + unknown] = 1;
                }
                entries[unknowns * height + equations + packed(second, second)] = 1;
              }
              for (int i = 0; i < size; i++) {
                entries[unknowns * height + packed(i, i)] = 1 / (s[i] * weights.get(i, i));
              }
            });
    BlockQr qr = new BlockQr(unknowns + 1);
    qr.addTransposed(system);
    Matrix factor = qr.factor();
    Matrix projected = factor.block(unknowns, unknowns + 1, 0, unknowns).transpose();
    Matrix x = factor.block(0, unknowns, 0, unknowns).transpose().solve(projected);
    Matrix.Entries entry = (i, j) -> x.get(packed(Math.min(i, j), Math.max(i, j)), 0);
    Matrix change = Matrix.of(n, n, (i, j) -> entry.at(i, j) / (i == j ? 1 : Math.sqrt(2)));
    return new Direction(l.times(change).timesTranspose(l).sym(), projected.dot(projected));
  }

  /** The upper triangle of weights ⊙ 2·sym(a bᵀ + c dᵀ). */
  private static void effect(
      double[] a, double[] b, double[] c, double[] d, Matrix weights, double[] target, int start) {
    for (int j = 0; j < a.length; j++) {
      for (int i = 0; i <= j; i++) {
        target[start + packed(i, j)] =
            weights.get(i, j) * (a[i] * b[j] + a[j] * b[i] + c[i] * d[j] + c[j] * d[i]);
      }
    }
  }

  private static int packed(int i, int j) {
    return j * (j + 1) / 2 + i;
  }
}
