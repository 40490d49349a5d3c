package org.phdmd.experiments.internal.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.options.Description;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.NoiseColour;

/** How an experiment was made and logged, as keys of a study and as flags. */
public record ConditionKeys(
    @Description("what the input does between samples") @Nullable Sampling sampling,
    @Description("constant offsets of the signals, such as sensor zeros or an operating point")
        @Nullable Offsets offsets,
    @Description(
            "the seconds after which a logged input acts; of a frequency response, the delay to"
                + " take out")
        @Nullable Double delay,
    @Description("what is done with overload codes, spikes and bad frequencies")
        @Nullable Outliers outliers,
    @Description(
            "whether the measured outputs are those of the ports, their integrals or their"
                + " derivatives")
        @Nullable OutputForm outputForm,
    @Description("where records without states begin: at rest, or in the state that fits them")
        @Nullable Start start,
    @Description("two frequencies in Hz, between which the data count; the second may be inf")
        @Nullable List<Object> band,
    @Description("the model keeps the value that a frequency response has at 0 Hz exactly")
        @Nullable Boolean keepDc,
    @Description(
            "white noise on the sensors, or coloured noise such as hum, drift and unknown forces;"
                + " auto if unset, for ports alone and with tuning")
        @Nullable NoiseColour noiseModel) {
  /** Whether offsets are fitted. */
  public enum Offsets {
    NONE,
    FIT
  }

  /** Whether outliers stay in the data. */
  public enum Outliers {
    KEEP,
    DROP
  }

  public ConditionKeys {
    if (band != null) {
      BandKey.parse(band);
    }
  }

  public ConditionKeys() {
    this(null, null, null, null, null, null, null, null, null);
  }

  /** These, and the others' where these are unset. */
  ConditionKeys or(ConditionKeys others) {
    return new ConditionKeys(
        sampling != null ? sampling : others.sampling,
        offsets != null ? offsets : others.offsets,
        delay != null ? delay : others.delay,
        outliers != null ? outliers : others.outliers,
        outputForm != null ? outputForm : others.outputForm,
        start != null ? start : others.start,
        band != null ? band : others.band,
        keepDc != null ? keepDc : others.keepDc,
        noiseModel != null ? noiseModel : others.noiseModel);
  }

  Conditions conditions() {
    Conditions conditions =
        sampling == null ? Conditions.open() : Conditions.open().withSampling(sampling);
    conditions = offsets == null ? conditions : conditions.withOffsets(offsets == Offsets.FIT);
    conditions = outputForm == null ? conditions : conditions.withOutputForm(outputForm);
    conditions = start == null ? conditions : conditions.withStart(start);
    conditions = band == null ? conditions : conditions.withBand(BandKey.parse(band));
    conditions = Boolean.TRUE.equals(keepDc) ? conditions.keepingDc() : conditions;
    conditions = noiseModel == null ? conditions : conditions.withNoiseModel(noiseModel);
    return delay == null ? conditions : conditions.withDelay(delay);
  }
}
