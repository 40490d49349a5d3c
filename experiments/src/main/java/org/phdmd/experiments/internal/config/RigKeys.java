package org.phdmd.experiments.internal.config;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.OptionTree;

/**
 * The keys that make simulated training data like those of a real test rig: sensor noise that is
 * not white, a force that is not logged, noise on the logged input, and feedback.
 */
public record RigKeys(
    @Description(
            "the standard deviation of first-order coloured sensor noise: one number for the"
                + " outputs, or one for each state and then each output")
        @Nullable List<Double> colouredNoise,
    @Description("the correlation time of coloured-noise, in seconds")
        @Nullable Double colouredNoiseTimeConstant,
    @Description(
            "the amplitude of a sine of random phase on the sensors: one number for the outputs, or"
                + " one for each state and then each output")
        @Nullable List<Double> hum,
    @Description("the frequency of hum, in Hz") @Nullable Double humFrequency,
    @Description(
            "a random walk of the sensors' zeros, as its standard deviation after one second: one"
                + " number for the outputs, or one for each state and then each output")
        @Nullable List<Double> drift,
    @Description(
            "the standard deviation of a random force that is held over each step and not logged")
        @Nullable Double unknownForce,
    @Description(
            "the state, counted from 1, to whose derivative unknown-force is added; if unset, each"
                + " port's input gets a force of its own")
        @Nullable Integer unknownForceOn,
    @Description("the correlation time of unknown-force, in seconds; the force is white if unset")
        @Nullable Double unknownForceTimeConstant,
    @Description(
            "the standard deviation of white noise on the logged inputs, which does not act on the"
                + " system: one number, or one for each input")
        @Nullable List<Double> inputNoise,
    @Description(
            "the gain k of the closed loop u = input - k * measured output; it needs sampling:"
                + " held")
        @Nullable Double feedback) {
  public RigKeys {
    requireNotNegative("coloured-noise", levels(colouredNoise));
    requireNotNegative(
        "coloured-noise-time-constant", Stream.ofNullable(colouredNoiseTimeConstant));
    requireNotNegative("hum", levels(hum));
    requireNotNegative("drift", levels(drift));
    requireNotNegative("unknown-force", Stream.ofNullable(unknownForce));
    requireNotNegative("unknown-force-time-constant", Stream.ofNullable(unknownForceTimeConstant));
    requireNotNegative("input-noise", levels(inputNoise));
    if (humFrequency != null) {
      Require.positive("hum-frequency", humFrequency);
    }
    if (unknownForceOn != null) {
      Require.atLeast("unknown-force-on", unknownForceOn, 1);
    }
    requireWith(
        "coloured-noise", colouredNoise, "coloured-noise-time-constant", colouredNoiseTimeConstant);
    requireWith(
        "coloured-noise-time-constant", colouredNoiseTimeConstant, "coloured-noise", colouredNoise);
    requireWith("hum", hum, "hum-frequency", humFrequency);
    requireWith("hum-frequency", humFrequency, "hum", hum);
    requireWith("unknown-force-on", unknownForceOn, "unknown-force", unknownForce);
    requireWith(
        "unknown-force-time-constant", unknownForceTimeConstant, "unknown-force", unknownForce);
  }

  public RigKeys() {
    this(null, null, null, null, null, null, null, null, null, null);
  }

  private static Stream<Double> levels(@Nullable List<Double> given) {
    return Stream.ofNullable(given).flatMap(List::stream);
  }

  private static void requireNotNegative(String key, Stream<Double> values) {
    values.forEach(value -> Require.atLeast(key, value, 0));
  }

  private static void requireWith(
      String key, @Nullable Object value, String otherKey, @Nullable Object other) {
    Require.option(value == null || other != null, key, "needs the key " + otherKey + " too");
  }

  /** The first of these keys that is given, for a message that refuses all of them. */
  public Optional<String> firstKey() {
    return OptionTree.keys(this).keySet().stream().findFirst();
  }

  public boolean hasUnknownForce() {
    return unknownForce != null && unknownForce > 0;
  }

  public boolean hasInputNoise() {
    return levels(inputNoise).anyMatch(level -> level > 0);
  }

  public boolean hasFeedback() {
    return feedback != null && feedback != 0;
  }

  /** Whether anything random is drawn. Feedback alone gives the same data in each repetition. */
  boolean isRandom() {
    return hasUnknownForce()
        || hasInputNoise()
        || Stream.of(levels(colouredNoise), levels(hum), levels(drift))
            .flatMap(each -> each)
            .anyMatch(level -> level > 0);
  }

  /** Whether the data differ from those without these keys. */
  public boolean changesData() {
    return isRandom() || hasFeedback();
  }
}
