package org.phdmd.solvers.data;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;

/**
 * How an experiment was made and logged. What is left open is taken as in the paper, unless tuning
 * finds otherwise. Immutable.
 */
public final class Conditions {
  private static final Conditions OPEN = new Conditions();

  private @Nullable Sampling sampling;
  private @Nullable Boolean offsets;
  private @Nullable Double delay;
  private OutputForm outputForm = OutputForm.DIRECT;
  private @Nullable Start start;

  private Conditions() {}

  private Conditions changed(Consumer<Conditions> change) {
    Conditions copy = new Conditions();
    copy.sampling = sampling;
    copy.offsets = offsets;
    copy.delay = delay;
    copy.outputForm = outputForm;
    copy.start = start;
    change.accept(copy);
    return copy;
  }

  /** With everything left open. */
  public static Conditions open() {
    return OPEN;
  }

  /** What the input does between samples. */
  public Conditions withSampling(Sampling between) {
    return changed(copy -> copy.sampling = between);
  }

  /**
   * Whether constant offsets of the signals are to be fitted, such as sensor zeros or an operating
   * point.
   */
  public Conditions withOffsets(boolean fitted) {
    return changed(copy -> copy.offsets = fitted);
  }

  /** The inputs act so many seconds after they are logged. */
  public Conditions withDelay(double seconds) {
    Require.atLeast("delay", seconds, 0);
    return changed(copy -> copy.delay = seconds + 0.0);
  }

  /**
   * Whether the outputs were measured directly, as integrals or as derivatives. Only methods for
   * ports alone take the latter two.
   */
  public Conditions withOutputForm(OutputForm form) {
    return changed(copy -> copy.outputForm = form);
  }

  /** Where records without states begin, in the fit and in its validation. */
  public Conditions withStart(Start first) {
    return changed(copy -> copy.start = first);
  }

  public OutputForm outputForm() {
    return outputForm;
  }

  public Optional<Start> start() {
    return Optional.ofNullable(start);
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

  /** The conditions that are set, as the keys of a study. */
  @NotApi
  public Map<String, Object> tree() {
    Map<String, Object> tree = new LinkedHashMap<>();
    sampling().ifPresent(value -> tree.put("sampling", OptionTree.nameOf(value)));
    offsets().ifPresent(value -> tree.put("offsets", value ? "fit" : "none"));
    delay().ifPresent(value -> tree.put("delay", value));
    if (outputForm != OutputForm.DIRECT) {
      tree.put("output-form", OptionTree.nameOf(outputForm));
    }
    start().ifPresent(value -> tree.put("start", OptionTree.nameOf(value)));
    return tree;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Conditions that && tree().equals(that.tree());
  }

  @Override
  public int hashCode() {
    return tree().hashCode();
  }

  @Override
  public String toString() {
    return tree().toString();
  }
}
