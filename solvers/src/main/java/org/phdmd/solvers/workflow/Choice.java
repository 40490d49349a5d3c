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
  ORDER,
  /** What the input does between samples, unless the experiment's conditions say. */
  SAMPLING,
  /** Whether there are offsets, unless the experiment's conditions say. */
  OFFSETS,
  /** The delay of the inputs, unless the experiment's conditions say. */
  DELAY,
  /** Outliers are left out, unless the pipeline was told what to do with them. */
  OUTLIERS,
  /** The model is refined where that can be done, unless the pipeline was told. */
  REFINEMENT,
  /** How a given order below that of the data is reached; see {@link OrderReduction}. */
  REDUCTION,
  /**
   * Whether the noise is coloured, unless the experiment's conditions say. Refinement then models
   * it.
   */
  NOISE_MODEL
}
