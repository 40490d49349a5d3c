package org.phdmd.solvers.internal.statistics;

import org.phdmd.solvers.internal.Thresholds;

/**
 * How much better a richer model explains the data than a simpler one.
 *
 * @param gain in χ², divided by the inflation of the residuals
 * @param before the simpler model's relative error
 * @param after the richer model's
 * @param residuals of the richer model
 */
public record Comparison(double gain, double before, double after, Residuals residuals) {
  /** Whether the gain is more than so many further unknowns get by chance. */
  public boolean isSignificant(Significance level, int unknowns) {
    return gain > level.threshold(unknowns);
  }

  /** Whether it is significant, and cannot come from absorbing a part of some other misfit. */
  public boolean isClear(Significance level, int unknowns) {
    double share =
        residuals.misfit() > Thresholds.LARGE_ERROR ? Thresholds.HALVED : Thresholds.CLEAR_FALL;
    return isSignificant(level, unknowns)
        && (residuals.areWhite()
            || (before > Thresholds.NEGLIGIBLE_MISFIT && after < share * before));
  }

  /** The relative error that the richer model removes. */
  public double effect() {
    return Math.sqrt(Math.max(0, before * before - after * after));
  }
}
