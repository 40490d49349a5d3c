package org.phdmd.solvers.data;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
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
  private @Nullable FrequencyBand band;
  private @Nullable NoiseColour noise;
  private boolean keepsDc;
  private boolean keepsOutliers;

  private Conditions() {}

  private Conditions changed(Consumer<Conditions> change) {
    Conditions copy = new Conditions();
    copy.sampling = sampling;
    copy.offsets = offsets;
    copy.delay = delay;
    copy.outputForm = outputForm;
    copy.start = start;
    copy.band = band;
    copy.noise = noise;
    copy.keepsDc = keepsDc;
    copy.keepsOutliers = keepsOutliers;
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

  /**
   * The inputs act so many seconds after they are logged. Only a frequency response may have a
   * negative delay, as when its reference plane was moved too far.
   */
  public Conditions withDelay(double seconds) {
    Require.option(Double.isFinite(seconds), "delay", "must be a finite number");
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

  /**
   * Only these frequencies count. A pipeline filters samples over time to them; an estimator that
   * is called directly does not.
   */
  public Conditions withBand(FrequencyBand counted) {
    return changed(copy -> copy.band = counted);
  }

  /**
   * What the noise is like. If this is left open, it is chosen for ports alone and by tuning, and
   * is otherwise white.
   */
  public Conditions withNoiseModel(NoiseColour colour) {
    return changed(copy -> copy.noise = colour);
  }

  public Optional<NoiseColour> noiseModel() {
    return Optional.ofNullable(noise);
  }

  /** The model is to have exactly the value that a frequency response has at 0 Hz. */
  public Conditions keepingDc() {
    return changed(copy -> copy.keepsDc = true);
  }

  /** Tells a fit to a frequency response not to leave out the outliers that it finds. */
  @NotApi
  public Conditions keepingOutliers() {
    return changed(copy -> copy.keepsOutliers = true);
  }

  public Optional<FrequencyBand> band() {
    return Optional.ofNullable(band);
  }

  public boolean keepsDc() {
    return keepsDc;
  }

  @NotApi
  public boolean keepsOutliers() {
    return keepsOutliers;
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

  /**
   * The response of the ports within the band, whichever form of their outputs was measured, and
   * without the delay.
   *
   * @throws InvalidInputException if no frequency lies in the band
   */
  public FrequencyData applyTo(FrequencyData measured) {
    double[] all = measured.frequencies();
    int[] places =
        IntStream.range(0, all.length)
            .filter(
                k ->
                    band().map(own -> own.contains(all[k])).orElse(true)
                        || (keepsDc && all[k] == 0))
            .toArray();
    Require.coded(
        places.length > 0,
        "band",
        "no frequency lies within ",
        Setting.of("band"),
        ", which is in Hz; the data run from "
            + FrequencyUnit.HERTZ.spell(all[0])
            + " to "
            + FrequencyUnit.HERTZ.spell(all[all.length - 1]));
    return (places.length == all.length ? measured : measured.at(places))
        .ofPorts(outputForm)
        .withoutDelay(delay().orElse(0));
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
    band()
        .ifPresent(
            value ->
                tree.put(
                    "band",
                    value.hertz().stream()
                        .map(end -> Double.isFinite(end) ? (Object) end : "inf")
                        .toList()));
    noiseModel().ifPresent(value -> tree.put("noise-model", OptionTree.nameOf(value)));
    if (keepsDc) {
      tree.put("keep-dc", true);
    }
    if (keepsOutliers) {
      tree.put("outliers", "keep");
    }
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
