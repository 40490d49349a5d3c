package org.phdmd.solvers.internal.frequency;

import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.Set;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.selection.OrderPolicy;

/**
 * The {@link OrderPolicy} for the weighted errors of fits to a frequency response.
 *
 * @param least the error that no model of the kind gets below, which comes on top of each error
 */
record OrderScores(WeightedResponse target, double least) {
  /** The score of a model with so many states and that error. The lower score wins. */
  double score(int states, double error) {
    return new OrderPolicy(2 * target.m, target.count())
        .score(states, Math.hypot(error, least) / target.scale());
  }

  boolean isAccurate(double error) {
    return error <= Thresholds.ACCURATE * target.scale();
  }

  boolean isExact(double error) {
    return error <= Thresholds.EXACT * target.scale();
  }

  /** The first order that meets the tolerance, or else the one with the best score. */
  int choose(NavigableMap<Integer, Double> errors, OptionalDouble tolerance) {
    Set<Map.Entry<Integer, Double>> all = errors.tailMap(1, true).entrySet();
    return all.stream()
        .filter(each -> Math.hypot(each.getValue(), least) <= tolerance.orElse(-1))
        .findFirst()
        .or(() -> Best.of(all, each -> score(each.getKey(), each.getValue())))
        .map(Map.Entry::getKey)
        .orElse(1);
  }
}
