package org.phdmd.solvers.internal.frequency;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What a user may ask of a fit to a frequency response.
 *
 * @param tolerance the error that is enough
 * @param steps the limit on the steps of the search; empty if that is to depend on their cost
 */
public record SweepOptions(
    Weighting weighting,
    OptionalDouble tolerance,
    boolean feedthrough,
    boolean reciprocal,
    OptionalInt steps) {
  /**
   * How the errors count. The usual way is even for data with references, and otherwise relative.
   */
  public enum Weighting {
    USUAL,
    EVEN,
    RELATIVE,
    OHMS
  }

  /** The options that all methods have. The tolerance is null where it is not given. */
  public static SweepOptions of(
      Weighting weighting, @Nullable Double tolerance, boolean feedthrough) {
    return new SweepOptions(
        weighting,
        tolerance == null ? OptionalDouble.empty() : OptionalDouble.of(tolerance),
        feedthrough,
        false,
        OptionalInt.empty());
  }

  /** With the options that only the passive search has. */
  public SweepOptions searching(boolean symmetric, @Nullable Integer mostSteps) {
    return new SweepOptions(
        weighting,
        tolerance,
        feedthrough,
        symmetric,
        mostSteps == null ? OptionalInt.empty() : OptionalInt.of(mostSteps));
  }
}
