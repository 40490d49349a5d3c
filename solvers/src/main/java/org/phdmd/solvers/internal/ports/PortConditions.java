package org.phdmd.solvers.internal.ports;

import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.cascade.Signals;
import org.phdmd.solvers.internal.selection.ConditionPolicy;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Takes from an unconstrained model of the ports whatever freedom the records do not need: offsets,
 * initial states and feedthrough. With a free feedthrough, held, straight and midpoint inputs fit
 * alike, and so do delays within a step. Those are therefore chosen on a model without it.
 */
final class PortConditions extends ConditionPolicy<PortEstimate> {
  /** The search for a delay ends at this share of a step, or after the number of fits below. */
  private static final double DELAY_TOLERANCE = 1e-4;

  private static final int MOST_DELAYS = 25;

  /** Up to so many states may only be making up for an error in the delay. */
  private static final int MOST_SPARE_STATES = 4;

  private final PortProblem problem;

  /** The best model so far, from whose poles each refit starts. */
  private PortEstimate best;

  private PortConditions(PortProblem problem, PortEstimate rich) {
    this.problem = problem;
    best = rich;
  }

  /**
   * With {@code guessedDelay}, the delay is refined too, which may leave a model of lower order.
   */
  static PortEstimate simplest(PortProblem problem, Scan scan, boolean guessedDelay) {
    problem.progress().begin("choosing the offsets, sampling, feedthrough and start");
    return new PortConditions(problem, scan.best()).choose(scan, guessedDelay);
  }

  private PortEstimate choose(Scan scan, boolean guessedDelay) {
    PortRecords records = problem.records();
    if (guessedDelay && PortProblem.isSmooth(records)) {
      Collection<PortEstimate> lower =
          scan.found().headMap(best.order(), false).descendingMap().values();
      for (PortEstimate each : lower.stream().limit(MOST_SPARE_STATES).toList()) {
        best =
            simplerUnlessWorse(
                withBestDelay(each, each.signals()),
                best,
                (best.order() - each.order()) * problem.perState());
      }
    }
    if (problem.conditions().offsets().isEmpty() && best.hypothesis().offsets()) {
      best = chooseOffsets(best, records.outputs.size());
    }
    if (!problem.feedthrough().orElse(false)) {
      best = chooseFeedthrough(guessedDelay);
    }
    return problem.conditions().start().isEmpty()
        ? chooseStart(best, best.order() * records.runs.size())
        : best;
  }

  private PortEstimate chooseFeedthrough(boolean guessedDelay) {
    Signals without = best.signals().withFeedthrough(false);
    Hypothesis usual = best.hypothesis().withSampling(problem.samplings().get(0));
    // Without feedthrough, no sampling can gain more than the model with it has.
    PortEstimate first =
        guessedDelay
            ? withBestDelay(best, without)
            : under(problem, best, usual, without, scoreLimit(best));
    Predicate<PortEstimate> leavesRoom =
        leader ->
            !best.signals().feedthrough()
                || compare(leader, best).isSignificant(Significance.ORDINARY, 1);
    PortEstimate plain = chooseSampling(first, problem.samplings(), leavesRoom);
    return problem.feedthrough().isPresent()
        ? plain
        : simplerUnlessWorse(plain, best, without.inputs() * without.outputs());
  }

  /** The score at which a rival's search gives up. A forbidden feedthrough sets no limit. */
  private double scoreLimit(PortEstimate rival) {
    return rival.signals().feedthrough() && !problem.feedthrough().orElse(true)
        ? Double.POSITIVE_INFINITY
        : rival.scoreLimit();
  }

  @Override
  protected Hypothesis hypothesis(PortEstimate model) {
    return model.hypothesis();
  }

  @Override
  protected PortEstimate refit(PortEstimate from, Hypothesis other, PortEstimate rival) {
    if (other.delay() != from.hypothesis().delay()) {
      return withPolesOf(from, other, from.signals());
    }
    boolean sameSampling = other.sampling() == from.hypothesis().sampling();
    double scoreLimit =
        sameSampling ? rival.scoreLimit() : Math.min(scoreLimit(best), rival.scoreLimit());
    return under(problem, best, other, from.signals(), scoreLimit);
  }

  @Override
  protected Comparison compare(PortEstimate simpler, PortEstimate richer) {
    return richer.against(simpler);
  }

  /** A model refitted under a hypothesis. Its search, if any, gives up far above the limit. */
  static PortEstimate under(
      PortProblem problem,
      PortEstimate from,
      Hypothesis hypothesis,
      Signals signals,
      double scoreLimit) {
    PortEstimate start = withPolesOf(from, hypothesis, signals);
    return problem.searches() ? Multistart.against(scoreLimit, List.of(start)) : start;
  }

  private static PortEstimate withPolesOf(
      PortEstimate from, Hypothesis hypothesis, Signals signals) {
    return from.refitted(from.records(), hypothesis, from.cascade.with(new FreePorts(signals)));
  }

  /** The model with the best delay near the guess, by Brent's method with the poles fixed. */
  private PortEstimate withBestDelay(PortEstimate from, Signals signals) {
    double step = best.records().step;
    Hypothesis guess = best.hypothesis();
    double reach = PortProblem.isSmooth(best.records()) ? Math.max(step, guess.delay() / 2) : step;
    UnivariateFunction square =
        trial -> Math.pow(withPolesOf(from, guess.withDelay(trial), signals).typicalError(), 2);
    double delay =
        new BrentOptimizer(
                1e-9, DELAY_TOLERANCE * step, (round, before, now) -> round >= MOST_DELAYS)
            .optimize(
                new UnivariateObjectiveFunction(square),
                new SearchInterval(
                    Math.max(0, guess.delay() - 1.25 * reach), guess.delay() + 0.75 * reach),
                GoalType.MINIMIZE,
                MaxEval.unlimited())
            .getPoint();
    return roundDelay(
        under(problem, from, guess.withDelay(delay), signals, best.scoreLimit()), step);
  }
}
