package org.phdmd.solvers.internal.ports;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.selection.OrderPolicy;
import org.phdmd.solvers.internal.statistics.Significance;

/** Fits unconstrained models of rising order, until more states gain nothing. */
final class OrderScan {
  /** With white residuals, this many orders are tried beyond the best one. */
  private static final int FURTHER_ORDERS = 2;

  /** With residuals that are not white, this many orders are tried beyond the best one. */
  private static final int FURTHER_ORDERS_IF_COLOURED = 4;

  /** Another sampling is tried once an order halves the error, and brings it below this. */
  private static final double ACCURATE = 0.03;

  /** A model is far better than another if its error is at most this share of the other's. */
  private static final double FAR_BETTER = 0.6;

  /** A truncated model with less error than this is searched from, as it may become exact. */
  private static final double NEARLY_EXACT = 1e-6;

  /** From this order on, an order takes seconds, and a scan that only creeps is ended. */
  static final int CREEPING_FROM = 10;

  private final PortRecords records;
  private final FreePorts ports;
  private final List<SubspaceStarts> subspaces;

  private final NavigableMap<Integer, PortEstimate> found = new TreeMap<>();
  private final PortProblem problem;
  private final Lazy<Optional<Repetition>> repetition;

  /** The least error of the subspace method at an order. */
  private final Memo<Integer, Double> probes = new Memo<>();

  private Hypothesis hypothesis;
  private PortEstimate best;
  private boolean finished;

  /**
   * The share by which each further state must lower the error, even if the residuals are white.
   */
  private double leastGain;

  OrderScan(PortProblem problem, Hypothesis hypothesis) {
    this(problem, hypothesis, problem.richestPorts());
  }

  OrderScan(PortProblem problem, Hypothesis hypothesis, FreePorts ports) {
    this.problem = problem;
    this.hypothesis = hypothesis;
    records = problem.records();
    this.ports = ports;
    repetition =
        new Lazy<>(() -> problem.order().isEmpty() ? Repetition.of(records) : Optional.empty());
    subspaces =
        problem.searches()
            ? SubspaceStarts.all(records, hypothesis.delay())
            : List.of(new SubspaceStarts(records, hypothesis.delay(), 1, false));
    best = SimulatedEstimate.start(records, hypothesis, Cascade.empty(ports));
    found.put(0, best);
  }

  /** Whether a model gains on the best one only by matching the few sines of a periodic record. */
  private boolean onlyMatchesSines(PortEstimate larger) {
    return best.error() < Thresholds.LARGE_ERROR
        && !larger.residuals().areWhite()
        && !larger.isExact()
        && repetition.get().filter(own -> own.isMatchedByChance(larger)).isPresent();
  }

  /** Present if that has kept the order from rising. */
  private Optional<Repetition> limitingRepetition() {
    return found.tailMap(best.order(), false).values().stream()
            .anyMatch(larger -> problem.isClearlyBetter(larger, best) && onlyMatchesSines(larger))
        ? repetition.get()
        : Optional.empty();
  }

  /**
   * Residuals that are not white give each further state a little, so that the scan would run to
   * its limit. From some order on it therefore ends, unless the last states have gained clearly, or
   * the subspace method finds far more at the largest order.
   */
  private boolean creeps(int order, int largest) {
    if (order < CREEPING_FROM || best.residuals().areWhite()) {
      return false;
    }
    double earlier = found.floorEntry(order - FURTHER_ORDERS_IF_COLOURED).getValue().error();
    return best.error() > Thresholds.CLEAR_FALL * earlier
        && probes.get(
                largest,
                () ->
                    starts(largest).stream()
                        .mapToDouble(PortEstimate::error)
                        .min()
                        .orElse(Double.POSITIVE_INFINITY))
            > FAR_BETTER * best.error();
  }

  /** For a scan that only supplies starts, and whose residuals may look whiter than they are. */
  OrderScan roughly() {
    leastGain = Thresholds.GAIN_PER_STATE;
    return this;
  }

  /** Goes on from a model that was found on a part of the records. */
  void resume(Cascade start) {
    problem.progress().begin("fitting " + Words.count(start.order(), "state"));
    keep(Multistart.of(List.of(SimulatedEstimate.of(records, hypothesis, start.with(ports)))));
    best = found.lastEntry().getValue();
  }

  /** Tries all orders up to the least, and then higher ones up to the largest while they gain. */
  OrderScan run(int least, int largest) {
    grow(least, largest, leastGain > 0 ? FURTHER_ORDERS : FURTHER_ORDERS_IF_COLOURED);
    prune();
    tryHeld();
    finished = true;
    return this;
  }

  /**
   * The same, but the scan pauses early if its residuals are not white, since a noise model may
   * then take over. A later {@link #run} goes on as if it had not.
   */
  OrderScan begin(int least, int largest) {
    grow(least, largest, FURTHER_ORDERS);
    return best.residuals().areWhite() ? run(least, largest) : this;
  }

  /** Whether {@link #run} has been to its end. */
  boolean isFinished() {
    return finished;
  }

  private void grow(int least, int largest, int furtherIfColoured) {
    for (int order = found.lastKey();
        order < largest
            && !best.isExact()
            && (order < least || goesOn(order, largest, furtherIfColoured)); ) {
      order = Math.min(order < least ? least : largest, OrderPolicy.after(order));
      problem.progress().begin("choosing the order: trying " + Words.count(order, "state"));
      attempt(order).ifPresent(this::consider);
    }
  }

  private boolean goesOn(int order, int largest, int furtherIfColoured) {
    int further = best.residuals().areWhite() ? FURTHER_ORDERS : furtherIfColoured;
    return order < best.order() + further && !creeps(order, largest);
  }

  Scan result() {
    PortEstimate none = requireNonNull(found.get(0));
    boolean explains = problem.isClearlyBetter(best, none) || none.error() < Thresholds.NOISE_ALONE;
    return new Scan(problem, best, found.tailMap(1, true), explains, limitingRepetition());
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
          PortConditions.under(
              problem, next, hypothesis.withSampling(rival), ports.signals(), next.score());
      if (other.against(next).isSignificant(Significance.STRICT, 1)
          && other.error() < next.error() / 2) {
        hypothesis = other.hypothesis();
        kept = keep(other);
      }
    }
    best =
        best.order() == 0
                || (problem.isClearlyBetter(kept, best)
                    && !onlyMatchesSines(kept)
                    && (leastGain == 0
                        || kept.error()
                            < best.error() * (1 - leastGain * (kept.order() - best.order()))))
            ? kept
            : best;
  }

  /**
   * An input that looks smooth may still have been held, as by a digital generator. A feedthrough
   * nearly makes up for that, and a further fast pole does the rest.
   */
  private void tryHeld() {
    if (!problem.searches()
        || problem.samplings().size() == 1
        || hypothesis.sampling() != Sampling.CONTINUOUS
        || best.isExact()
        || !best.residuals().areWhite()) {
      return;
    }
    Hypothesis held = hypothesis.withSampling(Sampling.HELD);
    PortEstimate smooth = best;
    for (int order = smooth.order(); order >= Math.max(1, smooth.order() - 1); order--) {
      PortEstimate known = found.get(order);
      if (known != null && known.error() < smooth.error() / FAR_BETTER / FAR_BETTER) {
        PortEstimate other =
            PortConditions.under(problem, known, held, ports.signals(), best.scoreLimit());
        if (order == smooth.order()
            ? other.against(smooth).isSignificant(Significance.ORDINARY, 1)
            : !problem.isClearlyBetter(best, other)) {
          hypothesis = held;
          best = other;
          found.put(order, other);
        }
      }
    }
  }

  /** Truncates the best model, since a lower order may have been stuck in a local optimum. */
  private void prune() {
    for (int fewer = 1; problem.searches() && fewer <= 2 && best.order() > fewer; fewer++) {
      int order = best.order() - fewer;
      problem
          .progress()
          .begin("choosing the order: reducing " + best.order() + " states to " + order);
      double larger = best.error();
      double scoreLimit = best.scoreLimit();
      PortEstimate smaller =
          truncated(best, order, ports, 0)
              .map(cascade -> SimulatedEstimate.start(records, hypothesis, cascade))
              .filter(start -> start.error() < larger / FAR_BETTER || start.error() < NEARLY_EXACT)
              .map(start -> keep(Multistart.against(scoreLimit, List.of(start))))
              .orElse(found.get(order));
      if (smaller != null && !problem.isClearlyBetter(best, smaller)) {
        best = smaller;
        fewer = 0;
      }
    }
  }

  /**
   * The balanced truncation of a model; empty if it is unstable or loses states. Its modes are
   * weighed as if they decayed faster by the given rate.
   */
  static Optional<Cascade> truncated(PortEstimate larger, int order, FreePorts ports, double rate) {
    try {
      return Analysis.of(larger.cascade.whole().damped(rate))
          .balanced()
          .map(form -> form.truncated(order))
          .map(
              small ->
                  Analysis.of(small.damped(-rate)).balanced().isPresent()
                      ? small.damped(-rate)
                      : small)
          .map(small -> Cascade.of(small, ports))
          .filter(cascade -> cascade.order() == order);
    } catch (ComputationException unstable) {
      return Optional.empty();
    }
  }

  private List<PortEstimate> starts(int order) {
    List<PortEstimate> starts = new ArrayList<>();
    for (SubspaceStarts subspace : subspaces) {
      subspace
          .at(order, hypothesis.sampling(), ports)
          .ifPresent(cascade -> starts.add(SimulatedEstimate.start(records, hypothesis, cascade)));
    }
    return starts;
  }

  private Optional<PortEstimate> attempt(int order) {
    List<PortEstimate> starts = starts(order);
    if (!problem.searches()) {
      return starts.stream().findFirst().map(this::keep);
    }
    PortEstimate below = found.lowerEntry(order).getValue();
    PortEstimate grown = below;
    // A subspace start that is far better than the order below has found what was missing.
    if (starts.stream().noneMatch(start -> start.error() < FAR_BETTER * below.error())) {
      while (grown.order() < order) {
        grown = PoleAddition.byRealPole(grown);
      }
      starts.add(grown);
      // A weak resonance is too faint for the subspace, and two real poles do not find it.
      if (order == best.order() + 2 && best.order() > 0) {
        starts.add(PoleAddition.byPair(best));
      }
    }
    return Optional.of(keep(Multistart.of(starts)));
  }

  /** Stores a model unless its order has a better one, and returns the better of the two. */
  private PortEstimate keep(PortEstimate estimate) {

    return found.merge(
        estimate.order(), estimate, (old, fresh) -> fresh.score() < old.score() ? fresh : old);
  }
}
