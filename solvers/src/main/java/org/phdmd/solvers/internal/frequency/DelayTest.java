package org.phdmd.solvers.internal.frequency;

import java.util.Comparator;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Thresholds;

/**
 * Looks for a delay without which a passive model fits. A reference plane that was moved past the
 * device advances the data, which no causal model follows, and a sensor that lags makes a port look
 * active.
 */
final class DelayTest {
  private static final int MOST_FREQUENCIES = 120;
  private static final int MOST_POLES = 24;

  /** The delays that are tried turn the highest frequency by at least this many radians. */
  private static final double LEAST_TURN = 0.1;

  /** They turn the band by at most this many radians more than the data run backwards. */
  private static final double MOST_TURN = 6;

  /**
   * The delays that are fitted differ by this factor, and those whose activity is compared by the
   * next.
   */
  private static final double STEP = 2;

  private static final double FINE_STEP = 1.1;
  private static final int MOST_REFINEMENTS = 20;

  private final WeightedResponse target;
  private final OrderScores scores;

  /** The best poles under a delay, which is in the target's unit of time. */
  private record Trial(double delay, PoleRelocation poles, double score) {}

  private DelayTest(WeightedResponse all) {
    target = all.thinned(MOST_FREQUENCIES);
    scores = new OrderScores(target, 0);
  }

  /**
   * The delay in seconds under which the fewest poles fit best. Scattering parameters are only
   * tested for an advance.
   */
  static double best(WeightedResponse all) {
    return new DelayTest(all).search() / all.rate;
  }

  private double search() {
    Winding backwards =
        Winding.of(target.frequencies, WeightedResponse.byEntries(target.conjugate().values));
    double most = (MOST_TURN + Math.PI * backwards.halfTurns()) / (1 - target.frequencies[0]);
    Trial best =
        (target.scattering
                ? sizes(most, STEP).map(size -> -size)
                : DoubleStream.of(leastActive(most)))
            .mapToObj(this::grown)
            .min(Comparator.comparingDouble(Trial::score))
            .orElseThrow();
    // Each further pole makes up for some error in the delay, so the right one shows in the fewest.
    for (int count = best.poles.count(), worse = 0; count > 0 && worse < 2; count--) {
      Trial other = refined(best.delay, count);
      worse = other.score < best.score ? 0 : worse + 1;
      best = other.score < best.score ? other : best;
    }
    return best.delay;
  }

  private static DoubleStream sizes(double most, double step) {
    return DoubleStream.iterate(most, size -> size > LEAST_TURN, size -> size / step);
  }

  /**
   * A delay of either sign makes an impedance active, so there the one that leaves the least
   * activity is near.
   */
  private double leastActive(double most) {
    ToDoubleFunction<Double> activity = delay -> without(delay).distance(without(delay).passive());
    return Best.of(
            sizes(most, FINE_STEP).flatMap(size -> DoubleStream.of(size, -size)).boxed().toList(),
            activity)
        .orElseThrow();
  }

  private WeightedResponse without(double delay) {
    return target.with(target.data.withoutDelay(delay / target.rate));
  }

  private Trial trial(double delay, PoleRelocation poles) {
    return new Trial(delay, poles, scores.score(target.m * poles.count(), poles.error()));
  }

  private Trial grown(double delay) {
    PoleRelocation poles = new PoleRelocation(without(delay));
    Trial best = trial(delay, poles);
    while (poles.count() < Math.min(MOST_POLES, target.distinct() / 2)
        && (poles.count() < best.poles.count() + 4
            || poles.error() > Thresholds.POOR * target.scale())) {
      poles = poles.grownTo(poles.count() + 2);
      best = trial(delay, poles).score < best.score ? trial(delay, poles) : best;
    }
    return best;
  }

  private Trial refined(double near, int count) {
    DoubleFunction<Trial> at =
        delay -> trial(delay, new PoleRelocation(without(delay)).grownTo(count));
    double delay =
        new BrentOptimizer(1e-4, Vectors.EPSILON, (round, before, now) -> round >= MOST_REFINEMENTS)
            .optimize(
                new UnivariateObjectiveFunction(each -> at.apply(each).score),
                new SearchInterval(
                    Math.min(near / STEP, near * STEP), Math.max(near / STEP, near * STEP), near),
                GoalType.MINIMIZE,
                MaxEval.unlimited())
            .getPoint();
    return at.apply(delay);
  }
}
