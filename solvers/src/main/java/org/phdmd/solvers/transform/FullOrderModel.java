package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.cascade.BestCascade;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Cost;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.FixedPoles;
import org.phdmd.solvers.internal.cascade.H2Cost;
import org.phdmd.solvers.internal.cascade.PositiveReal;
import org.phdmd.solvers.internal.cascade.Starts;

/**
 * A continuous system with an invertible E that is to be approximated in the H2 norm, with the
 * forms of it that all methods and orders share. Safe to share between threads.
 */
final class FullOrderModel {
  final LtiSystem system;
  final Analysis analysis;
  private final Lazy<Optional<PositiveReal>> positiveReal =
      new Lazy<>(() -> PositiveReal.of(balanced().system()));

  FullOrderModel(LtiSystem system, Analysis analysis) {
    this.system = system;
    this.analysis = analysis;
  }

  /**
   * @throws DeclinedException if the H2 norm is infinite or zero, so that no model is nearest
   */
  Balanced balanced() {
    decline(
        system.inputCount() * system.outputCount() == 0,
        "no-ports",
        "the model has no inputs or no outputs, so there is no response to keep");
    if (analysis.balanced().isEmpty()) {
      String reason = analysis.stabilityWarning().orElseGet(analysis.h2()::reason);
      throw Decline.because(
          "infinite-norm",
          "the model's H2 norm is infinite, so no other model is near it: ",
          reason);
    }
    Balanced form = analysis.balanced().orElseThrow();
    decline(
        form.system().order() == 0,
        "no-ports",
        "no state of the model is both driven by the inputs and seen in the outputs");
    return form;
  }

  void requireSquare() {
    decline(
        system.inputCount() != system.outputCount(),
        "not-square",
        "only a model with as many outputs as inputs can be passive, and this one has "
            + Words.signals(system.order(), system.inputCount(), system.outputCount()));
  }

  /** The positive-real balanced form; empty if the model is not passive. */
  Optional<PositiveReal> positiveReal() {
    requireSquare();
    return positiveReal.get();
  }

  private static void decline(boolean condition, String code, String reason) {
    if (condition) {
      throw Decline.because(code, reason);
    }
  }

  /** The nearest D that a passive model can have. */
  Matrix feedthrough() {
    requireSquare();
    return Feedthrough.nearest(system.d());
  }

  /** The relative H2 distance of another system from this one. */
  double error(LtiSystem other) {
    return Analysis.of(other).h2Error(analysis).map(Norm::value).orElse(Double.POSITIVE_INFINITY);
  }

  /** The passive model nearest to the target in the H2 norm that is found from those starts. */
  MethodResult nearest(LtiSystem target, List<Cascade> starts) {
    return nearest(new H2Cost(target), starts);
  }

  static MethodResult nearest(Cost cost, List<Cascade> starts) {
    BestCascade best = BestCascade.of(cost, starts);
    return MethodResult.after(
        best.cascade().system(), best.converged(), "the search", BestCascade.MOST_STEPS);
  }

  /**
   * As {@link #nearest}, from an active system that stands for the target. The result is at least
   * as near as the best that keeps this system's poles and either its B or its C.
   */
  MethodResult nearestFrom(LtiSystem active, LtiSystem target) {
    Optional<FixedPoles> convex =
        FixedPoles.of(active).stream()
            .min(Comparator.comparingDouble(each -> error(each.system())));
    List<Cascade> fromConvex =
        convex
            .flatMap(best -> Analysis.of(best.system()).balanced())
            .filter(form -> form.system().order() > 0)
            .flatMap(form -> Starts.exact(form.system(), active.d()))
            .stream()
            .toList();
    // The convex start gets a search of its own, since it often leads early and ends behind.
    List<MethodResult> results = new ArrayList<>();
    Stream.of(Starts.near(active), fromConvex)
        .filter(starts -> !starts.isEmpty() || convex.isEmpty())
        .forEach(starts -> results.add(nearest(target, starts)));
    convex
        .map(
            best ->
                MethodResult.after(
                    best.system(), best.converged(), "the convex solver", FixedPoles.MOST_STEPS))
        .ifPresent(results::add);
    return Best.of(results, each -> error(each.system())).orElseThrow();
  }
}
