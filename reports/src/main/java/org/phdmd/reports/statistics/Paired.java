package org.phdmd.reports.statistics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.numeric.Vectors;

/**
 * One solver's errors against another's on the same draws.
 *
 * @param failures the draws in which only the first has no finite error
 * @param otherFailures those in which only the other has none
 * @param ratio the geometric mean of the first's error over the other's, where both are finite; NaN
 *     if they never are
 * @param spread the 95% interval is from ratio / spread to ratio · spread, by Student's t on the
 *     logarithms; NaN for fewer than two such draws
 */
public record Paired(
    int draws, int failures, int otherFailures, double ratio, double spread, SignedRanks test) {
  private static final Memo<Integer, Double> QUANTILES = new Memo<>();

  /**
   * From the logarithm of the ratio in each draw. It is infinite where one of the two failed, and
   * NaN where both did, which is a tie.
   */
  public static Paired of(double[] logRatios) {
    double[] finite = Arrays.stream(logRatios).filter(Double::isFinite).toArray();
    int n = finite.length;
    double mean = Arrays.stream(finite).average().orElse(Double.NaN);
    double squares = Arrays.stream(finite).map(each -> (each - mean) * (each - mean)).sum();
    return new Paired(
        logRatios.length,
        (int) Arrays.stream(logRatios).filter(each -> each == Double.POSITIVE_INFINITY).count(),
        (int) Arrays.stream(logRatios).filter(each -> each == Double.NEGATIVE_INFINITY).count(),
        Math.exp(mean),
        n < 2
            ? Double.NaN
            : Math.exp(
                QUANTILES.get(n, () -> new TDistribution(n - 1).inverseCumulativeProbability(0.975))
                    * Math.sqrt(squares / (n - 1) / n)),
        SignedRanks.of(Vectors.map(logRatios, each -> Double.isNaN(each) ? 0 : each)));
  }

  public boolean isTestable() {
    return draws > 1;
  }

  /** Whether one of the two failed where the other did not. */
  public boolean hasFailures() {
    return failures + otherFailures > 0;
  }

  /**
   * The ratio with a failure as an infinite error: infinite or 0 if one of the two has failures,
   * and NaN if both have.
   */
  public double ratioWithFailures() {
    return !hasFailures()
        ? ratio
        : otherFailures == 0 ? Double.POSITIVE_INFINITY : failures == 0 ? 0 : Double.NaN;
  }

  /** The p-values of those that can be tested, corrected together. */
  public static Map<Paired, Double> adjusted(Stream<Paired> family) {
    List<Paired> tested = family.filter(Paired::isTestable).toList();
    double[] values =
        Holm.adjusted(tested.stream().mapToDouble(each -> each.test.pValue()).toArray());
    // Holm's method gives equal p-values the same correction, so equal pairs may share an entry.
    Map<Paired, Double> adjusted = new HashMap<>();
    IntStream.range(0, values.length).forEach(k -> adjusted.put(tested.get(k), values[k]));
    return adjusted;
  }
}
