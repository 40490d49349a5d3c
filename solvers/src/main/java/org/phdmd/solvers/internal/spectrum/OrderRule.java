package org.phdmd.solvers.internal.spectrum;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * Which order is worth its states.
 *
 * @param least the error that no model of the kind gets below, and that comes on top of the others
 */
record OrderRule(Target target, double least) {
  /**
   * A state must lower the error by this share, or by what the Bayesian information criterion
   * demands if that is more.
   */
  private static final double WORTH_A_STATE = 0.01;

  /**
   * Below this relative error, a state must halve it. Simulated data would otherwise have no end of
   * states.
   */
  private static final double ACCURATE = 1e-6;

  /** Below this it is round-off. */
  private static final double EXACT = 1e-12;

  /** The less the better. */
  double score(int states, double error) {
    double price = Math.max(WORTH_A_STATE, target.m * Math.log(target.count()) / target.count());
    double level =
        Math.log(Math.hypot(Math.hypot(error, least) / target.scale(), EXACT) / ACCURATE);
    return price * states + (level > 0 ? level : level * price / Math.log(2));
  }

  /** Whether an error is so small that a further state would have to halve it. */
  boolean isAccurate(double error) {
    return error <= ACCURATE * target.scale();
  }

  boolean isExact(double error) {
    return error <= EXACT * target.scale();
  }

  /**
   * The best among errors by their orders, from order 1 on. With a tolerance, it is the first that
   * meets that, if one does.
   */
  int choose(NavigableMap<Integer, Double> errors, OptionalDouble tolerance) {
    Set<Map.Entry<Integer, Double>> all = errors.tailMap(1, true).entrySet();
    return all.stream()
        .filter(each -> Math.hypot(each.getValue(), least) <= tolerance.orElse(-1))
        .findFirst()
        .or(
            () ->
                all.stream()
                    .min(Comparator.comparingDouble(each -> score(each.getKey(), each.getValue()))))
        .map(Map.Entry::getKey)
        .orElse(1);
  }

  /** The count of poles or states to try after one, in steps that grow with it. */
  static int after(int count) {
    return count + (count < 12 ? 1 : 2 * (count / 10));
  }
}
