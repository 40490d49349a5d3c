package org.phdmd.solvers.internal.ports;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.FreePorts;

/**
 * The most likely free model of one order after another, until more states gain nothing. Not for
 * several threads.
 */
final class OrderScan {
  /**
   * So many orders are tried beyond the best, where it leaves white noise and where it does not.
   */
  private static final int PATIENCE = 2;

  private static final int LONG_PATIENCE = 4;

  /** From this order on, only every second is tried at first. */
  private static final int EVERY_SECOND = 14;

  /**
   * Where the residuals are no noise, χ² is no measure, and each state must also take this share of
   * the error.
   */
  private static final double WORTH_A_STATE = 0.015;

  /**
   * Another sampling is tried at an order that at least halves the error, and leaves less than
   * this.
   */
  private static final double ACCURATE = 0.03;

  /** What the freedom to pick a pole gains by chance, in χ², for each of the first two states. */
  private static final double PICKING = 4;

  /** What leaves more than this of the outputs has explained nothing. */
  private static final double ALL_NOISE = 0.97;

  /** An error that is this share of another is far ahead of it. */
  private static final double FAR_AHEAD = 0.6;

  /** A truncation with less error than this may yet become exact. */
  private static final double NEARLY_EXACT = 1e-6;

  private final PortRecords records;
  private final FreePorts ports;
  private final List<SubspaceStarts> subspaces;

  private final NavigableMap<Integer, PortEstimate> found = new TreeMap<>();
  private final PortProblem problem;
  private Hypothesis hypothesis;
  private PortEstimate best;

  OrderScan(PortProblem problem, Hypothesis hypothesis) {
    this.problem = problem;
    this.hypothesis = hypothesis;
    records = problem.records();
    ports = problem.richestPorts();
    subspaces =
        problem.searches()
            ? SubspaceStarts.all(records, hypothesis.delay())
            : List.of(new SubspaceStarts(records, hypothesis.delay(), 1, false));
    best = SimulationSearch.linear(PortEstimate.of(records, hypothesis, Cascade.empty(ports)));
    found.put(0, best);
  }

  /** More than so many further unknowns gain by chance, about once in a thousand times. */
  static double chance(int unknowns) {
    return unknowns + 3 * Math.sqrt(2.0 * unknowns) + 4;
  }

  private boolean isClearlyBetter(PortEstimate larger, PortEstimate smaller) {
    int states = larger.order() - smaller.order();
    return larger.gainOver(smaller)
            > chance(states * problem.perState()) + PICKING * Math.min(2, states)
        && (larger.residuals().areWhite()
            || larger.typicalError() < smaller.typicalError() * (1 - WORTH_A_STATE * states));
  }

  /** Goes on from a model that was found on a part of the records. */
  void resume(Cascade start) {
    keep(Race.of(List.of(PortEstimate.of(records, hypothesis, start.with(ports)))));
    best = found.lastEntry().getValue();
  }

  /** Up to the largest order at most, and beyond the least whatever that gains. */
  OrderScan run(int least, int largest) {
    for (int order = found.lastKey();
        order < largest
            && !best.isExact()
            && (order < least
                || order
                    < best.order() + (best.residuals().areWhite() ? PATIENCE : LONG_PATIENCE)); ) {
      order = Math.min(order < least ? least : largest, order + (order < EVERY_SECOND ? 1 : 2));
      attempt(order).ifPresent(this::consider);
    }
    prune();
    return this;
  }

  /** The model of the order that the records carry. */
  PortEstimate best() {
    return best;
  }

  private void consider(PortEstimate next) {
    PortEstimate kept = next;
    // With a free feedthrough, the other samplings fit as the midpoint rule does.
    if (next.error() < ACCURATE
        && next.error() < best.error() / 2
        && !next.isExact()
        && problem.searches()
        && problem.samplings().size() > 1
        && problem.samplings().get(0) == Sampling.CONTINUOUS) {
      Sampling rival =
          hypothesis.sampling() == Sampling.CONTINUOUS ? Sampling.MIDPOINT : Sampling.CONTINUOUS;
      PortEstimate other =
          ConditionChoice.refit(
              next, hypothesis.withSampling(rival), ports.signals(), next.score());
      if (other.gainOver(next) > ConditionChoice.NEVER_MEASURED
          && other.error() < next.error() / 2) {
        hypothesis = other.hypothesis();
        kept = keep(other);
      }
    }
    best = best.order() == 0 || isClearlyBetter(kept, best) ? kept : best;
  }

  /** An order below the best may have been stuck where the best has the way out. */
  private void prune() {
    for (int fewer = 1; problem.searches() && fewer <= 2 && best.order() > fewer; fewer++) {
      int order = best.order() - fewer;
      double larger = best.error();
      double bar = best.bar();
      PortEstimate smaller =
          truncated(best, order)
              .filter(start -> start.error() < larger / FAR_AHEAD || start.error() < NEARLY_EXACT)
              .map(start -> keep(Race.against(bar, List.of(start))))
              .orElse(found.get(order));
      if (smaller != null && !isClearlyBetter(best, smaller)) {
        best = smaller;
        fewer = 0;
      }
    }
  }

  /** Empty where that is sure to be far worse. */
  private Optional<PortEstimate> truncated(PortEstimate larger, int order) {
    try {
      return Analysis.of(larger.cascade.whole())
          .balanced()
          .map(form -> Cascade.of(form.truncated(order), ports))
          .filter(cascade -> cascade.order() == order)
          .map(cascade -> SimulationSearch.linear(PortEstimate.of(records, hypothesis, cascade)));
    } catch (ComputationException unstable) {
      return Optional.empty();
    }
  }

  private Optional<PortEstimate> attempt(int order) {
    List<PortEstimate> starts = new ArrayList<>();
    for (SubspaceStarts subspace : subspaces) {
      subspace
          .at(order, hypothesis.sampling(), ports)
          .ifPresent(
              cascade ->
                  starts.add(
                      SimulationSearch.linear(PortEstimate.of(records, hypothesis, cascade))));
    }
    if (!problem.searches()) {
      return starts.stream().findFirst().map(this::keep);
    }
    PortEstimate below = found.lowerEntry(order).getValue();
    PortEstimate grown = below;
    // A subspace start that is far ahead of the order below has found what was missing.
    if (starts.stream().noneMatch(start -> start.error() < FAR_AHEAD * below.error())) {
      while (grown.order() < order) {
        grown = Growth.byRealPole(grown);
      }
      starts.add(grown);
      // A weak resonance is too faint for the subspace, and two real poles do not find it.
      if (order == best.order() + 2 && best.order() > 0) {
        starts.add(Growth.byPair(best));
      }
    }
    return Optional.of(keep(Race.of(starts)));
  }

  /** Returns the better of that and what its order had. */
  private PortEstimate keep(PortEstimate estimate) {

    return found.merge(
        estimate.order(), estimate, (old, fresh) -> fresh.score() < old.score() ? fresh : old);
  }

  /** Whether the best model explains more of the records than chance would. */
  boolean explainsAnything() {
    PortEstimate none = requireNonNull(found.get(0));
    return isClearlyBetter(best, none) || none.error() < ALL_NOISE;
  }

  /** The best that was found at each order from 1. */
  NavigableMap<Integer, PortEstimate> found() {
    return found.tailMap(1, true);
  }
}
