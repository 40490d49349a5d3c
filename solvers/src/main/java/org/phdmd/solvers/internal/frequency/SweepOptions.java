package org.phdmd.solvers.internal.frequency;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What a user may ask of a fit to a frequency response.
 *
 * @param relative whether each frequency's error is relative to the data there; empty for the usual
 *     way
 * @param tolerance the error that is enough
 * @param steps the limit on the steps of the search; empty if that is to depend on their cost
 */
public record SweepOptions(
    Optional<Boolean> relative,
    OptionalDouble tolerance,
    boolean feedthrough,
    boolean reciprocal,
    OptionalInt steps) {
  /** The options that all methods have. Each is null where it is not given. */
  public static SweepOptions of(
      @Nullable Boolean relative, @Nullable Double tolerance, boolean feedthrough) {
    return new SweepOptions(
        Optional.ofNullable(relative),
        tolerance == null ? OptionalDouble.empty() : OptionalDouble.of(tolerance),
        feedthrough,
        false,
        OptionalInt.empty());
  }

  /** With the options that only the passive search has. */
  public SweepOptions searching(boolean symmetric, @Nullable Integer mostSteps) {
    return new SweepOptions(
        relative,
        tolerance,
        feedthrough,
        symmetric,
        mostSteps == null ? OptionalInt.empty() : OptionalInt.of(mostSteps));
  }
}
