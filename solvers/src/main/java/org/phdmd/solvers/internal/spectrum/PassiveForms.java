package org.phdmd.solvers.internal.spectrum;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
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
  /**
   * A model is first given so many times its activity as a margin, at least the second number, and
   * then that factor more until it is passive.
   */
  private static final double MARGIN = 1.2;

  private static final double LEAST_MARGIN = 1e-7;
  private static final double GROWTH = 4;
  private static final double MOST_MARGIN = 1e3;

  private PassiveForms() {}

  static CascadePorts ports(Target target) {
    Signals signals = Signals.ofPorts(target.m, target.feedthrough.isEmpty());
    return target.scattering ? new ScatteringPorts(signals) : PassivePorts.of(signals);
  }

  /**
   * For a stable model that is active by about that much. Scattering parameters are damped, and an
   * impedance gets a resistance, until it is passive; empty if that fails.
   */
  static Optional<Cascade> near(LtiSystem system, double activity, Target target) {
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
  static LtiSystem eased(LtiSystem system, double margin, boolean scattering) {
    return scattering
        ? Scattering.impedance(
            LtiSystem.of(
                system.a(),
                system.b(),
                system.c().times(1 / (1 + margin)),
                system.d().times(1 / (1 + margin))))
        : Feedthrough.replaced(
            system, system.d().plus(margin, Matrix.identity(system.inputCount())));
  }

  private static Optional<Cascade> with(LtiSystem system, double margin, Target target) {
    int m = target.m;

    try {
      LtiSystem impedance = eased(system, margin, target.scattering);
      Matrix d =
          target.feedthrough.isEmpty() ? Feedthrough.nearest(impedance.d()) : Matrix.zeros(m, m);
      return Analysis.of(impedance)
          .balanced()
          .filter(form -> form.system().order() > 0)
          .flatMap(form -> Starts.exact(form.system(), d))
          .map(
              cascade ->
                  target.scattering
                      ? ScatteringPorts.of(cascade, target.feedthrough.isEmpty())
                      : cascade.with(ports(target)));
    } catch (ComputationException singular) {
      return Optional.empty();
    }
  }
}
