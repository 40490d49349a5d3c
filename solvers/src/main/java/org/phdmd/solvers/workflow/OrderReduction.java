package org.phdmd.solvers.workflow;

/** How a fit reaches an order below that of the data. */
public enum OrderReduction {
  /** The states are projected on their POD modes, and then fitted, as in the paper. */
  POD,

  /**
   * The same with the POD in the inner product of H, which does not depend on the units of the
   * states.
   */
  ENERGY,

  /**
   * The states are fitted at a high order, and that model is reduced to the passive one with the
   * least H2 error.
   */
  OPTIMAL
}
