package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.selection.OrderPolicy;

/**
 * Vector fits with more and more poles, until further ones gain nothing, and the best unconstrained
 * model that they give of each order. Not for several threads.
 */
final class VectorFits {
  /**
   * The most states that the automatic choice tries, unless a delay needs more. They take some 20
   * seconds.
   */
  static final int LARGEST_OPEN_ORDER = 700;

  /** The most states that a user may ask for. */
  static final int LARGEST_ORDER = 1000;

  /** Poles are added until there are this many times the best count, plus the number below. */
  private static final double PATIENCE = 1.4;

  private static final int FURTHER = 4;

  /** While the relative error is above this, more poles are tried whatever the last gained. */
  private static final double UNCONVERGED_ERROR = 0.2;

  /** A delay gets this many times the poles that its turns ask for. */
  static final double SPARE = 1.15;

  /** The poles are spread anew for a delay that needs at least this many. */
  private static final int LONG_DELAY = 24;

  /** From this many poles on, each fit has {@link #PATIENCE} times those of the last. */
  private static final int MANY_POLES = 80;

  /** Such a fit counts as better if it lowers the score by this, which is a share of the error. */
  private static final double GAIN_OF_MANY_POLES = 0.05;

  /**
   * Polishing ends at this sum of states² × (frequencies + states) over its pairs of steps: a few
   * seconds.
   */
  private static final double POLISHING_BUDGET = 3.5e9;

  private static final int POLISHING_STEPS = 3;

  /** Below this cost, a round goes on until it has settled, for up to the pairs of steps below. */
  private static final double CHEAP_STEP = 2e6;

  private static final int STEPS_IF_CHEAP = 20;

  /**
   * The Loewner matrix that suggests an order has this many rows for each state, or the number
   * below.
   */
  private static final int ROWS_PER_STATE = 6;

  private static final int FEWEST_ROWS = 240;

  /** Each round of polishing has at most this share of the states of the last. */
  private static final double FEWER = 0.94;

  /** The most states that were to be tried. */
  final int largest;

  private final SweepProblem problem;
  private final OrderScores rule;
  private final WeightedResponse target;
  private final List<Pruning> fits = new ArrayList<>();

  /** The least error that was found for each number of states. */
  final NavigableMap<Integer, Double> errors = new TreeMap<>();

  /** With {@code whole}, no residue is cut to a lower rank, as in the usual method. */
  VectorFits(SweepProblem problem, OrderScores rule, boolean whole) {
    OptionalInt order = problem.order;
    OptionalDouble tolerance = problem.options.tolerance();
    target = rule.target();
    this.problem = problem;
    this.rule = rule;
    largest = order.orElseGet(problem::largestOpenOrder);
    int most =
        Math.min(
            target.distinct() - 1,
            whole ? Math.max(1, largest / target.m) : largest + (order.isPresent() ? 2 : 0));
    PoleRelocation poles = new PoleRelocation(target);
    double best = Double.POSITIVE_INFINITY;
    int bestCount = 0;
    int delayTried = 0;
    // Data that turn the wrong way would take any number of poles.
    boolean causal = !target.turnsAnticlockwise();

    int needed = target.scattering ? forDelay(poles) : 0;
    while ((poles.count() < most && !rule.isExact(poles.error())) || fits.isEmpty()) {
      int count = poles.count();
      int usual =
          count < MANY_POLES ? OrderPolicy.after(count) : 2 * (int) Math.ceil(PATIENCE * count / 2);
      int next = Math.min(most, Math.max(usual, needed));
      next = count < largest && next > largest ? largest : next;
      problem.progress.begin("choosing the order: trying " + Words.count(next, "pole"));
      poles = needed > 0 ? poles.from(poles.winding().poles(next)) : poles.grownTo(next);
      delayTried = Math.max(delayTried, needed);
      Pruning fit =
          add(Pruning.of(poles, target, whole ? Integer.MAX_VALUE : 2 * largest + FURTHER, whole));
      if (!whole && order.isEmpty()) {
        SweepMemory.requirePassive(target.data, rule.choose(errors, tolerance));
      }
      double score =
          fit.errors().entrySet().stream()
              .mapToDouble(each -> rule.score(each.getKey(), each.getValue()))
              .min()
              .orElseThrow();
      double enough =
          poles.count() < MANY_POLES ? rule.score(1, 0) - rule.score(0, 0) : GAIN_OF_MANY_POLES;
      boolean unconverged = poles.error() > UNCONVERGED_ERROR * target.scale();
      bestCount = score < best - enough || (unconverged && causal) ? poles.count() : bestCount;
      best = Math.min(best, score);
      needed = forDelay(poles);
      needed =
          needed > SPARE * SPARE * Math.max(poles.count(), delayTried) && matters(poles.error())
              ? needed
              : 0;
      // Once the poles fit far better than the most states can, more of them are of no use.
      boolean limited =
          !whole
              && poles.count() >= MANY_POLES
              && poles.error() < Thresholds.HALVED * errors.lastEntry().getValue();
      boolean hopeless = unconverged && !causal && 2 * poles.count() >= MANY_POLES;
      boolean levelled =
          limited
              || hopeless
              || (needed == 0
                  && poles.count()
                      >= PATIENCE * bestCount + (bestCount < MANY_POLES ? FURTHER : 0));
      if (order.isPresent()
          ? levelled
              && !whole
              && errors.lastKey() >= largest - 1
              && poles.count() * target.m >= largest + 2
          : tolerance.isPresent()
              ? limited
                  || poles.count() >= PATIENCE * bestCount * 2 + FURTHER
                  || Math.hypot(poles.error(), rule.least()) <= tolerance.getAsDouble() / 2
              : levelled) {
        break;
      }
    }
  }

  private Pruning add(Pruning fit) {
    fits.add(fit);
    fit.errors()
        .headMap(largest, true)
        .forEach((states, error) -> errors.merge(states, error, Math::min));
    return fit;
  }

  /** The poles for the delay in what a fit leaves; 0 unless it is long. */
  private static int forDelay(PoleRelocation fit) {
    int halfTurns = fit.winding().halfTurns();
    return halfTurns < LONG_DELAY ? 0 : 2 * (int) (SPARE * halfTurns / 2) + FURTHER;
  }

  /** Whether a model could gain by removing such an error. */
  private boolean matters(double error) {
    return error > rule.least() && !rule.isAccurate(error);
  }

  /** The order that was given, or else the best so far. */
  int order() {
    return problem.order.orElseGet(() -> rule.choose(errors, problem.options.tolerance()));
  }

  /** The modes of the best model so far. */
  List<Mode> modes() {
    int order = Math.min(order(), rule.choose(errors, problem.options.tolerance()));
    return leading(order).findFirst().map(fit -> fit.modes(order)).orElse(List.of());
  }

  /**
   * Looks for models of several ports whose terms have poles of their own, and so need fewer
   * states. The best model is polished and pruned in turn, for as long as that gains.
   */
  void polish() {
    // Polishing spends surplus states on what lies beyond the band, which passivity then has to
    // undo.
    boolean surplus =
        problem.order.isPresent() && rule.choose(errors, OptionalDouble.empty()) < FEWER * order();
    if (target.m == 1 || target.entryFactors.isPresent() || surplus) {
      return;
    }
    if (order() < MANY_POLES) {
      problem.progress.begin("choosing the order: looking for the rank of the data");
      int frequencies = Math.max(FEWEST_ROWS, ROWS_PER_STATE * order()) / target.m;
      for (List<Mode> modes :
          new LoewnerPencil(target.thinned(Math.max(2, frequencies))).likelyModes(order())) {
        boolean rough = matters(add(new Pruning(modes, target)).errors().lastEntry().getValue());
        if (rough) {
          add(
              new Pruning(
                  new Polishing()
                      .of(
                          modes,
                          target,
                          (double) target.size * order() * order() < CHEAP_STEP
                              ? STEPS_IF_CHEAP
                              : POLISHING_STEPS),
                  target));
        }
      }
    }
    Polishing polishing = new Polishing();
    int order = order();
    double budget = POLISHING_BUDGET;
    for (int worse = 0; order > 0 && worse < (order < MANY_POLES ? 2 : 1); ) {
      int states = order;
      double cost = (double) order * order * (target.size + order);
      int steps =
          (int) Math.min(cost < CHEAP_STEP ? STEPS_IF_CHEAP : POLISHING_STEPS, budget / cost);
      List<Mode> modes = leading(order).findFirst().map(fit -> fit.modes(states)).orElse(List.of());
      if (steps == 0 || modes.isEmpty() || !matters(errorAt(order))) {
        break;
      }
      budget -= steps * cost;
      problem.progress.begin(
          "choosing the order: moving the poles of " + Words.count(order, "state"));
      add(new Pruning(polishing.of(modes, target, steps), target));
      worse = problem.order.isPresent() ? 2 : order() > order ? worse + 1 : 0;
      order = Math.min(order(), Math.min(order - 2, (int) (FEWER * order)));
    }
  }

  private double errorAt(int order) {
    return errors.floorKey(order) == null
        ? Double.POSITIVE_INFINITY
        : errors.floorEntry(order).getValue();
  }

  /** The fits by their error at an order. */
  private Stream<Pruning> leading(int order) {
    ToDoubleFunction<Pruning> error =
        fit ->
            fit.errors().floorKey(order) == null
                ? Double.POSITIVE_INFINITY
                : fit.errors().floorEntry(order).getValue();
    return fits.stream()
        .filter(fit -> !fit.modes(order).isEmpty() || order == 1)
        .sorted(Comparator.comparingDouble(error));
  }

  /** The best few models of that order from different poles. Exact ones may have fewer states. */
  List<ModalFit> best(int order, int count) {
    return leading(order)
        .limit(count)
        .map(fit -> filled(ModalFit.of(fit.modes(order), target, errorAt(order)), order))
        .toList();
  }

  /** Adds real poles across the band where the terms do not make up the order. */
  private ModalFit filled(ModalFit fit, int order) {
    int missing = order - fit.order();
    if (missing == 0 || (rule.isExact(fit.error()) && fit.order() > 0)) {
      return fit;
    }
    Stream<Mode> further =
        IntStream.range(0, missing)
            .mapToObj(
                k -> {
                  double rate = Math.pow(target.lowest(), (k + 0.5) / missing);
                  return new Mode(
                      new Complex(-rate),
                      Vectors.of(target.m, j -> j == k % target.m ? rate : 0),
                      new double[target.m]);
                });
    return ModalFit.of(Stream.concat(fit.modes().stream(), further).toList(), target, fit.error());
  }

  /** The usual vector fit of that order, which must be one of those of the {@link #errors}. */
  ModalFit whole(int order) {
    List<Pruning> having = fits.stream().filter(fit -> fit.errors().containsKey(order)).toList();
    return ModalFit.of(having.get(having.size() - 1).modes(order), target, errorAt(order));
  }
}
