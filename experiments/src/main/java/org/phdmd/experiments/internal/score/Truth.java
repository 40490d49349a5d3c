package org.phdmd.experiments.internal.score;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.Lazy;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.signals.Signal;

/** The true system's analysis, shared by all cases that have it. */
public final class Truth {
  final Analysis analysis;
  final Lazy<FrequencyResponse> response;
  private final LtiSystem system;
  private final Simulator simulator;

  public Truth(LtiSystem system) {
    this.system = system;
    analysis = Analysis.of(system);
    simulator = new Simulator(Model.of(system));
    response = new Lazy<>(() -> analysis.response(FrequencyFigures.frequencies(poles())));
  }

  public LtiSystem system() {
    return system;
  }

  /**
   * The midpoint rule goes through one simulator, so that runs with the same step share its
   * factorisation.
   */
  public Trajectory simulate(Integrator integrator, Signal input, double[] times, double[] start) {
    return integrator.isImplicitMidpoint()
        ? simulator.simulate(times, input.sample(times), start)
        : integrator.simulate(system, input, times, start);
  }

  List<Complex> poles() {
    return FrequencyFigures.continuousPoles(analysis, system);
  }
}
