package org.phdmd.solvers.internal.ports;

import java.util.List;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.cascade.Signals;

/**
 * Takes from a free model whatever freedom the records do not need: offsets, initial states and
 * feedthrough. With a free feedthrough, held, straight and midpoint inputs fit alike, and so do
 * delays within a step; those show only without it.
 */
final class ConditionChoice {
  /** The χ² by which the midpoint rule must win, since measured data never come from it. */
  static final double NEVER_MEASURED = 25;

  /** That by which another sampling must beat the one that the input looks like. */
  private static final double UNEXPECTED = 9;

  /**
   * Where the residuals are no noise, an offset stands in for any slow misfit. It must then bring
   * the error to this share.
   */
  private static final double WORTH_IT = 0.8;

  /** The search for a delay ends at this share of a step, or after so many fits. */
  private static final double DELAY_TOLERANCE = 1e-4;

  private static final int MOST_DELAYS = 25;

  /** So many states may be mimicking a delay. */
  private static final int MIMICS = 4;

  private final PortProblem problem;
  private PortEstimate best;

  private ConditionChoice(PortProblem problem, PortEstimate rich) {
    this.problem = problem;
    best = rich;
  }

  /**
   * With {@code guessedDelay}, the delay is refined too, and that may leave the best of a lower
   * order.
   */
  static PortEstimate simplest(PortProblem problem, OrderScan scan, boolean guessedDelay) {
    ConditionChoice choice = new ConditionChoice(problem, scan.best());
    if (guessedDelay && PortProblem.isSmooth(problem.records())) {
      scan.found().headMap(scan.best().order(), false).descendingMap().values().stream()
          .limit(MIMICS)
          .forEach(choice::shed);
    }
    choice.chooseOffsets();
    choice.chooseFeedthrough(guessedDelay);
    choice.chooseStart();
    return choice.best;
  }

  /** From the same poles, and given up once it has no hope of that score. */
  static PortEstimate refit(PortEstimate from, Hypothesis hypothesis, Signals signals, double bar) {
    return Race.against(bar, List.of(start(from, hypothesis, signals)));
  }

  private static PortEstimate start(PortEstimate from, Hypothesis hypothesis, Signals signals) {
    return SimulationSearch.linear(
        PortEstimate.of(from.records(), hypothesis, from.cascade.with(new FreePorts(signals))));
  }

  private PortEstimate under(Hypothesis hypothesis, Signals signals, double bar) {
    return under(problem, best, hypothesis, signals, bar);
  }

  /** With the search only if the problem's method has one. */
  static PortEstimate under(
      PortProblem problem, PortEstimate from, Hypothesis hypothesis, Signals signals, double bar) {
    return problem.searches()
        ? refit(from, hypothesis, signals, bar)
        : start(from, hypothesis, signals);
  }

  private boolean isNoWorse(PortEstimate simpler, PortEstimate richer, int unknowns) {
    return richer.gainOver(simpler) <= OrderScan.chance(unknowns);
  }

  /** Under a smooth input, further states make up for a delay that is off. */
  private void shed(PortEstimate lower) {
    PortEstimate moved = withBestDelay(lower, lower.signals());
    best =
        isNoWorse(moved, best, (best.order() - lower.order()) * problem.perState()) ? moved : best;
  }

  private void chooseOffsets() {
    if (problem.conditions().offsets().isEmpty() && best.hypothesis().offsets()) {
      PortEstimate without =
          under(best.hypothesis().withOffsets(false), best.signals(), best.bar());
      if (isNoWorse(without, best, best.records().outputs.size())
          || (!best.residuals().areWhite()
              && best.typicalError() > WORTH_IT * without.typicalError())) {
        best = without;
      }
    }
  }

  private void chooseStart() {
    if (problem.conditions().start().isEmpty()) {
      PortEstimate resting =
          under(best.hypothesis().startingAtRest(true), best.signals(), best.bar());
      best = isNoWorse(resting, best, best.order() * best.records().runs.size()) ? resting : best;
    }
  }

  private void chooseFeedthrough(boolean guessedDelay) {
    boolean has = best.signals().feedthrough();
    if (problem.feedthrough().orElse(false)) {
      return;
    }
    boolean optional = problem.feedthrough().isEmpty();
    Signals without = best.signals().withFeedthrough(false);
    double bar = optional ? best.bar() : Double.POSITIVE_INFINITY;
    PortEstimate plain =
        guessedDelay
            ? withBestDelay(best, without)
            : under(best.hypothesis().withSampling(problem.samplings().get(0)), without, bar);
    for (Sampling sampling : problem.samplings()) {
      // Without feedthrough, no sampling gains more than the model with it has.
      if (sampling != problem.samplings().get(0) && (!has || merit(plain) < -UNEXPECTED)) {
        PortEstimate other =
            under(plain.hypothesis().withSampling(sampling), without, Math.min(bar, plain.bar()));
        plain = merit(other) > merit(plain) ? other : plain;
      }
    }
    best = !optional || isNoWorse(plain, best, without.inputs() * without.outputs()) ? plain : best;
  }

  private double merit(PortEstimate plain) {
    Sampling sampling = plain.hypothesis().sampling();
    return -best.gainOver(plain)
        - (sampling == problem.samplings().get(0)
            ? 0
            : sampling == Sampling.MIDPOINT ? NEVER_MEASURED : UNEXPECTED);
  }

  /**
   * Near the guess, by Brent's method with the poles as they are; a whole number of steps unless
   * that is clearly worse.
   */
  private PortEstimate withBestDelay(PortEstimate from, Signals signals) {
    double step = best.records().step;
    double guess = best.hypothesis().delay();
    double reach = PortProblem.isSmooth(best.records()) ? Math.max(step, guess / 2) : step;
    double delay =
        new BrentOptimizer(
                1e-9, DELAY_TOLERANCE * step, (round, before, now) -> round >= MOST_DELAYS)
            .optimize(
                new UnivariateObjectiveFunction(
                    trial ->
                        Math.pow(
                            start(from, best.hypothesis().withDelay(trial), signals).typicalError(),
                            2)),
                new SearchInterval(Math.max(0, guess - 1.25 * reach), guess + 0.75 * reach),
                GoalType.MINIMIZE,
                MaxEval.unlimited())
            .getPoint();
    PortEstimate found = refit(from, best.hypothesis().withDelay(delay), signals, best.bar());
    PortEstimate whole =
        start(found, best.hypothesis().withDelay(step * Math.rint(delay / step)), signals);
    return isNoWorse(whole, found, 1) ? whole : found;
  }
}
