package org.phdmd.solvers.internal.selection;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Chooses the order of a model. Further states must gain more than noise would give them. If the
 * residuals are not known to be white, each must also lower the error by a fixed share.
 *
 * @param unknownsPerState the unknowns that each state adds to the model
 * @param values the number of independent real values in the data
 */
public record OrderPolicy(int unknownsPerState, double values) {
  /** The order to try after one, in steps that grow with it. */
  public static int after(int order) {
    return order + (order < 12 ? 1 : 2 * (order / 10));
  }

  /** Whether a model with so many more states and unknowns than another is worth them. */
  public static boolean isWorth(Comparison larger, int states, int unknowns) {
    return larger.isSignificant(Significance.ORDINARY, unknowns)
        && (larger.residuals().areWhite()
            || larger.after() < larger.before() * (1 - Thresholds.GAIN_PER_STATE * states));
  }

  /** The fall in the logarithm of the error that one state must bring. */
  public double price() {
    return Math.max(Thresholds.GAIN_PER_STATE, chance(1));
  }

  /** The fall in the logarithm of the error that so many states may get from noise. */
  private double chance(int states) {
    return Significance.ORDINARY.threshold(states * unknownsPerState) / (2 * values);
  }

  /** The same rule for models of which only the relative error is known. The lower score wins. */
  public double score(int order, double error) {
    double level = Math.log(Math.hypot(error, Thresholds.EXACT) / Thresholds.ACCURATE);
    double slope = -Math.log(Thresholds.GAIN_PER_DOUBLING) / Math.log(2);
    // The price of state n is slope/n, but at most the usual price, and at least what noise gives.
    double first = slope / price();
    double last = Math.max(first, slope / chance(1));
    double cost =
        price() * Math.min(order, first)
            + slope * Math.log(Math.max(first, Math.min(order, last)) / first)
            + chance(1) * Math.max(0, order - last);
    return cost + price() * Math.min(0, level) / Math.log(2) + Math.max(0, level);
  }

  /** The smallest order whose error on held-out data is not significantly above the least. */
  public int byPrediction(NavigableMap<Integer, Double> errors) {
    int best = Collections.min(errors.entrySet(), Map.Entry.comparingByValue()).getKey();
    double least = Collections.min(errors.values());
    return errors.headMap(best).entrySet().stream()
        .filter(each -> Math.log(each.getValue() / least) <= chance(best - each.getKey()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(best);
  }
}
