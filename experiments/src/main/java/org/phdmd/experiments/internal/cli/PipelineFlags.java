package org.phdmd.experiments.internal.cli;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.experiments.internal.config.BandKey;
import org.phdmd.experiments.internal.config.ConditionKeys;
import org.phdmd.experiments.internal.config.PipelineKeys;
import org.phdmd.solvers.data.NoiseColour;
import picocli.CommandLine.Option;

/** The flags that say how an experiment was made, and what the pipeline is to do about it. */
final class PipelineFlags {
  @Option(
      names = "--tune",
      description =
          "Choose all that was left open: sampling, offsets, delay, smoothing, order and"
              + " refinement. Outliers are left out.")
  boolean tune;

  @Option(names = "--refine", description = "Maximise the likelihood after the fit.")
  @Nullable Boolean refine;

  @Option(names = "--no-refine", description = "Do not refine the fit, even with --tune.")
  boolean noRefine;

  @Option(
      names = "--no-diagnose",
      description = "Skip the tests for the causes of errors, which saves time.")
  boolean noDiagnose;

  @Option(
      names = "--sampling",
      paramLabel = "KIND",
      description = "What the input does between samples: midpoint, continuous, held or linear.")
  @Nullable Sampling sampling;

  @Option(
      names = "--offsets",
      paramLabel = "none|fit",
      description = "Constant offsets of the signals: sensor zeros, an operating point.")
  ConditionKeys.@Nullable Offsets offsets;

  @Option(
      names = "--delay",
      paramLabel = "SECONDS",
      description =
          "The input acts this long after it is logged. Of a frequency response, the delay to take"
              + " out, which may be negative.")
  @Nullable Double delay;

  @Option(
      names = "--outliers",
      paramLabel = "keep|drop",
      description =
          "Overload codes, spikes and bad frequencies; in a log, a new trajectory starts after each"
              + " that is dropped.")
  ConditionKeys.@Nullable Outliers outliers;

  @Option(
      names = "--output-form",
      paramLabel = "FORM",
      description =
          "direct, integral or derivative: an output column is the port's output, its integral"
              + " (position, charge) or its derivative (acceleration).")
  @Nullable OutputForm outputForm;

  @Option(
      names = "--start",
      paramLabel = "rest|fit",
      description = "Where records without states begin, also those for validation.")
  @Nullable Start start;

  @Option(
      names = "--band",
      paramLabel = "FROM,TO",
      description = "In Hz: only these frequencies count.")
  @Nullable String band;

  @Option(
      names = "--keep-dc",
      description = "Keep the value of a frequency response at 0 Hz exactly.")
  @Nullable Boolean keepDc;

  @Option(
      names = "--noise-model",
      paramLabel = "KIND",
      description =
          "white, coloured or auto: whether hum, drift and unknown forces get a model of their own."
              + " The default is auto for ports alone and with --tune.")
  @Nullable NoiseColour noiseModel;

  @Option(names = "--hide-states", description = "Fit the inputs and outputs alone.")
  @Nullable Boolean hideStates;

  PipelineKeys keys() {
    Require.that(
        !noRefine || !Boolean.TRUE.equals(refine), "give --refine or --no-refine, not both");
    return new PipelineKeys(
        tune ? true : null,
        noRefine ? Boolean.FALSE : refine,
        noDiagnose ? false : null,
        null,
        null,
        hideStates,
        new ConditionKeys(
            sampling,
            offsets,
            delay,
            outliers,
            outputForm,
            start,
            band == null ? null : BandKey.items(band),
            keepDc,
            noiseModel));
  }
}
