package org.phdmd.solvers.internal.cascade;

import java.util.function.Function;
import org.phdmd.core.matrix.Matrix;

/** A sum of squares ‖e‖² that depends on a cascade. */
public interface Cost {
  /** Not finite where it cannot be computed. */
  double value(Cascade at);

  /** With J the derivative of the model by the unknowns, and e the target less the model. */
  Linearisation linearise(Cascade at);

  /** The value, below which the cost is round-off. */
  double floor();

  /**
   * JᵀJ, and Jᵀe as a column.
   *
   * @param slopeAt Jᵀe for the same J and the e of another cascade
   */
  record Linearisation(Matrix curvature, Matrix slope, Function<Cascade, Matrix> slopeAt) {}
}
