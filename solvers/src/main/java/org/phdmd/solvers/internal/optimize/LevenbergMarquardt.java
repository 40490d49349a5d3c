package org.phdmd.solvers.internal.optimize;

import java.util.Optional;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * The steps of one search for damped least squares. It scales the unknowns, solves the damped
 * normal equations within any semidefinite constraint, and adapts the damping to how much of its
 * promise a step keeps. The cost and the meaning of the unknowns belong to the {@link
 * LocalProblem}, and the caller decides when to stop. Not for several threads.
 */
public final class LevenbergMarquardt {
  /** The range of the damping, relative to the diagonal of JᵀJ. At the top no step is left. */
  private static final double LEAST_DAMPING = 1e-14;

  private static final double MOST_DAMPING = 1e6;

  private double damping;

  /** The root of each unknown's largest diagonal entry so far (Moré, 1978). */
  private double[] scales = {};

  /** A step that lowered the cost, and the gain that the linearisation had promised it. */
  public record Step<P>(P point, double gain, double promised) {}

  public LevenbergMarquardt(double firstDamping) {
    damping = firstDamping;
  }

  /** For a changed cost: forgets the scales, and goes on with at most that damping. */
  public void restart(double mostDamping) {
    damping = Math.min(damping, mostDamping);
    scales = new double[0];
  }

  /** Empty if no step promises more than {@code enough}, or so many have failed. */
  public <P> Optional<Step<P>> step(LocalProblem<P> here, double enough, int mostFailures) {
    double[] now = DampedFactor.scales(here.hessian());
    double[] before = scales.length == now.length ? scales : now;
    scales = Vectors.of(now.length, i -> Math.max(now[i], before[i]));
    for (int failures = 0; damping <= MOST_DAMPING && failures < mostFailures; failures++) {
      Optional<DampedFactor> factor = DampedFactor.of(here.hessian(), scales, damping);
      if (factor.isPresent()) {
        Matrix step = solve(here, factor.get());
        double promised =
            step.dot(here.gradient().times(2).minus(here.hessian().times(step)))
                + here.eliminatedGain();
        if (promised <= enough) {
          break;
        }
        LocalProblem.Trial<P> trial = here.take(step, factor.get(), failures);
        if (trial.gain() > 0) {
          double kept = trial.plainGain() / promised;
          damping = Math.max(LEAST_DAMPING, damping * (kept > 0.75 ? 0.2 : kept > 0.25 ? 0.8 : 2));
          return Optional.of(new Step<>(trial.point(), trial.gain(), promised));
        }
      }
      damping *= 4 << failures;
    }
    return Optional.empty();
  }

  /** A step for another linearisation, with that many times the present damping. */
  public Optional<Matrix> propose(LocalProblem<?> there, double factor) {
    return DampedFactor.of(there.hessian(), factor * damping).map(damped -> solve(there, damped));
  }

  private static Matrix solve(LocalProblem<?> problem, DampedFactor factor) {
    Matrix target = factor.solveLower(problem.gradient());
    Matrix cone = problem.cone();
    if (cone.rows() == 0) {
      return factor.solveUpper(target);
    }
    ConeProgram program = ConeProgram.of(cone, factor, target);
    Matrix constrained = program.whitened(program.solve());
    return factor.solveUpper(
        Matrix.above(target.rowRange(0, target.rows() - constrained.rows()), constrained));
  }
}
