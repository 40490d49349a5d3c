package org.phdmd.solvers.internal.noise;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.selection.Hypothesis;

/**
 * A continuous-time model of all measured signals, with the unknowns by which a search may change
 * it. How those make the model, and so whether it stays passive, is up to each kind. Immutable.
 *
 * @param <P> the kind itself
 */
public interface Plant<P extends Plant<P>> {
  /**
   * [A B; C D] in the units of the data. The columns of B belong to the inputs, the disturbances
   * and any constant for the offsets.
   */
  Matrix system();

  int order();

  /** The sampling, delay and offsets with which it is simulated. */
  Hypothesis hypothesis();

  /** How many of the first states are zero at the start of each record. */
  default int statesAtRest() {
    return 0;
  }

  /** The derivative of {@link #system}, taken by columns, with a column for each unknown. */
  Matrix derivatives();

  P moved(double[] step);

  /** As {@link org.phdmd.solvers.internal.optimize.LocalProblem#cone}, for the last unknowns. */
  default Matrix cone() {
    return Matrix.zeros(0, 0);
  }

  /** A prior as a column of further residuals, in units of the square root of χ². */
  default Matrix priorErrors() {
    return Matrix.zeros(0, 1);
  }

  /** The transposed Jacobian that belongs to those residuals, given the number of unknowns. */
  default Matrix priorDerivatives(int unknowns) {
    return Matrix.zeros(unknowns, 0);
  }
}
