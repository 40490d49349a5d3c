package org.phdmd.solvers.internal.passive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * What is left of f² once 𝒥₁ is eliminated, as a function of S = Σ^½ ℛ₁ Σ^½:
 *
 * <pre>Σ wᵢⱼ (Sᵢⱼ − Cᵢⱼ)² + ‖c + Gᵀvec(S)‖²,   wᵢⱼ = 2σᵢσⱼ/(σᵢ² + σⱼ²),   C = −Σ^½ sym(Z₁Σ⁻¹) Σ^½.
 * </pre>
 *
 * <p>The second term is the price of the m(m−1)/2 conditions N = 0, and is absent without them. The
 * congruence takes the square root of the spread of the weights, which is what makes a first-order
 * method converge.
 */
public final class DissipationObjective {
  final Matrix weights;
  final Matrix target;
  private final ReducedProblem problem;
  private final int r;
  private final double[] inverseRoots;

  /** √((σᵢ² + σⱼ²)/2), by which a change of 𝒥₁ counts in f. */
  private final Matrix skewCost;

  /** An orthonormal basis of the conditions N = 0 on skewCost ⊙ 𝒥₁, r²×q. */
  private final Matrix conditions;

  /** An orthonormal basis of the range that S = P = 0 leave to S; null if they are free. */
  private final @Nullable Matrix range;

  private final Matrix g;
  private final Matrix c;

  /** What no S changes; zero unless 𝒥₁ is held at zero. */
  final double offset;

  private final boolean withSkew;

  public static DissipationObjective of(ReducedProblem problem, int closedPorts) {
    return new DissipationObjective(problem, closedPorts, true);
  }

  /** With 𝒥₁ = 0, the PSD Procrustes problem. Its weights are the reciprocals of the others. */
  public static DissipationObjective withoutSkew(ReducedProblem problem) {
    return new DissipationObjective(problem, 0, false);
  }

  private DissipationObjective(ReducedProblem problem, int closedPorts, boolean withSkew) {
    this.withSkew = withSkew;
    this.problem = problem;
    r = problem.rank();
    double[] s = problem.sigma;
    double[] roots = Vectors.map(s, Math::sqrt);
    inverseRoots = Vectors.reciprocals(roots);
    Matrix harmonic = Matrix.of(r, r, (i, j) -> 2 * s[i] * s[j] / (s[i] * s[i] + s[j] * s[j]));
    weights = withSkew ? harmonic : Matrix.of(r, r, (i, j) -> 1 / harmonic.get(i, j));
    target =
        (withSkew
                ? problem.z1.scaleRows(roots).scaleColumns(inverseRoots).sym()
                : problem.z1.scaleRows(inverseRoots).scaleColumns(roots).sym().hadamard(harmonic))
            .times(-1);
    Matrix unscaled = target.scaleRows(inverseRoots).scaleColumns(inverseRoots);
    offset = withSkew ? 0 : Math.pow(problem.error(Matrix.zeros(r, r), unscaled).norm(), 2);
    skewCost = Matrix.of(r, r, (i, j) -> Math.sqrt((s[i] * s[i] + s[j] * s[j]) / 2));
    Memory.require(
        8.0 * Double.BYTES * r * r * closedPorts * (closedPorts - 1) / 2,
        "feedthrough: none with " + closedPorts + " ports");
    Matrix v = problem.v;
    List<Matrix> columns = new ArrayList<>(List.of(Matrix.zeros(r * r, 0)));
    for (int a = v.rows() - closedPorts; a < v.rows(); a++) {
      for (int b = a + 1; b < v.rows(); b++) {
        double[] first = v.row(a);
        double[] second = v.row(b);
        Matrix.Entries skew = (i, j) -> first[i] * second[j] - first[j] * second[i];
        columns.add(flat(Matrix.of(r, r, (i, j) -> skew.at(i, j) / skewCost.get(i, j))));
      }
    }
    conditions = Qr.of(Matrix.beside(columns.toArray(Matrix[]::new))).q();
    // 𝒥₁ changes with ℛ₁ by the factor (σⱼ² − σᵢ²)/(σᵢ² + σⱼ²).
    Matrix.Entries factors =
        (i, j) -> (s[j] - s[i]) * (s[j] + s[i]) / (2 * skewCost.get(i, j) * roots[i] * roots[j]);
    Matrix effect = conditions.scaleRows(Matrix.of(r, r, factors).toArray());
    Matrix states = v.rowRange(0, v.rows() - closedPorts);
    Matrix allowed =
        closedPorts == 0
            ? null
            : Qr.of(Svd.of(states).right().columnRange(0, r - closedPorts).scaleRows(roots)).q();
    range = allowed;
    // G is huge in directions that no feasible S has. Dropping those changes no value, and keeps
    // the problem well conditioned.
    Matrix[] feasible = new Matrix[effect.columns()];
    for (int k = 0; k < feasible.length && allowed != null; k++) {
      Matrix inside = allowed.transposeTimes(square(effect.columnRange(k, k + 1)).times(allowed));
      feasible[k] = flat(allowed.times(inside).timesTranspose(allowed));
    }
    g = allowed == null || closedPorts == 1 ? effect : Matrix.beside(feasible);
    c = conditions.transposeTimes(flat(problem.bestSkew(Matrix.zeros(r, r)).hadamard(skewCost)));
  }

  private Matrix flat(Matrix square) {
    return Matrix.build(r * r, 1, entries -> square.entries().get(entries));
  }

  private Matrix square(Matrix flat) {
    return Matrix.build(r, r, entries -> flat.entries().get(entries));
  }

  private boolean isPlain() {
    return conditions.columns() == 0;
  }

  /** The factor of a feasible S: the weighted closed form, or zero if that is not feasible. */
  Matrix start() {
    return range == null
        ? problem.weighted().factor().scaleRows(Vectors.reciprocals(inverseRoots))
        : Matrix.zeros(r, 0);
  }

  /** The factor F of the feasible S = F Fᵀ nearest to X. */
  Matrix project(Matrix x) {
    return range == null
        ? SymmetricEigen.of(x).positiveFactor()
        : range.times(SymmetricEigen.of(range.transposeTimes(x.times(range))).positiveFactor());
  }

  double value(Matrix s) {
    Matrix distance = s.minus(target);
    return distance.dot(weights.hadamard(distance))
        + (isPlain() ? 0 : Math.pow(violation(s).norm(), 2));
  }

  private Matrix violation(Matrix s) {
    return c.plus(g.transposeTimes(flat(s)));
  }

  /** Half the gradient. */
  Matrix gradient(Matrix s) {
    Matrix gradient = weights.hadamard(s.minus(target));
    return isPlain() ? gradient : gradient.plus(square(g.times(violation(s))).sym());
  }

  /** The inverse of half the Hessian plus shift·I. */
  UnaryOperator<Matrix> inverse(double shift) {
    Matrix inverse = Matrix.of(r, r, (i, j) -> 1 / (weights.get(i, j) + shift));
    if (isPlain()) {
      return inverse::hadamard;
    }
    double[] roots = Vectors.map(inverse.toArray(), Math::sqrt);
    Svd svd = Svd.of(g.scaleRows(roots));
    double[] kept = Vectors.map(svd.values(), value -> 1 / (1 + value * value));
    Matrix u = svd.left();
    return e -> {
      Matrix scaled = flat(e).scaleRows(roots);
      Matrix along = u.transposeTimes(scaled);
      Matrix across = scaled.minus(u.times(along));
      return square(
              across
                  .plus(u.times(along.scaleRows(kept).minus(u.transposeTimes(across))))
                  .scaleRows(roots))
          .sym();
    };
  }

  /** The best 𝒥₁, and ℛ₁, for S = F Fᵀ. */
  ReducedProblem.Solution solution(Matrix factor) {
    Matrix unscaled = factor.scaleRows(inverseRoots);
    return new ReducedProblem.Solution(skew(unscaled.timesTranspose(unscaled)), unscaled);
  }

  /** The error Z₁ − (𝒥₁ − ℛ₁)Σ at S. */
  Matrix error(Matrix s) {
    Matrix dissipation = s.scaleRows(inverseRoots).scaleColumns(inverseRoots);
    return problem.error(skew(dissipation), dissipation);
  }

  private Matrix skew(Matrix dissipation) {
    Matrix free = withSkew ? problem.bestSkew(dissipation) : Matrix.zeros(r, r);
    if (isPlain()) {
      return free;
    }
    Matrix excess =
        square(conditions.times(conditions.transposeTimes(flat(free.hadamard(skewCost)))));
    return Matrix.of(r, r, (i, j) -> free.get(i, j) - excess.get(i, j) / skewCost.get(i, j)).skew();
  }
}
