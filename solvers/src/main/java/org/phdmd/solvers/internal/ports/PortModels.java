package org.phdmd.solvers.internal.ports;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.noise.Autoregression;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.noise.Traces;
import org.phdmd.solvers.internal.statistics.Significance;

/** The order, the conditions and the model that the records favour under one guess of the delay. */
final class PortModels {

  /** An order with this many times the least error is not tried on held-out samples. */
  private static final double MOST_ERROR_RATIO = 3;

  final PortProblem problem;

  /** The best unconstrained model that the records support, under the chosen conditions. */
  final PortEstimate free;

  final boolean explainsAnything;

  /** Present if higher orders were refused since the records repeat. */
  final Optional<Repetition> repetition;

  private final NavigableMap<Integer, PortEstimate> freeModels;
  private final PassiveStage passiveModels;
  private final Map<Integer, Double> heldOut = new HashMap<>();

  /** The result: a model of the kind and the order that were asked for. */
  final PortEstimate model;

  final boolean converged;

  /** Goes on from a finished scan of the orders, and from the models of an excerpt, if any. */
  PortModels(Scan scan, boolean guessedDelay, Optional<PortModels> part) {
    problem = scan.problem();
    PortEstimate rich = scan.best();
    if (rich.order() == 0 && rich.isExact()) {
      throw Decline.because(
          "excitation",
          "the outputs are a constant multiple of the inputs, so the data show no state. Either the"
              + " system has none, or they come from a closed loop without a reference, and show"
              + " only its controller. In that case, add an independent signal to the input");
    }
    if (rich.order() == 0) {
      throw Decline.because("few-samples", "the records are too short for the subspace method");
    }
    explainsAnything = scan.explainsAnything();
    repetition = scan.repetition();
    free = PortConditions.simplest(problem, scan, guessedDelay);
    freeModels = new TreeMap<>(scan.found());
    freeModels.put(free.order(), free);
    passiveModels =
        new PassiveStage(
            freeModels, free, part.map(earlier -> earlier.model.cascade), problem.progress());
    int wanted = problem.order().orElse(0);
    int order =
        wanted > 0
            ? reachable(wanted)
            : free instanceof PredictedEstimate || free.residuals().areWhite()
                ? free.order()
                : part.map(earlier -> earlier.model.order()).orElseGet(this::byPrediction);
    PortSearch last = at(order).search();
    problem.progress().begin("finishing the model of " + Words.count(order, "state"));
    model = problem.searches() ? last.run() : last.best();
    converged = !problem.searches() || last.hasSettled();
  }

  /** The order that was asked for, or less if the fit is exact or the method finds no more. */
  private int reachable(int wanted) {
    return free.isExact()
        ? free.order()
        : problem.method() == PortMethod.PASSIVE
            ? wanted
            : requireNonNull(freeModels.floorKey(wanted));
  }

  private PortEstimate at(int order) {
    if (problem.method() == PortMethod.PASSIVE) {
      return passiveModels.at(order);
    }
    PortEstimate near = freeModels.ceilingEntry(Math.min(order, freeModels.lastKey())).getValue();
    return order == free.order()
        ? free
        : PortConditions.under(
            problem, near, free.hypothesis(), free.signals(), Double.POSITIVE_INFINITY);
  }

  /** The smallest order that predicts later samples about as well as any. */
  private int byPrediction() {
    if (!problem.searches() || !HeldOut.isPossible(problem, free.order())) {
      return free.order();
    }
    List<PortEstimate> tried = new ArrayList<>();
    NavigableMap<Integer, Double> eligible = new TreeMap<>();
    for (int order : freeModels.headMap(free.order(), true).keySet()) {
      if (requireNonNull(freeModels.get(order)).error() > MOST_ERROR_RATIO * free.error()
          && order + 1 < free.order()) {
        continue;
      }
      PortEstimate next = at(order);
      problem.progress().begin("predicting later samples with " + Words.count(order, "state"));
      double error = HeldOut.error(next);
      heldOut.put(order, error);
      // A pole slower than the records must halve the error, or it only fits a drift.
      if (tried.stream()
          .noneMatch(
              smaller ->
                  slowPoles(smaller) < slowPoles(next)
                      && next.error() > Thresholds.HALVED * smaller.error())) {
        eligible.put(order, error);
      }
      tried.add(next);
      int leader = Collections.min(eligible.entrySet(), Map.Entry.comparingByValue()).getKey();
      // Once the error has levelled off, two orders that predict no better end the search.
      if (order >= leader + 2 && MOST_ERROR_RATIO * free.error() > 2 * next.error()) {
        break;
      }
    }
    return problem
        .orderPolicy(HeldOut.samples(problem.records()) / free.residuals().inflation())
        .byPrediction(eligible);
  }

  static long slowPoles(PortEstimate estimate) {
    return estimate.cascade.poles().stream()
        .filter(pole -> pole.norm() * estimate.records().duration < 1)
        .count();
  }

  OptionalDouble heldOut(int order) {
    return heldOut.containsKey(order)
        ? OptionalDouble.of(heldOut.get(order))
        : OptionalDouble.empty();
  }

  /**
   * Whether the result has a noise model, and the inputs react to its earlier prediction errors.
   */
  boolean reactsToNoise() {
    if (!(free instanceof PredictedEstimate)) {
      return false;
    }
    Traces traces = free.prediction().traces();
    return Autoregression.reactsTo(traces, traces.errors, 1);
  }

  /**
   * A noise model can make the errors white even where the output leads the delayed input. They are
   * then larger than those of an autoregression on the input as it was logged.
   */
  boolean hidesTooLongADelay() {
    if (!(model instanceof PredictedEstimate)) {
      return false;
    }
    PortPlant plant = PortPlant.of(model.records(), model.hypothesis().withDelay(0), model.cascade);
    return !new Autoregression(Prediction.white(plant, plant.observed()).traces())
        .isReachedBy(model.prediction().traces(), 0, 0);
  }

  /** Whether an unconstrained model is clearly better than the result. */
  boolean isWorseThan(PortEstimate other) {
    return isWorse(model, other);
  }

  private boolean isWorse(PortEstimate passive, PortEstimate other) {
    return other.against(passive).isClear(Significance.STRICT, other.order() * problem.perState());
  }

  /** Whether passivity costs clearly more than chance, at the highest order that was tried. */
  boolean looksActive() {
    return problem.method() == PortMethod.PASSIVE
        && isWorse(passiveModels.largest(model), unconstrained());
  }

  /** The unconstrained model against which {@link #looksActive} is judged. */
  PortEstimate unconstrained() {
    int order = passiveModels.largest(model).order();
    return order >= free.order() ? free : freeModels.getOrDefault(order, free);
  }

  List<OrderError> orders() {
    SortedSet<Integer> orders = new TreeSet<>(freeModels.keySet());
    orders.add(model.order());
    List<OrderError> all = new ArrayList<>();
    for (int order : orders) {
      boolean own = problem.method() == PortMethod.PASSIVE && order == model.order();
      OptionalDouble passive = error(own ? Optional.of(model) : passiveModels.found(order));
      all.add(
          new OrderError(
              order, error(Optional.ofNullable(freeModels.get(order))), passive, heldOut(order)));
    }
    return all;
  }

  private static OptionalDouble error(Optional<PortEstimate> estimate) {
    return estimate.stream().mapToDouble(PortEstimate::error).findFirst();
  }
}
