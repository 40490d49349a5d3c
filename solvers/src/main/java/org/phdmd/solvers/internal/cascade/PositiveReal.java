package org.phdmd.solvers.internal.cascade;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/**
 * The positive-real balanced form of a passive system, in which the least energy X that satisfies
 * the Kalman-Yakubovich-Popov inequality and that of the dual system are the same diagonal Σ ≤ I.
 * Each truncation of it is passive (Desai and Pal, 1984; Harshavardhana, Jonckheere and Silverman,
 * 1984), and H = I is an energy for it.
 *
 * <p>Both are found together by doubling after a Cayley transform. That needs no inverse of D + Dᵀ
 * (Poloni and Reis, 2012), and works on factors, which keeps the small values.
 */
public final class PositiveReal {
  /**
   * Round-off makes a barely passive system slightly active. So D is first raised by this share of
   * each port's size, and then by a growing margin until the doubling succeeds.
   */
  private static final double LEAST_MARGIN = 1e-14;

  private static final double MARGIN_FACTOR = 100;
  private static final double MOST_MARGIN = 1e-6;

  /** The doubling ends when a step adds less than this share to both factors. */
  private static final double SETTLED = 1e-11;

  /** After this many doublings, the horizon exceeds any time constant in double precision. */
  private static final int MOST_DOUBLINGS = 70;

  /** The best of this many shifts is taken. */
  private static final int SHIFTS = 41;

  private final Balanced balanced;
  private final double[] portSizes;

  private PositiveReal(Balanced balanced, double[] portSizes) {
    this.balanced = balanced;
    this.portSizes = portSizes;
  }

  /** The form of a stable, well-scaled system with E = I; empty if it is not passive. */
  public static Optional<PositiveReal> of(LtiSystem system) {
    int n = system.order();
    double shift = n == 0 ? 1 : shift(Schur.eigenvalues(system.a()));
    Matrix resolvent = Matrix.identity(n).times(shift).minus(system.a()).solve(Matrix.identity(n));
    Matrix a = resolvent.times(2 * shift).minus(Matrix.identity(n));
    Matrix b = resolvent.times(system.b()).times(Math.sqrt(2 * shift));
    Matrix c = system.c().times(resolvent).times(Math.sqrt(2 * shift));
    Matrix power = system.d().plus(system.c().times(resolvent).times(system.b())).sym().times(2);
    double[] in = b.transpose().rowNorms();
    double[] out = c.rowNorms();
    double[] sizes =
        Vectors.map(
            Vectors.of(in.length, i -> in[i] * out[i] + Math.abs(power.get(i, i))),
            size -> size > 0 ? size : 1);
    DoubleFunction<Optional<Balanced>> raised =
        margin ->
            Cholesky.of(power.plus(2 * margin, Matrix.diagonal(sizes)))
                .flatMap(
                    weight ->
                        doubled(
                            Feedthrough.replaced(
                                system, system.d().plus(margin, Matrix.diagonal(sizes))),
                            a,
                            weight.solveLower(b.transpose()).transpose(),
                            weight.solveLower(c).transpose()));
    // The largest margin is tried second, since an active system fails with every margin.
    Optional<Balanced> form = raised.apply(LEAST_MARGIN);
    Optional<Balanced> largest = form.isPresent() ? form : raised.apply(MOST_MARGIN);
    for (double margin = LEAST_MARGIN * MARGIN_FACTOR;
        form.isEmpty() && largest.isPresent() && margin < MOST_MARGIN / 2;
        margin *= MARGIN_FACTOR) {
      form = raised.apply(margin);
    }
    return form.or(() -> largest).map(found -> new PositiveReal(found, sizes));
  }

  /** The shift of the Cayley transform under which the slowest pole decays fastest. */
  private static double shift(List<Complex> poles) {
    DoubleSummaryStatistics moduli = poles.stream().mapToDouble(Complex::norm).summaryStatistics();
    ToDoubleFunction<Double> slowest =
        shift ->
            poles.stream()
                .mapToDouble(pole -> -pole.getReal() / (shift + pole.norm() / shift * pole.norm()))
                .min()
                .orElseThrow();
    return Arrays.stream(Vectors.logarithmic(moduli.getMin(), moduli.getMax(), SHIFTS))
        .boxed()
        .max(Comparator.comparingDouble(slowest))
        .orElseThrow();
  }

  /**
   * Step k has the energies that can be drawn in 2ᵏ steps of the discrete system. Empty once a
   * cycle gains energy.
   */
  private static Optional<Balanced> doubled(LtiSystem system, Matrix discrete, Matrix b, Matrix c) {
    Matrix a = discrete.minus(b.timesTranspose(c));
    Matrix reachability = b;
    Matrix observability = c;
    for (int step = 0; step < MOST_DOUBLINGS && a.isFinite(); step++) {
      Matrix s = observability.transposeTimes(reachability);
      Optional<Cholesky> right =
          Cholesky.of(Matrix.identity(s.columns()).minus(s.transposeTimes(s)));
      Optional<Cholesky> left = Cholesky.of(Matrix.identity(s.rows()).minus(s.timesTranspose(s)));
      if (right.isEmpty() || left.isEmpty()) {
        break;
      }
      Matrix reached = right.get().solveLower(a.times(reachability).transpose());
      Matrix seen = observability.transposeTimes(a);
      if (reached.norm() <= SETTLED * reachability.norm()
          && left.get().solveLower(seen).norm() <= SETTLED * observability.norm()) {
        return Optional.of(Balanced.of(system, reachability, observability));
      }
      a = a.times(a).plus(reached.transposeTimes(right.get().solveLower(s.transposeTimes(seen))));
      reachability = compressed(Matrix.above(reachability.transpose(), reached));
      observability =
          compressed(Matrix.above(observability.transpose(), left.get().solveLower(seen)));
    }
    return Optional.empty();
  }

  private static Matrix compressed(Matrix rows) {
    if (rows.rows() <= rows.columns()) {
      return rows.transpose();
    }
    BlockQr factor = new BlockQr(rows.columns());
    factor.addTransposed(rows);
    return factor.factor();
  }

  /** The number of states that are both reachable and observable. */
  public int order() {
    return balanced.system().order();
  }

  /** The diagonal Σ. */
  double[] energies() {
    return balanced.values();
  }

  /** The truncation to the first states, with the raised D. */
  public LtiSystem truncated(int order) {
    return balanced.truncated(order);
  }

  /** The minimum-phase spectral factor of a truncation, as {@link Cascade#of} takes it. */
  public LtiSystem factor(int order) {
    LtiSystem system = truncated(order);
    int n = system.order();
    int m = system.inputCount();
    double[] energy = Arrays.copyOf(balanced.values(), n);
    double[] rates = system.a().rowNorms();
    double[] sizes = Vectors.of(n + m, i -> Math.sqrt(i < n ? rates[i] : portSizes[i - n]));
    double[] units = Vectors.reciprocals(sizes);
    Matrix dissipation =
        Matrix.blocks(
            system.a().scaleRows(energy).times(-1),
            system.b().scaleRows(energy).times(-1),
            system.c(),
            system.d());
    SymmetricEigen eigen = SymmetricEigen.of(dissipation.scaleRows(units).scaleColumns(units));
    double[] roots = Vectors.of(m, k -> Math.sqrt(Math.max(0, eigen.values()[n + k])));
    Matrix factor =
        eigen.vectors().columnRange(n, n + m).scaleColumns(roots).scaleRows(sizes).transpose();
    return LtiSystem.of(
        system.a(), system.b(), factor.columnRange(0, n), factor.columnRange(n, n + m));
  }
}
