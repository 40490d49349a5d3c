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
import org.phdmd.solvers.internal.selection.OrderPolicy;

/**
 * Vector fits with more and more poles, until further ones gain nothing, and the best unconstrained
 * model that they give of each order. Not for several threads.
 */
final class VectorFits {
  /** The most states that the automatic choice tries. */
  static final int LARGEST_OPEN_ORDER = 400;

  /** The most states that a user may ask for. */
  static final int LARGEST_ORDER = 1000;

  /** Poles are added until there are this many times the best count, plus the number below. */
  private static final double PATIENCE = 1.4;

  private static final int FURTHER = 4;

  /** While the relative error is above this, more poles are tried whatever the last gained. */
  private static final double UNCONVERGED_ERROR = 0.2;

  private final WeightedResponse target;
  private final List<Pruning> fits = new ArrayList<>();

  /** The least error that was found for each number of states. */
  final NavigableMap<Integer, Double> errors = new TreeMap<>();

  /** With {@code whole}, no residue is cut to a lower rank, as in the usual method. */
  VectorFits(SweepProblem problem, OrderScores rule, boolean whole) {
    OptionalInt order = problem.order;
    OptionalDouble tolerance = problem.options.tolerance();
    target = rule.target();
    int largest = order.orElse(LARGEST_OPEN_ORDER);
    int most =
        Math.min(
            target.distinct() - 1,
            whole ? Math.max(1, largest / target.m) : largest + (order.isPresent() ? 2 : 0));
    PoleRelocation poles = new PoleRelocation(target);
    double best = Double.POSITIVE_INFINITY;
    int bestCount = 0;
    while ((poles.count() < most && !rule.isExact(poles.error())) || fits.isEmpty()) {
      int count = poles.count();
      int next = Math.min(most, OrderPolicy.after(count));
      next = count < largest && next > largest ? largest : next;
      problem.progress.begin("choosing the order: trying " + Words.count(next, "pole"));
      poles = poles.grownTo(next);
      Pruning fit =
          new Pruning(poles, target, whole ? Integer.MAX_VALUE : 2 * largest + FURTHER, whole);
      fits.add(fit);
      fit.errors()
          .headMap(largest, true)
          .forEach((states, error) -> errors.merge(states, error, Math::min));
      if (!whole && order.isEmpty()) {
        SweepMemory.requirePassive(target.data, rule.choose(errors, tolerance));
      }
      double score =
          fit.errors().entrySet().stream()
              .mapToDouble(each -> rule.score(each.getKey(), each.getValue()))
              .min()
              .orElseThrow();
      bestCount =
          score < best - rule.score(1, 0) + rule.score(0, 0)
                  || poles.error() > UNCONVERGED_ERROR * target.scale()
              ? poles.count()
              : bestCount;
      best = Math.min(best, score);
      boolean levelled = poles.count() >= PATIENCE * bestCount + FURTHER;
      if (order.isPresent()
          ? levelled
              && !whole
              && errors.lastKey() >= largest - 1
              && poles.count() * target.m >= largest + 2
          : tolerance.isPresent()
              ? poles.count() >= PATIENCE * bestCount * 2 + FURTHER
                  || Math.hypot(poles.error(), rule.least()) <= tolerance.getAsDouble() / 2
              : levelled) {
        break;
      }
    }
  }

  /** The best few models of that order from different poles. Exact ones may have fewer states. */
  List<ModalFit> best(int order, int count, OrderScores rule) {
    ToDoubleFunction<Pruning> error =
        fit ->
            fit.errors().floorKey(order) == null
                ? Double.POSITIVE_INFINITY
                : fit.errors().floorEntry(order).getValue();
    return fits.stream()
        .filter(fit -> !fit.modes(order).isEmpty() || order == 1)
        .sorted(Comparator.comparingDouble(error))
        .limit(count)
        .map(fit -> filled(ModalFit.of(fit.modes(order), target), order, rule))
        .toList();
  }

  /** Adds real poles across the band where the terms do not make up the order. */
  private ModalFit filled(ModalFit fit, int order, OrderScores rule) {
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
    return ModalFit.of(Stream.concat(fit.modes().stream(), further).toList(), target);
  }

  /** The usual vector fit of that order, which must be one of those of the {@link #errors}. */
  ModalFit whole(int order) {
    List<Pruning> having = fits.stream().filter(fit -> fit.errors().containsKey(order)).toList();
    return ModalFit.of(having.get(having.size() - 1).modes(order), target);
  }
}
