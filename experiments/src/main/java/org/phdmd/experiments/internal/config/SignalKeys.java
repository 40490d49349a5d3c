package org.phdmd.experiments.internal.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Sampling;

/** The keys of {@code training} and {@code testing}: a simulation of the model, or files. */
public record SignalKeys(
    @Description("a formula in t for each port") @Nullable List<String> input,
    @Description("the length of the simulation, from t = 0") @Nullable Double duration,
    @Description("the time between samples") @Nullable Double step,
    @Description("how the model is simulated; implicit-midpoint if unset")
        @Nullable Object integrator,
    @Description("one number for all states, or one for each; at rest if unset")
        @Nullable List<Double> initialState,
    @Description("the standard deviation of Gaussian noise on states and outputs") double noise,
    @Description(
            "further noise, relative to each signal's root mean square: one number, or one for each"
                + " state and then each output")
        @Nullable List<Double> relativeNoise,
    @Description(
            "added to the measurements: one number, or one for each state and then each output")
        @Nullable List<Double> sensorOffset,
    @Inline RigKeys rig,
    @Inline ConditionKeys conditions,
    @Description("data files, one per trajectory, in place of a simulation")
        @Nullable List<Path> files,
    @Inline LayoutKeys layout,
    @Description("samples of the model's frequency response, in place of a simulation")
        @Nullable FrequencyRange frequencies,
    @Inline FrequencyKeys response) {
  public SignalKeys {
    Require.atLeast("noise", noise, 0);
    Stream.ofNullable(relativeNoise)
        .flatMap(List::stream)
        .forEach(level -> Require.atLeast("relative-noise", level, 0));
    if (step != null) {
      Require.positive("step", step);
    }
    if (duration != null) {
      Require.positive("duration", duration);
    }
    if (files != null || frequencies != null) {
      String source = files != null ? "files" : "frequencies";
      rig.firstKey()
          .ifPresent(
              key ->
                  Require.option(
                      false,
                      key,
                      "belongs to a simulation over time, and does not go with "
                          + source
                          + "; noise and relative-noise do"));
    }
    if (rig.hasFeedback()) {
      Require.option(
          conditions.sampling() == Sampling.HELD && integrator == null,
          "feedback",
          "needs sampling: held beside it, and no integrator, since the controller holds its output"
              + " over each step");
      Require.option(
          conditions.delay() == null || conditions.delay() == 0,
          "feedback",
          "does not go with delay, since a closed loop is only simulated without one");
    }
    if (frequencies != null) {
      Require.option(
          Stream.of(input, duration, step, integrator, initialState, sensorOffset, files)
                  .allMatch(Objects::isNull)
              && OptionTree.keys(conditions).isEmpty(),
          "frequencies",
          "take the place of a simulation and of files, so only frequency-unit, reference, noise"
              + " and relative-noise go with them");
    }
    Require.that(
        files != null
            || (frequencies == null ? Set.<String>of() : Set.of("frequency-unit", "reference"))
                .containsAll(OptionTree.keys(response).keySet()),
        "frequency, real, imaginary and the other keys on reading a response need the key files; to"
            + " sample the model, give frequencies");
    if (files != null) {
      Require.option(!files.isEmpty(), "files", "must list at least one file");
      Require.option(
          sensorOffset == null,
          "sensor-offset",
          "is added to a simulation; to fit the offsets of files, give offsets: fit");
      Require.option(
          input == null && duration == null && integrator == null && initialState == null,
          "files",
          "take the place of a simulation, so leave out input, duration, integrator and"
              + " initial-state (a column of inputs is named by inputs)");
    } else if (!OptionTree.keys(layout).isEmpty()) {
      Require.option(
          layout.inputs() == null,
          "inputs",
          "names columns of files; for a formula, did you mean 'input'?");
      throw new InvalidInputException(
          "time, states, inputs, outputs and the other keys on reading need the key files");
    }
  }

  /** Without any of the keys of a rig. */
  public SignalKeys(
      @Nullable List<String> input,
      @Nullable Double duration,
      @Nullable Double step,
      @Nullable Object integrator,
      @Nullable List<Double> initialState,
      double noise,
      @Nullable List<Double> relativeNoise,
      @Nullable List<Double> sensorOffset,
      ConditionKeys conditions,
      @Nullable List<Path> files,
      LayoutKeys layout,
      @Nullable FrequencyRange frequencies,
      FrequencyKeys response) {
    this(
        input,
        duration,
        step,
        integrator,
        initialState,
        noise,
        relativeNoise,
        sensorOffset,
        new RigKeys(),
        conditions,
        files,
        layout,
        frequencies,
        response);
  }

  public SignalKeys() {
    this(
        null,
        null,
        null,
        null,
        null,
        0,
        null,
        null,
        new ConditionKeys(),
        null,
        new LayoutKeys(),
        null,
        new FrequencyKeys());
  }

  /** Whether the samples get noise, and so differ between repetitions. */
  public boolean isNoisy() {
    return noise > 0 || relativeNoise != null || rig.isRandom();
  }
}
