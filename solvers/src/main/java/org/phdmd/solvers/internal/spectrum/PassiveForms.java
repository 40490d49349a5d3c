package org.phdmd.solvers.internal.spectrum;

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
        ? Scattering.impedance(damped(system, margin))
        : Feedthrough.replaced(
            system, system.d().plus(margin, Matrix.identity(system.inputCount())));
  }

  private static LtiSystem damped(LtiSystem waves, double margin) {
    return LtiSystem.of(
        waves.a(), waves.b(), waves.c().times(1 / (1 + margin)), waves.d().times(1 / (1 + margin)));
  }

  private static Optional<Cascade> with(LtiSystem system, double margin, Target target) {
    boolean feedthrough = target.feedthrough.isEmpty();
    try {
      LtiSystem eased = target.scattering ? damped(system, margin) : eased(system, margin, false);
      return Analysis.of(eased)
          .balanced()
          .map(Balanced::system)
          .filter(form -> form.order() > 0)
          .flatMap(
              form ->
                  target.scattering
                      ? ScatteringPorts.cascade(form, feedthrough)
                      : Starts.exact(
                              form,
                              feedthrough
                                  ? Feedthrough.nearest(eased.d())
                                  : Matrix.zeros(target.m, target.m))
                          .map(cascade -> cascade.with(ports(target))));
    } catch (ComputationException singular) {
      return Optional.empty();
    }
  }
}
