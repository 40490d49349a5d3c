package org.phdmd.experiments.internal.config;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.Description;

/** The frequencies at which a model is sampled. */
public record FrequencyRange(
    @Description("the lowest frequency, in the frequency-unit") double from,
    @Description("the highest frequency") double to,
    @Description("the number of frequencies; 200 if unset") @Nullable Integer points,
    @Description("log or linear; if unset, log unless they start at 0") @Nullable Spacing spacing) {
  private static final int USUAL_POINTS = 200;
  private static final int MOST_POINTS = 1_000_000;

  /** How the frequencies lie between the ends. */
  public enum Spacing {
    LOG,
    LINEAR
  }

  public FrequencyRange {
    Require.atLeast("from", from, 0);
    Require.option(to > from && Double.isFinite(to), "to", "must be above the lowest frequency");
    Require.option(
        points == null || (points >= 2 && points <= MOST_POINTS),
        "points",
        "must be from 2 to " + MOST_POINTS);
    Require.option(from > 0 || spacing != Spacing.LOG, "spacing", "cannot be log from 0");
  }

  /** In rad/s. */
  public double[] in(FrequencyUnit unit) {
    int count = points == null ? USUAL_POINTS : points;
    return Vectors.map(
        spacing == Spacing.LINEAR || from == 0
            ? Vectors.of(count, k -> from + (to - from) * k / (count - 1))
            : Vectors.logarithmic(from, to, count),
        each -> each * unit.radiansPerSecond());
  }
}
