package org.phdmd.solvers.internal.passive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Minimises a {@link DissipationObjective} over S ⪰ 0 by ADMM, with one symmetric
 * eigendecomposition a step.
 *
 * <p>Each step splits a matrix X into its projection S on the cone and the rest, which gives a
 * multiplier Λ = 2ρ(S − X) in the dual cone with ⟨Λ, S⟩ = 0. The duality gap of this pair is
 * e·𝓗⁻¹e, where e is half of ∇f² − Λ and 𝓗 half the Hessian. Written so, it is a sum of squares,
 * and suffers no cancellation.
 */
public final class Admm {
  /** The round-off in f, which is relative to ‖Z‖. */
  private static final double RESIDUAL_FLOOR = 1e-14;

  private static final double OVER_RELAXATION = 1.6;
  private static final int FIRST_REBALANCING = 10;

  private final ReducedProblem problem;
  private final DissipationObjective objective;
  private final UnaryOperator<Matrix> hessian;

  private final List<Step> history = new ArrayList<>();
  private Matrix best;
  private double upper = Double.POSITIVE_INFINITY;
  private double lower;

  /** The solution and its history. The duality gap is relative to f². */
  public record Result(
      ReducedProblem.Solution solution, List<Step> history, double gap, boolean converged) {}

  public Admm(ReducedProblem problem, DissipationObjective objective) {
    this.problem = problem;
    this.objective = objective;
    hessian = objective.inverse(0);
    best = Matrix.zeros(problem.rank(), 0);
  }

  /** The skew Procrustes problem, which needs no iteration. */
  public Result withoutDissipation() {
    offer(best);
    return new Result(objective.solution(best), history, 0, true);
  }

  public Result run(double tolerance, int maxIterations) {
    offer(objective.start());
    double rho =
        Math.exp(Arrays.stream(objective.weights.toArray()).map(Math::log).average().orElseThrow());
    UnaryOperator<Matrix> proximal = objective.inverse(rho);
    Anderson anderson = new Anderson();
    Matrix x = objective.target;
    int rebalancing = FIRST_REBALANCING;
    boolean converged = false;
    for (int step = 1; step <= maxIterations && !converged; step++) {
      Matrix factor = objective.project(x);
      Matrix s = factor.timesTranspose(factor);
      double value = offer(factor, s);
      Matrix e = objective.gradient(s).plus(rho, x.minus(s));
      double gap = Math.max(0, e.dot(hessian.apply(e)));
      lower = Math.max(lower, value - gap);
      converged =
          Math.min(gap, upper - lower) <= tolerance * total() + RESIDUAL_FLOOR * RESIDUAL_FLOOR
              || (step >= rebalancing && gap <= roundOff(x, rho));
      Matrix move = proximal.apply(e).times(-OVER_RELAXATION);
      Optional<Matrix> fallback = anderson.rejects(move);
      if (fallback.isPresent()) {
        x = fallback.get();
        continue;
      }
      if (step >= rebalancing) {
        rebalancing = step + Math.max(FIRST_REBALANCING, step / 5);
        double ratio = imbalance(move, rho);
        if (ratio > 2 || ratio < 0.5) {
          rho *= ratio;
          x = s.plus(1 / ratio, x.minus(s));
          proximal = objective.inverse(rho);
          move = proximal.apply(e).times(-OVER_RELAXATION);
          anderson.reset();
        }
      }
      x = anderson.next(x, move);
    }
    double gap = Math.max(0, upper - lower - RESIDUAL_FLOOR * RESIDUAL_FLOOR);
    return new Result(objective.solution(best), history, gap == 0 ? 0 : gap / total(), converged);
  }

  /** The best f² so far. */
  private double total() {
    return upper + objective.offset + problem.leastResidual * problem.leastResidual;
  }

  private void offer(Matrix factor) {
    offer(factor, factor.timesTranspose(factor));
  }

  /** Keeps the best feasible point, and notes it in the history. Returns this point's value. */
  private double offer(Matrix factor, Matrix s) {
    double value = objective.value(s);
    if (value < upper) {
      upper = value;
      best = factor;
      history.add(problem.iterate(history.size(), objective.error(s), null));
    } else {
      Step last = history.get(history.size() - 1);
      history.add(new Step(history.size(), last.residual(), last.weightedResidual(), null));
    }
    return value;
  }

  /** The factor that moves ρ halfway, on a log scale, to the weight of the changing entries. */
  private double imbalance(Matrix move, double rho) {
    double ratio =
        Math.pow(move.dot(objective.weights.hadamard(move)) / move.dot(hessian.apply(move)), 0.25)
            / Math.sqrt(rho);
    return Double.isNaN(ratio) ? 1 : Math.max(0.1, Math.min(10, ratio));
  }

  /** The gap that the round-off of one eigendecomposition of X causes. */
  private double roundOff(Matrix x, double rho) {
    double noise = 4 * Vectors.EPSILON * x.norm() / Math.sqrt(problem.rank());
    return noise
        * noise
        * Arrays.stream(objective.weights.toArray()).map(w -> (w + rho) * (w + rho) / w).sum();
  }
}
