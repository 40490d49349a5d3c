package org.phdmd.experiments.internal.study;

import java.util.function.Consumer;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.signals.Signal;
import org.phdmd.solvers.evaluate.ScoringData;

/** How a study's samples were made, so that a fitted model can be simulated in the same way. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Simulation(Integrator integrator, Signal input, double[] initialState)
    implements ScoringData.Replay {
  /**
   * The true system's samples. The midpoint rule goes through its simulator, so that runs with the
   * same step share a factorisation.
   */
  Trajectory of(LtiSystem system, Simulator simulator, double[] times) {
    return integrator.isImplicitMidpoint()
        ? simulator.simulate(times, input.sample(times), initialState)
        : integrator.simulate(system, input, times, initialState);
  }

  @Override
  public Sampling sampling() {
    return Sampling.MIDPOINT;
  }

  @Override
  public void run(Model model, Simulator simulator, Samples samples, Consumer<Response> consumer) {
    if (integrator.isImplicitMidpoint() || model.system().isDiscrete()) {
      simulator.run(samples, initialState, consumer);
    } else {
      Trajectory whole = samples.read(0, samples.size());
      Trajectory run =
          integrator.simulate(
              model.system(),
              input,
              whole.times(),
              model.reduce(Matrix.ofColumn(initialState)).column(0));
      consumer.accept(new Response(whole, run.outputs(), run::states));
    }
  }
}
