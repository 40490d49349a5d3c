package org.phdmd.solvers.internal.frequency;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadePorts;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.PassivePorts;
import org.phdmd.solvers.internal.cascade.ScatteringPorts;
import org.phdmd.solvers.internal.cascade.Signals;
import org.phdmd.solvers.internal.cascade.Starts;

/** Cascades for models that are passive, or nearly so. */
final class PassiveForms {
  /** The first margin of passivity is this many times the model's activity. */
  private static final double MARGIN = 1.2;

  /** The margin is at least this, and grows by the factor below until the model is passive. */
  private static final double LEAST_MARGIN = 1e-7;

  private static final double GROWTH = 4;
  private static final double MOST_MARGIN = 1e3;

  private PassiveForms() {}

  static CascadePorts ports(WeightedResponse target) {
    Signals signals = Signals.ofPorts(target.m, target.feedthrough.isEmpty());
    return target.scattering ? new ScatteringPorts(signals) : PassivePorts.of(signals);
  }

  /**
   * The cascade near a stable model with about that activity; empty if none is found. Scattering
   * parameters are damped, and an impedance gets a resistance, until it is passive.
   */
  static Optional<Cascade> near(LtiSystem system, double activity, WeightedResponse target) {
    double least = LEAST_MARGIN / Vectors.maxAbs(target.weights);
    return DoubleStream.iterate(
            MARGIN * activity + least,
            margin -> margin < MOST_MARGIN * (1 + activity),
            margin -> GROWTH * margin)
        .mapToObj(margin -> with(system, margin, target))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** The impedance of a model that was given that margin. */
  static LtiSystem withMargin(LtiSystem system, double margin, boolean scattering) {
    return scattering
        ? Scattering.impedance(damped(system, margin))
        : Feedthrough.replaced(
            system, system.d().plus(margin, Matrix.identity(system.inputCount())));
  }

  private static LtiSystem damped(LtiSystem waves, double margin) {
    return LtiSystem.of(
        waves.a(), waves.b(), waves.c().times(1 / (1 + margin)), waves.d().times(1 / (1 + margin)));
  }

  private static Optional<Cascade> with(LtiSystem system, double margin, WeightedResponse target) {
    boolean feedthrough = target.feedthrough.isEmpty();
    try {
      LtiSystem withMargin =
          target.scattering ? damped(system, margin) : withMargin(system, margin, false);
      if (target.scattering
          && target.prefersNormalEquations(
              system.order(), margin * Vectors.maxAbs(target.weights))) {
        return ScatteringPorts.cascade(withMargin, feedthrough, true);
      }
      Optional<LtiSystem> balanced =
          Analysis.of(withMargin).balanced().map(Balanced::system).filter(form -> form.order() > 0);
      if (target.scattering) {
        return balanced.flatMap(form -> ScatteringPorts.cascade(form, feedthrough, false));
      }
      Matrix d =
          feedthrough ? Feedthrough.nearest(withMargin.d()) : Matrix.zeros(target.m, target.m);
      return balanced.flatMap(form -> Starts.exact(form, d)).map(own -> own.with(ports(target)));
    } catch (ComputationException singular) {
      return Optional.empty();
    }
  }
}
