package org.phdmd.solvers.workflow;

/** What tuning can choose. Later releases may add to these. */
public enum Choice {
  /** Where ẋ comes from. */
  DERIVATIVE,
  /** The samples per window of the weak form. */
  WINDOW,
  /** The columns in the moving average. */
  SMOOTHING,
  /** The number of states, unless the experiment has an order. */
  ORDER
}
