package org.phdmd.core.system;

/**
 * How a continuous-time model relates to samples, which decides how it is simulated on sampled
 * inputs.
 */
public enum Sampling {
  /** The samples obey the implicit midpoint rule, as in the paper. */
  MIDPOINT,
  /** The samples lie on the exact solution for a smooth input. */
  CONTINUOUS
}
