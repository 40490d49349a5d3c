package org.phdmd.solvers.internal.selection;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Chooses the conditions of an experiment by fitting a model under each hypothesis. The simpler or
 * more usual hypothesis stays unless the data clearly speak against it. Not for several threads.
 *
 * @param <M> the fitted models of one kind of data
 */
public abstract class ConditionPolicy<M> {
  /** For each condition that the data showed, how much better they are explained with it. */
  protected final Map<Condition, Comparison> evidence = new EnumMap<>(Condition.class);

  protected abstract Hypothesis hypothesis(M model);

  /** The best model under another hypothesis. The search may give up far behind the rival. */
  protected abstract M refit(M from, Hypothesis other, M rival);

  protected abstract Comparison compare(M simpler, M richer);

  /** The richer model if the data clearly show its condition, which has so many unknowns. */
  protected final M choose(M simpler, M richer, Condition condition, int unknowns) {
    Comparison found = compare(simpler, richer);
    if (!found.isClear(Significance.ORDINARY, unknowns)) {
      return simpler;
    }
    evidence.put(condition, found);
    return richer;
  }

  /** The simpler model unless it is significantly worse, for unknowns that do no harm if spare. */
  protected final M simplerUnlessWorse(M simpler, M richer, int unknowns) {
    return compare(simpler, richer).isSignificant(Significance.ORDINARY, unknowns)
        ? richer
        : simpler;
  }

  /** For a model that has an offset on each of so many signals. */
  protected final M chooseOffsets(M model, int signals) {
    return choose(
        refit(model, hypothesis(model).withOffsets(false), model),
        model,
        Condition.OFFSETS,
        signals);
  }

  /** For a model with a free initial state, which has so many unknowns in all records. */
  protected final M chooseStart(M model, int unknowns) {
    return simplerUnlessWorse(
        refit(model, hypothesis(model).startingAtRest(true), model), model, unknowns);
  }

  /** The model with its delay rounded to whole steps, unless that is significantly worse. */
  protected final M roundDelay(M model, double step) {
    Hypothesis own = hypothesis(model);
    return simplerUnlessWorse(
        refit(model, own.withDelay(step * Math.rint(own.delay() / step)), model), model, 1);
  }

  /**
   * Tries the other samplings in turn, for as long as the best so far leaves something to gain.
   * Measured data never come from the midpoint rule, so that must pass the strict test.
   */
  protected final M chooseSampling(M usual, List<Sampling> samplings, Predicate<M> leavesRoom) {
    M best = usual;
    double lead = 0;
    for (Sampling sampling : samplings) {
      if (sampling != hypothesis(usual).sampling() && leavesRoom.test(best)) {
        M other = refit(usual, hypothesis(usual).withSampling(sampling), best);
        Comparison found = compare(usual, other);
        Significance level =
            sampling == Sampling.MIDPOINT ? Significance.STRICT : Significance.ORDINARY;
        // The inflation differs between the samplings, so their gains are ranked without it.
        double margin = found.gain() * found.residuals().inflation() - level.threshold(1);
        if (found.isClear(level, 1) && margin > lead) {
          lead = margin;
          best = other;
          evidence.put(Condition.SAMPLING, found);
        }
      }
    }
    return best;
  }
}
