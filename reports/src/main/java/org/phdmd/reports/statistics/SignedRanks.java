package org.phdmd.reports.statistics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;

/**
 * Wilcoxon's signed-rank test, two-sided. Zeros are dropped, and equal sizes share their mean rank.
 * The choice between the exact and the normal distribution is that of SciPy 1.15 and later.
 *
 * @param excess the sum of the ranks of the positive differences, less what chance would give
 */
public record SignedRanks(double pValue, double excess) {
  private static final int MOST_EXACT = 50;
  private static final int MOST_EXACT_WITH_TIES = 13;

  /** Sizes that differ by no more are equal but for round-off. */
  private static final double SAME = 1e-11;

  /** The differences may be infinite. */
  public static SignedRanks of(double[] differences) {
    List<Double> sorted =
        Arrays.stream(differences)
            .filter(each -> each != 0)
            .boxed()
            .sorted(Comparator.comparingDouble(Math::abs))
            .toList();
    int n = sorted.size();
    // Twice a mean rank is a whole number.
    int[] twiceRanks = new int[n];
    boolean tied = n < differences.length;
    for (int from = 0; from < n; ) {
      int to = from + 1;
      while (to < n && Math.abs(sorted.get(to)) <= Math.abs(sorted.get(from)) + SAME) {
        to++;
      }
      Arrays.fill(twiceRanks, from, to, from + to + 1);
      tied |= to > from + 1;
      from = to;
    }
    double excess =
        IntStream.range(0, n)
            .mapToDouble(k -> Math.signum(sorted.get(k)) * twiceRanks[k] / 4)
            .sum();
    if (excess == 0) {
      return new SignedRanks(1, 0);
    }
    double deviation =
        Math.sqrt(Arrays.stream(twiceRanks).mapToDouble(rank -> (double) rank * rank).sum()) / 4;
    return new SignedRanks(
        differences.length <= (tied ? MOST_EXACT_WITH_TIES : MOST_EXACT)
            ? Math.min(
                1, 2 * tail(twiceRanks, (int) Math.round(n * (n + 1) / 2.0 - 2 * Math.abs(excess))))
            : Erf.erfc(Math.abs(excess) / deviation / Math.sqrt(2)),
        excess);
  }

  /** The chance that a random subset of the ranks has at most that sum. */
  private static double tail(int[] ranks, int most) {
    double[] ways = new double[most + 1];
    ways[0] = 1;
    for (int rank : ranks) {
      for (int sum = most; sum >= rank; sum--) {
        ways[sum] += ways[sum - rank];
      }
    }
    return Math.scalb(Arrays.stream(ways).sum(), -ranks.length);
  }

  /**
   * The fewest differences that can give a p-value of at most that, which they do if all have one
   * sign.
   */
  public static int fewestFor(double pValue) {
    return (int) Math.ceil(Math.log(2 / pValue) / Math.log(2));
  }
}
