package org.phdmd.solvers.workflow;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.transform.Approximation;
import org.phdmd.solvers.transform.Passivation;
import org.phdmd.solvers.transform.Reduction;
import org.phdmd.solvers.transform.ReductionMethod;

/** The stage after the fit: optimal reduction to the order asked for, or passivation. */
final class Finishing {
  /** The most states that are fitted before a reduction. */
  private static final int HIGH_ORDER = 200;

  /** With an automatic order, the reduction may add this relative H2 error. */
  private static final double AUTO_TOLERANCE = 1e-3;

  private final Pipeline pipeline;
  private final Order wanted;

  /** A finished fit, and its relative H2 distance from the one before. */
  record Finished(Fit fit, double distance) {}

  Finishing(Pipeline pipeline, Experiment given) {
    this.pipeline = pipeline;
    wanted = given.order().orElse(Order.FULL);
  }

  boolean reduces() {
    return pipeline.reduction == OrderReduction.OPTIMAL && !wanted.equals(Order.FULL);
  }

  /** The experiment at the order at which it is fitted before the reduction. */
  Experiment toFit(Experiment given) {
    if (!reduces()) {
      return given;
    }
    int largest = Math.min(HIGH_ORDER, pipeline.estimator.largestOrder());
    if (given.data().stateCount() <= largest) {
      return given.withOrder(Order.FULL);
    }
    return given.withOrder(
        Order.of(
            Math.max(
                wanted.states().orElse(1),
                Math.min(largest, given.withOrder(Order.AUTO).trainingData().order()))));
  }

  /** The experiment with the kind of POD modes in which it is fitted. */
  Experiment withModes(Experiment prepared) {
    return pipeline.reduction == OrderReduction.ENERGY
            || (reduces() && prepared.hamiltonian().isPresent())
        ? prepared.inEnergyModes()
        : prepared;
  }

  /** Reduces or passivates a fit; empty if there is nothing to do. */
  Optional<Finished> apply(Fit fit, Stages stages) {
    int order = fit.model().system().order();
    Function<Approximation, String> sizes = done -> "order " + done.model().system().order();
    if (reduces() && wanted.states().orElse(0) < order) {
      Reduction reduction = Reduction.of(fit.model());
      Supplier<Approximation> work =
          () ->
              wanted.states().isPresent()
                  ? reduction.to(wanted.states().getAsInt())
                  : reduction.within(AUTO_TOLERANCE, ReductionMethod.OPTIMAL);
      Approximation small =
          stages.run("reduce", "reducing a model of " + order + " states", work, sizes);
      return Optional.of(
          finished(fit, small, "reduced", "the fit of order " + order + " was reduced"));
    }
    if (pipeline.passivating && !(fit.model().system() instanceof PortHamiltonianSystem)) {
      Approximation passive =
          stages.run(
              "passivate", "making the model passive", () -> Passivation.of(fit.model()), sizes);
      return Optional.of(finished(fit, passive, "passivated", "the fit was made passive"));
    }
    return Optional.empty();
  }

  private static Finished finished(Fit fit, Approximation result, String code, String what) {
    Fit next = fit.followedBy(result.model(), result.diagnostics());
    double distance = result.relativeDistance();
    String text = what + ", at a relative H2 distance of " + Words.number(distance, 3);
    return new Finished(
        next.withDiagnostic(Diagnostic.remark(code, text).withFigure("distance", distance)),
        distance);
  }
}
