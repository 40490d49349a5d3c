package org.phdmd.solvers.internal.statistics;

import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.phdmd.core.cache.Memo;
import org.phdmd.solvers.internal.Thresholds;

/** The one test of significance: the likelihood-ratio test, at one of two levels. */
public final class Significance {
  /** For a further state, an offset, a delay or a correlation. */
  public static final Significance ORDINARY = new Significance(Thresholds.LEVEL);

  /** For what is unlikely beforehand: that data are active, or come from the midpoint rule. */
  public static final Significance STRICT = new Significance(Thresholds.STRICT_LEVEL);

  private final double level;
  private final Memo<Integer, Double> thresholds = new Memo<>();

  private Significance(double level) {
    this.level = level;
  }

  /** The gain in χ² that so many further unknowns exceed by chance with this probability. */
  public double threshold(int unknowns) {
    return unknowns == 0
        ? 0
        : thresholds.get(
            unknowns,
            () -> new ChiSquaredDistribution(unknowns).inverseCumulativeProbability(1 - level));
  }

  /** The same threshold for one estimate, as its distance from zero in standard errors. */
  public double standardErrors() {
    return Math.sqrt(threshold(1));
  }
}
