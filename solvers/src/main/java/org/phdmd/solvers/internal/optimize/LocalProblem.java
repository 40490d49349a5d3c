package org.phdmd.solvers.internal.optimize;

import org.phdmd.core.matrix.Matrix;

/**
 * A sum of squares ‖e‖² near one point, where e is the target minus the model and J is the
 * derivative of the model by the unknowns.
 *
 * @param <P> the points of the search, which say how the unknowns make a model
 */
public interface LocalProblem<P> {
  /** JᵀJ, the Gauss-Newton approximation of half the Hessian. */
  Matrix hessian();

  /** Jᵀe as a column, which is minus half the gradient. */
  Matrix gradient();

  /** A symmetric matrix that must stay semidefinite, as {@link ConeProgram} has it; or 0×0. */
  default Matrix cone() {
    return Matrix.zeros(0, 0);
  }

  /** What unknowns that were eliminated from J gain beside each step. */
  default double eliminatedGain() {
    return 0;
  }

  /** Takes a step, perhaps with corrections, after so many that failed from this point. */
  Trial<P> take(Matrix step, DampedFactor factor, int failures);

  /**
   * Where a step led.
   *
   * @param gain the fall of the cost; minus infinity if that cannot be computed there
   * @param plainGain that of the step as it was proposed, which steers the damping
   */
  record Trial<P>(P point, double gain, double plainGain) {}
}
