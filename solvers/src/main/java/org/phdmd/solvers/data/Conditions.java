package org.phdmd.solvers.data;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Sampling;

/**
 * How an experiment was made and logged. What is left open is taken as in the paper, unless tuning
 * finds otherwise. Immutable.
 */
public final class Conditions {
  private static final Conditions OPEN = new Conditions(null, null, null);

  private final @Nullable Sampling sampling;
  private final @Nullable Boolean offsets;
  private final @Nullable Double delay;

  private Conditions(
      @Nullable Sampling sampling, @Nullable Boolean offsets, @Nullable Double delay) {
    this.sampling = sampling;
    this.offsets = offsets;
    this.delay = delay;
  }

  /** With everything left open. */
  public static Conditions open() {
    return OPEN;
  }

  /** What the input does between samples. */
  public Conditions withSampling(Sampling between) {
    return new Conditions(between, offsets, delay);
  }

  /**
   * Whether constant offsets of the signals are to be fitted, such as sensor zeros or an operating
   * point.
   */
  public Conditions withOffsets(boolean fitted) {
    return new Conditions(sampling, fitted, delay);
  }

  /** The inputs act so many seconds after they are logged. */
  public Conditions withDelay(double seconds) {
    Require.atLeast("delay", seconds, 0);
    return new Conditions(sampling, offsets, seconds + 0.0);
  }

  public Optional<Sampling> sampling() {
    return Optional.ofNullable(sampling);
  }

  public Optional<Boolean> offsets() {
    return Optional.ofNullable(offsets);
  }

  public OptionalDouble delay() {
    return delay == null ? OptionalDouble.empty() : OptionalDouble.of(delay);
  }

  /** Those that are set, as the keys of a study. */
  @NotApi
  public Map<String, Object> tree() {
    Map<String, Object> tree = new LinkedHashMap<>();
    sampling().ifPresent(value -> tree.put("sampling", OptionTree.nameOf(value)));
    offsets().ifPresent(value -> tree.put("offsets", value ? "fit" : "none"));
    delay().ifPresent(value -> tree.put("delay", value));
    return tree;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Conditions that
        && sampling == that.sampling
        && Objects.equals(offsets, that.offsets)
        && Objects.equals(delay, that.delay);
  }

  @Override
  public int hashCode() {
    return Objects.hash(sampling, offsets, delay);
  }

  @Override
  public String toString() {
    return tree().toString();
  }
}
