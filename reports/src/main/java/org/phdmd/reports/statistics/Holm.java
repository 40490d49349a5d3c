package org.phdmd.reports.statistics;

import java.util.Comparator;
import java.util.stream.IntStream;

/** Holm's correction for several tests (1979), which holds however they depend on each other. */
public final class Holm {
  private Holm() {}

  /** Rejecting where these are at most α gives any false rejection with a chance of at most α. */
  public static double[] adjusted(double[] pValues) {
    double[] adjusted = new double[pValues.length];
    double least = 0;
    int left = pValues.length;
    for (int k :
        IntStream.range(0, left)
            .boxed()
            .sorted(Comparator.comparingDouble(each -> pValues[each]))
            .toList()) {
      least = Math.min(1, Math.max(least, left * pValues[k]));
      adjusted[k] = least;
      left--;
    }
    return adjusted;
  }
}
