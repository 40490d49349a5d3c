package org.phdmd.solvers.internal.cascade;

import java.util.function.Function;
import org.phdmd.core.matrix.Matrix;

/** A sum of squares ‖e‖² that depends on a cascade. */
public interface Cost {
  /** The cost of a cascade; not finite where it cannot be computed. */
  double value(Cascade at);

  /** JᵀJ and Jᵀe, where e is the target minus the model and J the model's derivative. */
  Linearisation linearise(Cascade at);

  /** The value below which the cost is round-off. */
  double floor();

  /**
   * JᵀJ, and Jᵀe as a column.
   *
   * @param gradientAt Jᵀe for the same J and the e of another cascade
   */
  record Linearisation(Matrix hessian, Matrix gradient, Function<Cascade, Matrix> gradientAt) {}
}
