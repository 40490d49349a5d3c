package org.phdmd.solvers.internal.spectrum;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.numeric.Vectors;

/**
 * Vector fits with more and more poles, until further ones gain nothing, and the best free model
 * that they give of each order. Not for several threads.
 */
final class VectorFits {
  /** The most states that are tried without being asked for, and with. */
  static final int LARGEST_OPEN_ORDER = 400;

  static final int LARGEST_ORDER = 1000;

  /** Poles are added up to this factor beyond the count that was best, and this many more. */
  private static final double PATIENCE = 1.4;

  private static final int FURTHER = 4;

  /**
   * A fit that leaves more than this of the data has not yet found their poles, whatever the last
   * ones gained.
   */
  private static final double LOST = 0.2;

  private final Target target;
  private final List<Pruning> fits = new ArrayList<>();

  /** By the number of states. */
  final NavigableMap<Integer, Double> errors = new TreeMap<>();

  /** With {@code whole}, no residue is cut to a lower rank, as in the usual method. */
  VectorFits(OrderRule rule, OptionalInt order, OptionalDouble tolerance, boolean whole) {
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
      int next = Math.min(most, OrderRule.after(count));
      poles = poles.grownTo(count < largest && next > largest ? largest : next);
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
                  || poles.error() > LOST * target.scale()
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

  /**
   * Up to so many models of that order, or with fewer states where those fit exactly, from
   * different poles and the best first.
   */
  List<ModalFit> best(int order, int count, OrderRule rule) {
    return fits.stream()
        .filter(fit -> !fit.modes(order).isEmpty() || order == 1)
        .sorted(
            Comparator.comparingDouble(
                fit ->
                    Optional.ofNullable(fit.errors().floorEntry(order))
                        .map(Map.Entry::getValue)
                        .orElse(Double.POSITIVE_INFINITY)))
        .limit(count)
        .map(fit -> filled(ModalFit.of(fit.modes(order), target), order, rule))
        .toList();
  }

  /** Where the terms do not add up to the order, real poles across the band do. */
  private ModalFit filled(ModalFit fit, int order, OrderRule rule) {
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
    return ModalFit.of(
        fits.stream()
            .filter(fit -> fit.errors().containsKey(order))
            .reduce((first, last) -> last)
            .orElseThrow()
            .modes(order),
        target);
  }
}
