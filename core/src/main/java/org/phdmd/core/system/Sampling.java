package org.phdmd.core.system;

import org.phdmd.core.NotApi;

/**
 * How a continuous-time model relates to samples, which decides how it is simulated on sampled
 * inputs.
 */
public enum Sampling {
  /** The samples obey the implicit midpoint rule, as in the paper. */
  MIDPOINT,
  /** The samples lie on the exact solution for a smooth input. */
  CONTINUOUS,

  /** They lie on the exact solution for an input that keeps each sample's value until the next. */
  HELD,

  /**
   * They lie on the exact solution for an input that goes straight from each sample to the next.
   */
  LINEAR;

  /** Whether the input is held or straight between samples. */
  @NotApi
  public boolean isPiecewise() {
    return switch (this) {
      case HELD, LINEAR -> true;
      case MIDPOINT, CONTINUOUS -> false;
    };
  }
}
