package org.phdmd.solvers.internal.frequency;

import java.util.stream.IntStream;
import org.phdmd.core.numeric.Vectors;

/**
 * Fits poles to a response, inspects what they leave, and fits again without the outliers and with
 * less weight on what is noisy or drifts, until that finds nothing new.
 *
 * @param problem with the frequencies and weights that were kept
 * @param found by the inspection whose findings that problem has
 */
record Screening(SweepProblem problem, PassiveSweepFit fit, Inspection found) {
  private static final int MOST_REFITS = 3;

  /** A fit is repeated if a weight has changed by more than this factor. */
  private static final double CHANGE = 1.5;

  /** A costly fit is repeated only if outliers make this share of its squared errors. */
  static final double WORTH_A_COSTLY_FIT = 0.1;

  static Screening of(SweepProblem given) {
    PassiveSweepFit first = new PassiveSweepFit(given);
    Inspection found = given.inspect(first.freePoles());
    Screening now = new Screening(given, first, found);
    if (!SweepSearch.isCheap(
            given.target.thinned(PassiveSweepFit.MOST_FREQUENCIES), first.freePoles().size())
        && found.outlierShare() < WORTH_A_COSTLY_FIT) {
      return now;
    }
    double[] used = Vectors.of(given.target.size, k -> 1);
    for (int refit = 1; refit <= MOST_REFITS && differ(used, factors(given, found)); refit++) {
      double[] factors = factors(given, found);
      SweepProblem cleaned =
          given.on(
              given.target.reweighted(factors).where(k -> factors[k] > PointErrors.LEFT_OUT),
              ", with corrected weights" + (refit > 1 ? " (" + refit + ")" : ""));
      now = new Screening(cleaned, new PassiveSweepFit(cleaned), found);
      used = factors;
      found = given.inspect(now.fit.freePoles());
    }
    // Poles that were fitted without the faults give the better account of the same ones.
    return differ(used, factors(given, found)) ? now : new Screening(now.problem, now.fit, found);
  }

  private static double[] factors(SweepProblem problem, Inspection found) {
    double[] factors =
        Vectors.map(found.factors(), factor -> Math.max(factor, 2 * PointErrors.LEFT_OUT));
    for (int k = 0; k < factors.length; k++) {
      boolean dropped = found.outliers().get(k) && !problem.conditions.keepsOutliers();
      factors[k] = problem.isKept(k) || found.outliers().get(k) ? 1 : factors[k];
      factors[k] = dropped && !problem.isKept(k) ? PointErrors.LEFT_OUT : factors[k];
    }
    return factors;
  }

  private static boolean differ(double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .anyMatch(k -> Math.abs(Math.log(one[k] / other[k])) > Math.log(CHANGE));
  }
}
