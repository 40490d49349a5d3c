package org.phdmd.solvers.internal.frequency;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadePorts;

/**
 * The passive model of a frequency response: vector fitting gives the modes, a convex problem makes
 * them passive, and the search then moves everything. Not for several threads.
 */
final class PassiveSweepFit {
  /** This many starts are tried where a search is cheap. */
  private static final int STARTS = 3;

  /** All but the last search use at most this many frequencies. */
  static final int MOST_FREQUENCIES = 2500;

  /** In a reciprocal fit, the skew part of the errors is weighted by this factor. */
  private static final double SKEW_WEIGHT = 20;

  /** A model counts as reciprocal if it differs from its transpose by less than this share. */
  private static final double RECIPROCAL = 1e-7;

  /** At most this many orders are tried to meet a tolerance. */
  private static final int MOST_ORDERS = 6;

  /** Each of those orders differs from the last by this factor. */
  private static final double ORDER_FACTOR = 1.12;

  /** A lower order is tried if its unconstrained error is within this factor of the best. */
  private static final double NEAR = 1.1;

  /**
   * An order whose relative error is below this needs no further state. The search stalls at about
   * that error on lossless networks, where it approaches the boundary of the passive models.
   */
  private static final double ENOUGH = 3e-8;

  /** A pole is extreme if it lies outside the band by 1/EDGE, or has less damping than this. */
  private static final double EDGE = 1e-2;

  final WeightedResponse target;
  private final WeightedResponse thinned;
  private final SweepOptions options;
  private final OrderScores rule;
  private final VectorFits fits;
  private final NavigableMap<Integer, Double> found = new TreeMap<>();
  private final SweepProblem problem;
  private final Lazy<SweepSearch> last = new Lazy<>(this::run);
  private final Lazy<Cascade> cascade = new Lazy<>(this::finish);

  /** Does the vector fits. The passive model is searched for when it is first asked for. */
  PassiveSweepFit(SweepProblem problem) {
    this.problem = problem;
    options = problem.options;
    target = options.reciprocal() ? problem.target.symmetric() : problem.target;
    thinned = target.thinned(Math.max(MOST_FREQUENCIES, 2 * problem.order.orElse(0)));
    // The modes of the nearest passive values serve a passive model better than those of the data.
    WeightedResponse reachable = thinned.passive();
    rule =
        new OrderScores(
            reachable, Math.hypot(thinned.distance(reachable), problem.target.distance(target)));
    fits = new VectorFits(problem, rule, false);
  }

  private SweepSearch run() {
    fits.polish();
    SweepSearch best = at(fits.order());
    if (problem.order.isEmpty()) {
      best = options.tolerance().isPresent() ? within(best, problem.target) : orSmaller(best);
    }
    return thinned.size == target.size
        ? best
        : complete(search(target, best.best()), " to all frequencies");
  }

  private Cascade finish() {
    Cascade best = lastSearch().best();
    Cascade result = options.reciprocal() && target.m > 1 ? reciprocal(best) : best;
    found.put(result.order(), problem.target.error(result));
    return result;
  }

  /** The distinct poles of the best unconstrained model, before any polishing. */
  List<Complex> freePoles() {
    return fits.modes().stream().map(Mode::pole).distinct().toList();
  }

  /**
   * The least error that an unconstrained model leaves of the nearest passive values, with their
   * distance from the data.
   */
  double freeError() {
    return Math.hypot(
        fits.errors.headMap(fits.order() + 1).values().stream().min(Double::compare).orElse(0.0),
        rule.least());
  }

  /** The most states that were to be tried. */
  int largestOrder() {
    return fits.largest;
  }

  Cascade cascade() {
    return cascade.get();
  }

  SweepSearch lastSearch() {
    return last.get();
  }

  private SweepSearch complete(SweepSearch search, String words) {
    String states = Words.count(search.best().order(), "state");
    return search.run(Integer.MAX_VALUE, problem.progress.begin("fitting " + states + words));
  }

  private SweepSearch search(WeightedResponse on, Cascade start) {
    return new SweepSearch(on, start, options.reciprocal() ? SKEW_WEIGHT : 1, options.steps());
  }

  private SweepSearch at(int order) {
    boolean cheap = SweepSearch.isCheap(thinned, order);
    problem.progress.begin("making a model of " + Words.count(order, "state") + " passive");
    List<ConvexStart> starts =
        fits.best(order, cheap ? STARTS : 1).stream()
            .map(fit -> new ConvexStart(fit, rule))
            .toList();
    SweepSearch best =
        from(starts, 0).orElseGet(() -> complete(search(thinned, decoupledModel(order)), ""));
    double error = best.error();
    // Without noise, the error depends on the local minimum that the search finds, so it gets a
    // second try from further inside the passive models.
    if (cheap
        && error > ENOUGH * thinned.scale()
        && error < Thresholds.NOISE_FREE * thinned.scale()) {
      best =
          from(starts, error / Vectors.maxAbs(thinned.weights))
              .filter(other -> other.error() < error)
              .orElse(best);
    }
    found.put(best.best().order(), best.error());
    return best;
  }

  /** Completes the search from the start that leads after a few steps. Each gets the margin. */
  private Optional<SweepSearch> from(List<ConvexStart> starts, double margin) {
    return starts.stream()
        .flatMap(
            convex ->
                PassiveForms.near(convex.system, convex.activity + margin, thinned)
                    .map(start -> search(thinned, start).unlessNear(convex.freeError))
                    .stream())
        .map(search -> search.run(SweepSearch.FIRST_STEPS, share -> {}))
        .min(Comparator.comparingDouble(each -> rule.score(0, each.error())))
        .map(each -> complete(each, margin > 0 ? " from another start" : ""));
  }

  /** A start for data that are wholly active or constant: slow poles that are hardly driven. */
  private Cascade decoupledModel(int order) {
    CascadePorts ports = PassiveForms.ports(thinned);
    Cascade grown = Cascade.empty(ports);
    for (int k = 0; k < order; k++) {
      int column = ports.width() - 1 - k % thinned.m;
      Complex pole = new Complex(-Math.pow(thinned.lowest(), (k + 0.5) / order));
      grown =
          grown.grown(
              pole,
              Vectors.of(ports.width(), j -> j == column ? 1 : 0),
              Math.sqrt(Vectors.EPSILON));
    }
    return grown;
  }

  /**
   * States that helped the unconstrained model may not help the passive one, so the least order
   * that comes near is tried too. On clean data a few orders are tried, since vector fitting stops
   * short of the last digits that the search gains, and makes up for them with further states.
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

  /** Whether the search has converged, or has stopped at an error too small to matter. */
  boolean hasSettled() {
    return lastSearch().hasSettled() || lastSearch().error() <= ENOUGH * target.scale();
  }

  /**
   * Whether noise-free data show a pole of the impedance at zero, on the axis or at infinity, which
   * a cascade can only approach. A search that ends far above the unconstrained fit shows that too.
   */
  boolean hasExtremePoles() {
    double free = Math.hypot(Collections.min(fits.errors.values()), rule.least());
    return !target.scattering
        && free < Thresholds.NOISE_FREE * target.scale()
        && ((lastSearch().error() > free / EDGE && !rule.isAccurate(lastSearch().error()))
            || cascade().poles().stream()
                .anyMatch(
                    pole ->
                        pole.norm() > 1 / EDGE
                            || -pole.getReal() < EDGE * Math.max(pole.norm(), target.lowest())));
  }

  private double score(SweepSearch of) {
    return new OrderScores(thinned, 0).score(of.best().order(), of.error());
  }

  /** Raises the order until the tolerance is met, or lowers it while it is and that is cheap. */
  private SweepSearch within(SweepSearch first, WeightedResponse given) {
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

  /** The errors at each order. The unconstrained ones include the activity of the data. */
  List<OrderError> orders() {
    NavigableMap<Integer, OrderError> all = new TreeMap<>();
    OptionalDouble none = OptionalDouble.empty();
    double least = Double.POSITIVE_INFINITY;
    for (Map.Entry<Integer, Double> each :
        fits.errors.subMap(1, 2 * cascade().order() + 5).entrySet()) {
      least = Math.min(least, Math.hypot(each.getValue(), rule.least()));
      all.put(each.getKey(), new OrderError(each.getKey(), OptionalDouble.of(least), none, none));
    }
    found.forEach(
        (order, error) -> {
          OptionalDouble free = all.containsKey(order) ? all.get(order).free() : none;
          all.put(order, new OrderError(order, free, OptionalDouble.of(error), none));
        });
    return List.copyOf(all.values());
  }
}
