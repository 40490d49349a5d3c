package org.phdmd.solvers.internal.frequency;

import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Finds noise that does not fall with the response. Relative weights make such a floor dominate at
 * an antiresonance, where poles would then fit it.
 */
final class NoiseFloor {
  /**
   * The variance of the floor is tried at this many shares of the typical one, between the two
   * below.
   */
  private static final int TRIALS = 25;

  private static final double LEAST_SHARE = 1e-6;
  private static final double MOST_SHARE = 1e2;

  /**
   * The errors are taken to have Student's distribution with so many degrees of freedom, so that
   * outliers count little.
   */
  private static final double FREEDOM = 4;

  private NoiseFloor() {}

  /**
   * The factors on relative weights that make the noise even; all 1 unless the errors show a floor.
   */
  static double[] factors(WeightedResponse target, PointErrors errors) {
    double[] even = Vectors.of(target.size, k -> 1);
    double[] best = even;
    double least = deviance(errors, even) - Significance.STRICT.threshold(2);
    // The floor is flat in what was measured: the response, its integral or its derivative.
    for (int power = -1; power <= 1; power++) {
      int own = power;
      double[] floor =
          Vectors.of(
              target.size,
              k ->
                  target.weights[k]
                      * Math.pow(Math.max(target.lowest(), target.frequencies[k]), own));
      double typical = PointErrors.median(floor);
      for (double share : Vectors.logarithmic(LEAST_SHARE, MOST_SHARE, TRIALS)) {
        double[] factors =
            Vectors.map(
                floor, size -> Math.sqrt((1 + share) / (1 + share * Math.pow(size / typical, 2))));
        double deviance = deviance(errors, factors);
        if (deviance < least) {
          least = deviance;
          best = factors;
        }
      }
    }
    return errors.times(best).areWhite()
            && Vectors.maxAbs(errors.norms) > Thresholds.NOISE_FREE * target.scale()
        ? best
        : even;
  }

  /** −2·log of the likelihood, up to a constant. */
  private static double deviance(PointErrors errors, double[] factors) {
    double values = 2.0 * errors.entries.columns();
    double[] scaled = Vectors.of(factors.length, k -> factors[k] * errors.norms[k]);
    double level = Math.max(Double.MIN_NORMAL, PointErrors.median(scaled));
    double sum = 0;
    for (int k = 0; k < factors.length; k++) {
      sum +=
          2 * values * Math.log(level / factors[k])
              + (FREEDOM + values) * Math.log1p(Math.pow(scaled[k] / level, 2) * values / FREEDOM);
    }
    return sum;
  }
}
