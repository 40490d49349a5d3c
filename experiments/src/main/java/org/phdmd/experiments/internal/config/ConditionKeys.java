package org.phdmd.experiments.internal.config;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.data.Conditions;

/** How an experiment was made and logged, as keys of a study and as flags. */
public record ConditionKeys(
    @Description("what the input does between samples") @Nullable Sampling sampling,
    @Description("constant offsets of the signals, such as sensor zeros or an operating point")
        @Nullable Offsets offsets,
    @Description("the seconds after which a logged input acts") @Nullable Double delay,
    @Description("what is done with overload codes and spikes") @Nullable Outliers outliers) {
  /** Whether offsets are fitted. */
  public enum Offsets {
    NONE,
    FIT
  }

  /** Whether wild samples stay in the data. */
  public enum Outliers {
    KEEP,
    DROP
  }

  public ConditionKeys {
    if (delay != null) {
      Require.atLeast("delay", delay, 0);
    }
  }

  public ConditionKeys() {
    this(null, null, null, null);
  }

  /** These, and the others' where these are unset. */
  ConditionKeys or(ConditionKeys others) {
    return new ConditionKeys(
        sampling != null ? sampling : others.sampling,
        offsets != null ? offsets : others.offsets,
        delay != null ? delay : others.delay,
        outliers != null ? outliers : others.outliers);
  }

  Conditions conditions() {
    Conditions conditions =
        sampling == null ? Conditions.open() : Conditions.open().withSampling(sampling);
    conditions = offsets == null ? conditions : conditions.withOffsets(offsets == Offsets.FIT);
    return delay == null ? conditions : conditions.withDelay(delay);
  }
}
