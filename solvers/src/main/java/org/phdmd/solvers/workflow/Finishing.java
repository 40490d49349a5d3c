package org.phdmd.solvers.workflow;

import java.util.Optional;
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

/**
 * What a pipeline does to a model once it is fitted: the optimal reduction to the order that was
 * asked for, or passivation.
 */
final class Finishing {
  /** The most states that are fitted before a reduction. */
  private static final int HIGH_ORDER = 200;

  /** The relative H2 error that an automatic order allows the reduction. */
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

  Order wanted() {
    return wanted;
  }

  /** At the order at which it is to be fitted. */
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

  /** With the modes in which it is to be fitted. */
  Experiment withModes(Experiment prepared) {
    return pipeline.reduction == OrderReduction.ENERGY
            || (reduces() && prepared.hamiltonian().isPresent())
        ? prepared.inEnergyModes()
        : prepared;
  }

  /** Empty if there is nothing to do. */
  Optional<Finished> apply(Fit fit) {
    int order = fit.model().system().order();
    if (reduces() && wanted.states().orElse(0) < order) {
      Reduction reduction = Reduction.of(fit.model());
      Approximation small =
          wanted.states().isPresent()
              ? reduction.to(wanted.states().getAsInt())
              : reduction.within(AUTO_TOLERANCE, ReductionMethod.OPTIMAL);
      return Optional.of(
          finished(fit, small, "reduced", "the fit of order " + order + " was reduced"));
    }
    return pipeline.passivating && !(fit.model().system() instanceof PortHamiltonianSystem)
        ? Optional.of(
            finished(fit, Passivation.of(fit.model()), "passivated", "the fit was made passive"))
        : Optional.empty();
  }

  private static Finished finished(Fit fit, Approximation result, String code, String what) {
    Fit next = fit.followedBy(result.model(), result.diagnostics());
    return new Finished(
        next.withDiagnostic(
            Diagnostic.remark(
                    code,
                    what
                        + ", at a relative H2 distance of "
                        + Words.number(result.relativeDistance(), 3))
                .withFigure("distance", result.relativeDistance())),
        result.relativeDistance());
  }
}
