package org.phdmd.solvers.frequency;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.internal.frequency.SweepOptions;

/** How the errors at different frequencies count in a fit. */
public enum Weights {
  /** All frequencies count alike, which is usual for scattering parameters. */
  EVEN,
  /** Each error is relative to the data at its frequency, which is usual for other responses. */
  RELATIVE,

  /**
   * The error of each entry is relative to that entry, and that of a single reflection to its
   * impedance. So a milliohm behind a tiny S21 is fitted as well as anything else.
   */
  OHMS;

  static SweepOptions options(
      @Nullable Weights weights, @Nullable Double tolerance, Phdmd.Freedom feedthrough) {
    if (tolerance != null) {
      Require.positive("tolerance", tolerance);
    }
    return SweepOptions.of(
        weights == null
            ? SweepOptions.Weighting.USUAL
            : SweepOptions.Weighting.valueOf(weights.name()),
        tolerance,
        feedthrough == Phdmd.Freedom.FREE);
  }
}
