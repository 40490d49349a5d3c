package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.cascade.BestCascade;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.FixedPoles;
import org.phdmd.solvers.internal.cascade.H2Cost;
import org.phdmd.solvers.internal.cascade.PositiveReal;
import org.phdmd.solvers.internal.cascade.Starts;

/**
 * A model that is to be approximated, with the forms of it that all methods and orders share. Safe
 * to share between threads.
 */
final class Original {
  final Model model;

  /** In continuous time. */
  final LtiSystem system;

  final Analysis analysis;
  private final Lazy<Optional<PositiveReal>> positiveReal =
      new Lazy<>(() -> PositiveReal.of(balanced().system()));
  private final Lazy<StateMaps> maps;

  /** A system that a method found, with what it has to say. */
  record Found(LtiSystem system, List<Diagnostic> diagnostics) {
    Found(LtiSystem system) {
      this(system, List.of());
    }

    Found with(Diagnostic more) {
      return new Found(system, Stream.concat(diagnostics.stream(), Stream.of(more)).toList());
    }

    /** With a remark if it has fewer states. */
    Found expecting(int order) {
      return system.order() >= order
          ? this
          : with(
              Diagnostic.remark(
                  "fewer-states",
                  "the result has "
                      + Words.count(system.order(), "state")
                      + ", since the ports would see no more"));
    }

    /** With a warning unless the iteration converged. */
    static Found after(LtiSystem system, boolean converged, String iteration, int cap) {
      return new Found(
          system,
          converged
              ? List.of()
              : List.of(
                  Diagnostic.of(
                      "not-converged",
                      iteration
                          + " had not settled within its cap of "
                          + cap
                          + " steps; this is the best model on its way")));
    }
  }

  Original(Model model) {
    Memory.require(
        2 * Memory.forOrder(model.system().order()),
        "the Gramians of order " + model.system().order());
    this.model = model;
    system = model.system().continuous();
    analysis = Analysis.of(system);
    maps = new Lazy<>(() -> new StateMaps(model, system, analysis.poles()));
  }

  /**
   * @throws DeclinedException if the H2 norm is infinite or zero, so that no model is nearest
   */
  Balanced balanced() {
    decline(
        system.inputCount() * system.outputCount() == 0,
        "no-ports",
        "the model has no inputs or no outputs, so there is no response to keep");
    Balanced form =
        analysis
            .balanced()
            .orElseThrow(
                () ->
                    new DeclinedException(
                        Diagnostic.of(
                            "infinite-norm",
                            "the model's H2 norm is infinite, so no other is near it: "
                                + analysis.h2().reason())));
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

  /** Empty if the model is not passive. */
  Optional<PositiveReal> positiveReal() {
    requireSquare();
    return positiveReal.get();
  }

  private static void decline(boolean condition, String code, String reason) {
    if (condition) {
      throw new DeclinedException(Diagnostic.of(code, reason));
    }
  }

  /** The D of a passive model for this one. */
  Matrix feedthrough() {
    requireSquare();
    return Feedthrough.nearest(system.d());
  }

  /** The relative H2 distance. */
  double error(LtiSystem other) {
    return Analysis.of(other).h2Error(analysis).map(Norm::value).orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * The passive model that is nearest to a form of this one in the H2 norm, as far as a search from
   * those starts finds it.
   */
  Found nearest(LtiSystem target, List<Cascade> starts) {
    BestCascade best = BestCascade.of(new H2Cost(target), starts);
    return Found.after(
        best.cascade().system(), best.converged(), "the search", BestCascade.MOST_STEPS);
  }

  /**
   * As {@link #nearest}, from an active system that stands for the target. The result is at least
   * as near as the best that keeps this system's poles and either its B or its C.
   */
  Found nearestFrom(LtiSystem active, LtiSystem target) {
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
    // The convex start has a search of its own, since it would win a race of a few steps too often.
    return Stream.concat(
            Stream.of(Starts.near(active), fromConvex)
                .filter(starts -> !starts.isEmpty() || convex.isEmpty())
                .map(starts -> nearest(target, starts)),
            convex.stream()
                .map(
                    best ->
                        Found.after(
                            best.system(),
                            best.converged(),
                            "the convex solver",
                            FixedPoles.MOST_STEPS)))
        .min(Comparator.comparingDouble(each -> error(each.system)))
        .orElseThrow();
  }

  Approximation by(Found found) {
    double error = error(found.system);
    return by(found, error * analysis.h2().value(), error);
  }

  Approximation by(Found found, double distance, double relative) {
    List<Diagnostic> notes = new ArrayList<>(found.diagnostics);
    if (model.system().isDiscrete()) {
      notes.add(
          Diagnostic.remark(
              "bilinear",
              "the model is discrete, and was taken to continuous time by the bilinear transform"));
    }
    double moved = Svd.of(found.system.d().minus(system.d())).norm();
    if (moved > Math.sqrt(Vectors.EPSILON) * system.d().norm()) {
      notes.add(
          Diagnostic.of(
                  "feedthrough",
                  "D + D' has a negative eigenvalue, so D had to change by "
                      + Words.number(moved)
                      + "; the H2 distance leaves that out")
              .withFigure("change", moved));
    }
    return new Approximation(maps.get().carry(found.system), distance, relative, notes);
  }
}
