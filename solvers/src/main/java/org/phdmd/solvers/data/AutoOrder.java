package org.phdmd.solvers.data;

import java.util.Arrays;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * The number of POD modes that stand above round-off and noise.
 *
 * <p>The hard threshold of Gavish and Donoho (IEEE Trans. Inf. Theory 60, 2014) takes the median
 * singular value for noise, which is wrong when most modes are signal. So further modes are kept
 * for as long as their coefficients vary smoothly in time, which white noise does not.
 */
record AutoOrder(int order, String reason) {
  /** Singular values below this, relative to the largest, are taken for round-off. */
  private static final double ROUND_OFF = 1e-10;

  /** Where the POD is computed by streaming, only this many modes are examined. */
  static final int MOST_STREAMED = 128;

  static AutoOrder of(PodModes modes) {
    double[] all = modes.singularValues();
    double[] sigma =
        Arrays.copyOf(all, modes.isPartial ? Math.min(all.length, MOST_STREAMED) : all.length);
    Require.that(sigma[0] > 0, "the states are all zero, so there is nothing to fit");
    double beta = modes.aspect();
    double threshold = (((0.56 * beta - 0.95) * beta + 1.82) * beta + 1.43) * modes.median();
    double chance =
        Significance.ORDINARY.standardErrors() / Math.sqrt((double) modes.sampleCount());
    double smooth = Math.max(Thresholds.SIGNAL_AUTOCORRELATION, Math.min(0.9, chance));
    double[] lagOneAutocorrelations = modes.lagOneAutocorrelations();
    int order = 0;
    while (order < sigma.length
        && sigma[order] > ROUND_OFF * sigma[0]
        && (sigma[order] > threshold || Math.abs(lagOneAutocorrelations[order]) > smooth)) {
      order++;
    }
    String reason;
    if (order == sigma.length) {
      reason =
          modes.isPartial
              ? "that is the limit for data of this size, though further modes may stand above the"
                  + " noise"
              : "all singular values stand above noise and round-off";
    } else if (order == 0) {
      reason = "no singular value stands above the noise, so only the first mode is kept";
    } else {
      String size = Words.number(sigma[order] / sigma[0], 2) + " of the largest";
      reason =
          sigma[order] > ROUND_OFF * sigma[0]
              ? "the next singular value, " + size + ", is at the noise floor"
              : "the next singular value, " + size + ", is round-off";
    }
    return new AutoOrder(
        Math.max(1, order),
        "order: auto chose " + Math.max(1, order) + " of " + sigma.length + ": " + reason);
  }
}
