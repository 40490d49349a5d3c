package org.phdmd.solvers.workflow;

/** How a fit reaches an order below that of the data. */
public enum OrderReduction {
  /** The states are projected on their POD modes, and then fitted, as in the paper. */
  POD,

  /** As POD, but in the inner product of H, so that the units of the states do not matter. */
  ENERGY,

  /**
   * The states are fitted at a high order, and that model is reduced to the passive one with the
   * least H2 error.
   */
  OPTIMAL
}
