package org.phdmd.solvers.internal.spectrum;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadePorts;

/**
 * The passive model of a frequency response: vector fitting gives the modes, a convex problem makes
 * them passive, and the search then moves everything. Not for several threads.
 */
final class PassiveSweepFit {
  /** So many starts are tried where a search is cheap. */
  private static final int STARTS = 3;

  /** All but the last steps see no more frequencies than this. */
  private static final int MOST_FREQUENCIES = 2500;

  /** How much more an error's skew part counts, if the model is to be reciprocal. */
  private static final double SKEW_WEIGHT = 20;

  /** A model whose response differs from its transpose by this, relatively, is reciprocal. */
  private static final double RECIPROCAL = 1e-7;

  /** So many orders are tried to meet a tolerance, each this factor from the last. */
  private static final int MOST_ORDERS = 6;

  private static final double ORDER_FACTOR = 1.12;

  /** A free model comes near the passive one if its error is within this factor. */
  private static final double NEAR = 1.1;

  /**
   * An order whose relative error is below this needs no further state. The search stalls at about
   * that error on lossless networks, where it approaches the boundary of the passive models.
   */
  private static final double ENOUGH = 3e-8;

  /** Data are clean if a free model fits them to this relative error. */
  private static final double CLEAN = 1e-4;

  /**
   * A pole counts as lying at zero or at infinity if it is this factor outside the band, and as
   * lying on the axis if its damping is below this.
   */
  private static final double EDGE = 1e-2;

  private final Target target;
  private final Target thinned;
  private final SweepOptions options;
  private final OrderRule rule;
  private final VectorFits fits;
  private final NavigableMap<Integer, Double> found = new TreeMap<>();
  final SweepSearch search;
  final Cascade cascade;

  PassiveSweepFit(Target given, OptionalInt order, SweepOptions options) {
    this.options = options;
    target = options.reciprocal() ? given.symmetric() : given;
    thinned = target.thinned(Math.max(MOST_FREQUENCIES, 2 * order.orElse(0)));
    // The modes of the nearest passive values serve a passive model better than those of the data.
    Target reachable = thinned.passive();
    rule =
        new OrderRule(reachable, Math.hypot(thinned.distance(reachable), given.distance(target)));
    fits = new VectorFits(rule, order, options.tolerance(), false);
    SweepSearch first = at(order.orElseGet(() -> rule.choose(fits.errors, options.tolerance())));
    SweepSearch best =
        order.isPresent()
            ? first
            : options.tolerance().isPresent() ? within(first, given) : orSmaller(first);
    search =
        thinned.size == target.size ? best : search(target, best.best()).run(Integer.MAX_VALUE);
    cascade = options.reciprocal() && target.m > 1 ? reciprocal(search.best()) : search.best();
    found.put(cascade.order(), given.error(cascade));
  }

  private SweepSearch search(Target on, Cascade start) {
    return new SweepSearch(on, start, options.reciprocal() ? SKEW_WEIGHT : 1, options.steps());
  }

  private SweepSearch at(int order) {
    boolean cheap = SweepSearch.isCheap(thinned, order);
    List<ConvexStart> starts =
        fits.best(order, cheap ? STARTS : 1, rule).stream()
            .map(fit -> new ConvexStart(fit, rule))
            .toList();
    SweepSearch best =
        from(starts, 0).orElseGet(() -> search(thinned, matched(order)).run(Integer.MAX_VALUE));
    double error = best.error();
    // Without noise, the error depends on the local minimum that the search finds, so it gets a
    // second try from further inside the passive models.
    if (cheap && error > ENOUGH * thinned.scale() && error < CLEAN * thinned.scale()) {
      best =
          from(starts, error / Vectors.maxAbs(thinned.weights))
              .filter(other -> other.error() < error)
              .orElse(best);
    }
    found.put(best.best().order(), best.error());
    return best;
  }

  /**
   * The whole search from the start that does best in its first steps. Each gets a further margin
   * of passivity.
   */
  private Optional<SweepSearch> from(List<ConvexStart> starts, double margin) {
    return starts.stream()
        .flatMap(
            convex -> PassiveForms.near(convex.system, convex.activity + margin, thinned).stream())
        .map(start -> search(thinned, start).run(SweepSearch.FIRST_STEPS))
        .min(Comparator.comparingDouble(each -> rule.score(0, each.error())))
        .map(each -> each.run(Integer.MAX_VALUE));
  }

  /**
   * For data that have nothing of a passive model's, or no dynamics: slow poles that hardly show.
   */
  private Cascade matched(int order) {
    CascadePorts ports = PassiveForms.ports(thinned);
    Cascade cascade = Cascade.empty(ports);
    while (cascade.order() < order) {
      int column = ports.width() - 1 - cascade.order() % thinned.m;
      cascade =
          cascade.grown(
              new Complex(-Math.pow(thinned.lowest(), (cascade.order() + 0.5) / order)),
              Vectors.of(ports.width(), j -> j == column ? 1 : 0),
              Math.sqrt(Vectors.EPSILON));
    }
    return cascade;
  }

  /**
   * States that helped the free model may not help the passive one, so the least order that comes
   * near is tried too. On clean data a few orders are tried, since vector fitting stops short of
   * the last digits that the search gains, and makes up for them with further states.
   */
  private SweepSearch orSmaller(SweepSearch first) {
    int order = first.best().order();
    if (!SweepSearch.isCheap(thinned, order)) {
      return first;
    }
    return fits.errors.subMap(1, order).entrySet().stream()
        .filter(
            each -> {
              double error = Math.hypot(each.getValue(), rule.least());
              return error < NEAR * first.error() || rule.isAccurate(error);
            })
        .limit(rule.isAccurate(first.error()) ? STARTS : 1)
        .map(each -> at(each.getKey()))
        .filter(other -> score(other) < score(first) || other.error() <= ENOUGH * thinned.scale())
        .findFirst()
        .orElse(first);
  }

  /**
   * Whether the search has settled, or stopped at an error so small that nothing is left to gain.
   */
  boolean hasSettled() {
    return search.hasSettled() || search.error() <= ENOUGH * target.scale();
  }

  /**
   * Whether the data are clean enough to show that this impedance lies at the edge of what a
   * cascade holds: it has a pole at zero, on the axis or at infinity, or the search fell short of
   * the free fit.
   */
  boolean isAtTheEdge() {
    double free = Math.hypot(Collections.min(fits.errors.values()), rule.least());
    return !target.scattering
        && free < CLEAN * target.scale()
        && ((search.error() > free / EDGE && !rule.isAccurate(search.error()))
            || cascade.poles().stream()
                .anyMatch(
                    pole ->
                        pole.norm() > 1 / EDGE
                            || -pole.getReal() < EDGE * Math.max(pole.norm(), target.lowest())));
  }

  private double score(SweepSearch of) {
    return new OrderRule(thinned, 0).score(of.best().order(), of.error());
  }

  /**
   * Goes up until the tolerance is met, or else down for as long as it is and the searches are
   * cheap.
   */
  private SweepSearch within(SweepSearch first, Target given) {
    Predicate<SweepSearch> meets =
        each -> given.error(each.best()) <= options.tolerance().orElseThrow();
    boolean down = meets.test(first);
    SweepSearch best = first;
    int order = first.best().order();
    for (int round = 0;
        round < MOST_ORDERS
            && down == meets.test(best)
            && options.tolerance().orElseThrow() > rule.least();
        round++) {
      order = down ? (int) (order / ORDER_FACTOR) : (int) Math.ceil(order * ORDER_FACTOR);
      if (order < 1
          || order > fits.errors.lastKey()
          || (down
              && SweepSearch.affordableSteps(thinned, order)
                  < SweepSearch.CHEAP * round / MOST_ORDERS)) {
        break;
      }
      SweepSearch next = at(order);
      if (down && !meets.test(next)) {
        break;
      }
      best = down || next.error() < best.error() ? next : best;
    }
    return best;
  }

  /**
   * The mean of a model and its transpose is passive and reciprocal. It has twice the states, of
   * which half hardly show.
   */
  private Cascade reciprocal(Cascade nearly) {
    LtiSystem own = nearly.system();
    LtiSystem mean =
        LtiSystem.of(
            Matrix.blockDiagonal(own.a(), own.a().transpose()),
            Matrix.above(own.b(), own.c().transpose()),
            Matrix.beside(own.c(), own.b().transpose()).times(0.5),
            own.d().sym());
    return Analysis.of(mean)
        .balanced()
        .flatMap(form -> PassiveForms.near(form.truncated(own.order()), 0, target))
        .filter(this::isReciprocal)
        .or(() -> PassiveForms.near(mean, 0, target))
        .orElseThrow(() -> new ComputationException("no reciprocal form of the model was found"));
  }

  private boolean isReciprocal(Cascade candidate) {
    return target.samples(2).errors(candidate).minus(target.samples(1).errors(candidate)).norm()
        <= RECIPROCAL * target.values.norm();
  }

  /** Those of the free models include what no passive one can fit. */
  List<OrderError> orders() {
    NavigableMap<Integer, Double> falling = new TreeMap<>();
    fits.errors
        .subMap(1, true, 2 * cascade.order() + 4, true)
        .forEach(
            (order, error) ->
                falling.put(
                    order,
                    Math.min(
                        Math.hypot(error, rule.least()),
                        falling.isEmpty()
                            ? Double.POSITIVE_INFINITY
                            : falling.lastEntry().getValue())));
    Function<Optional<Double>, OptionalDouble> known =
        error -> error.stream().mapToDouble(value -> value).findFirst();
    return Stream.concat(falling.keySet().stream(), found.keySet().stream())
        .distinct()
        .sorted()
        .map(
            order ->
                new OrderError(
                    order,
                    known.apply(Optional.ofNullable(falling.get(order))),
                    known.apply(Optional.ofNullable(found.get(order))),
                    OptionalDouble.empty()))
        .toList();
  }
}
