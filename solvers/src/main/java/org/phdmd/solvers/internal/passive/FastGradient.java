package org.phdmd.solvers.internal.passive;

import java.util.ArrayList;
import java.util.List;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.solvers.internal.passive.ReducedProblem.Solution;

/**
 * Algorithm 1 on the reduced problem: the exact 𝒥 for the current ℛ, then a projected fast
 * gradient step in ℛ. If f rises, the step is redone without momentum, which cannot raise it since
 * the step length is 1/σ₁².
 */
public final class FastGradient {
  /** The history keeps the solutions of this many first steps. */
  private static final int KEPT_MODELS = 10;

  /**
   * A part that is this small, relative to 𝒥 − ℛ, is zero but for round-off, and its change is
   * taken relative to the whole.
   */
  private static final double VANISHING = 1e-8;

  private final ReducedProblem problem;

  /** Where the iteration ended, and how it got there. */
  public record Result(Solution solution, List<Step> history, boolean converged) {}

  public FastGradient(ReducedProblem problem) {
    this.problem = problem;
  }

  public Result run(Solution start, double firstAlpha, double tolerance, int maxIterations) {
    double q = Math.pow(problem.sigma[problem.rank() - 1], 2);
    double alpha = firstAlpha;
    Solution current = start;
    Matrix r = start.r();
    Matrix ahead = r;
    Matrix error = problem.error(start.j(), r);
    List<Step> history = new ArrayList<>(List.of(problem.iterate(0, error, start)));
    boolean converged = false;
    for (int step = 1; step <= maxIterations && !converged; step++) {
      Matrix j = problem.bestSkew(r);
      Solution next = descend(j, ahead);
      Matrix nextR = next.r();
      Matrix nextError = problem.error(j, nextR);
      if (step > 1 && nextError.norm() > error.norm()) {
        alpha = firstAlpha;
        next = descend(j, r);
        nextR = next.r();
        nextError = problem.error(j, nextR);
      }
      double nextAlpha = (q - alpha * alpha + Math.hypot(q - alpha * alpha, 2 * alpha)) / 2;
      ahead = nextR.plus(alpha * (1 - alpha) / (alpha * alpha + nextAlpha), nextR.minus(r));
      double whole = Math.hypot(j.norm(), nextR.norm());
      converged = change(current.j(), j, whole) + change(r, nextR, whole) <= tolerance;
      alpha = nextAlpha;
      current = next;
      r = nextR;
      error = nextError;

      history.add(problem.iterate(step, error, step <= KEPT_MODELS ? current : null));
    }
    return new Result(current, history, converged);
  }

  /** 𝒫(Q − ∇), where ∇ = (Z₁ − (𝒥 − Q)Σ)Σ and σ₁ = 1. */
  private Solution descend(Matrix j, Matrix from) {
    return new Solution(
        j,
        SymmetricEigen.of(from.minus(problem.error(j, from).scaleColumns(problem.sigma)))
            .positiveFactor());
  }

  private static double change(Matrix before, Matrix after, double whole) {
    double difference = after.minus(before).norm();
    return difference == 0
        ? 0
        : difference / (after.norm() > VANISHING * whole ? after.norm() : whole);
  }
}
