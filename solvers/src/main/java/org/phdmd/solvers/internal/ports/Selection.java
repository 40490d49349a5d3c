package org.phdmd.solvers.internal.ports;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.OrderError;

/** The order, the conditions and the model that the records favour under one guess of the delay. */
final class Selection {
  /**
   * Where the residuals are no noise, a pole that is slower than the records must bring the error
   * to this share. Otherwise it fits a drift, which it then continues.
   */
  private static final double WORTH_A_SLOW_POLE = 0.5;

  /**
   * The free model is clearly better if it gains more than chance would, and where it leaves no
   * white noise, has at most this share of the error.
   */
  private static final double CLEARLY_LESS = 0.75;

  /** An order that leaves so many times the least error cannot predict better. */
  private static final double HOPELESS = 3;

  final PortProblem problem;

  /** The best free model that the records carry, under the chosen conditions. */
  final PortEstimate free;

  final boolean explainsAnything;
  private final NavigableMap<Integer, PortEstimate> frees;
  private final PassiveStage passives;
  private final Map<Integer, Double> heldOut = new HashMap<>();

  /** Of the kind and the order that were asked for. */
  final PortEstimate model;

  final boolean converged;

  /** From a finished scan, which may have gone on from what a part of the records gave. */
  Selection(PortProblem problem, OrderScan scan, boolean guessedDelay, Optional<Selection> part) {
    this.problem = problem;
    PortEstimate rich = scan.best();
    if (rich.order() == 0) {
      throw new DeclinedException(
          Diagnostic.of("few-samples", "the records are too short for the subspace method"));
    }
    explainsAnything = scan.explainsAnything();
    free = ConditionChoice.simplest(problem, scan, guessedDelay);
    frees = new TreeMap<>(scan.found());
    frees.put(free.order(), free);
    passives = new PassiveStage(frees, free, part.map(earlier -> earlier.model.cascade));
    int wanted = problem.order().orElse(0);
    int order =
        wanted > 0
            ? reachable(wanted)
            : free.residuals().areWhite()
                ? free.order()
                : part.map(earlier -> earlier.model.order()).orElseGet(this::byPrediction);
    SimulationSearch last = new SimulationSearch(at(order));
    model = problem.searches() ? last.run() : last.best();
    converged = !problem.searches() || last.hasSettled();
  }

  /**
   * The order that was asked for, unless further states have nothing to fit, or the method cannot
   * find them.
   */
  private int reachable(int wanted) {
    return free.isExact()
        ? free.order()
        : problem.method() == PortMethod.PASSIVE ? wanted : requireNonNull(frees.floorKey(wanted));
  }

  private PortEstimate at(int order) {
    if (problem.method() == PortMethod.PASSIVE) {
      return passives.at(order);
    }
    return order == free.order()
        ? free
        : ConditionChoice.under(
            problem,
            frees.ceilingEntry(Math.min(order, frees.lastKey())).getValue(),
            free.hypothesis(),
            free.signals(),
            Double.POSITIVE_INFINITY);
  }

  /** The smallest order that predicts later samples about as well as any. */
  private int byPrediction() {
    if (!problem.searches() || !HeldOut.isPossible(problem, free.order())) {
      return free.order();
    }
    List<PortEstimate> tried = new ArrayList<>();
    List<Integer> fit = new ArrayList<>();
    for (int order : frees.headMap(free.order(), true).keySet()) {

      if (requireNonNull(frees.get(order)).error() > HOPELESS * free.error()
          && order + 1 < free.order()) {
        continue;
      }
      PortEstimate next = at(order);
      heldOut.put(order, HeldOut.error(next));
      if (tried.stream()
          .noneMatch(
              smaller ->
                  slowPoles(smaller) < slowPoles(next)
                      && next.error() > WORTH_A_SLOW_POLE * smaller.error())) {
        fit.add(order);
      }
      tried.add(next);
      int leader =
          Collections.min(fit, Comparator.comparingDouble(each -> heldOut(each).orElseThrow()));
      // Once the error has levelled off, two orders that predict no better end the search.
      if (order >= leader + 2 && HOPELESS * free.error() > 2 * next.error()) {
        break;
      }
    }
    int best =
        Collections.min(fit, Comparator.comparingDouble(order -> heldOut(order).orElseThrow()));
    double perLog =
        2
            * HeldOut.samples(problem.records())
            * problem.records().signals.outputs()
            / free.residuals().inflation();
    return fit.stream()
        .filter(
            order ->
                perLog * Math.log(heldOut(order).orElseThrow() / heldOut(best).orElseThrow())
                    <= OrderScan.chance(Math.abs(best - order) * problem.perState()))
        .findFirst()
        .orElse(best);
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

  /** Whether a free model is clearly better than the result. */
  boolean isWorseThan(PortEstimate other) {
    return isWorse(model, other);
  }

  private boolean isWorse(PortEstimate passive, PortEstimate other) {
    return other.gainOver(passive) > 2 * OrderScan.chance(other.order() * problem.perState())
        && (other.residuals().areWhite() || other.error() < CLEARLY_LESS * passive.error());
  }

  /**
   * Whether passivity costs clearly more than chance, at the highest order that was tried with it.
   */
  boolean looksActive() {
    return problem.method() == PortMethod.PASSIVE
        && isWorse(passives.largest(model), unconstrained());
  }

  /** The free model against which {@link #looksActive} is judged. */
  PortEstimate unconstrained() {
    int order = passives.largest(model).order();
    return order >= free.order() ? free : frees.getOrDefault(order, free);
  }

  List<OrderError> orders() {
    return Stream.concat(frees.keySet().stream(), Stream.of(model.order()))
        .distinct()
        .sorted()
        .map(
            order ->
                new OrderError(
                    order,
                    error(Optional.ofNullable(frees.get(order))),
                    error(
                        problem.method() != PortMethod.PASSIVE
                            ? Optional.empty()
                            : order == model.order() ? Optional.of(model) : passives.found(order)),
                    heldOut(order)))
        .toList();
  }

  private static OptionalDouble error(Optional<PortEstimate> estimate) {
    return estimate.stream().mapToDouble(PortEstimate::error).findFirst();
  }
}
