package org.phdmd.models.integrators;

import org.phdmd.core.data.Trajectory;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.models.signals.Signal;

/**
 * E (xₖ₊₁ − xₖ)/h = A (xₖ + xₖ₊₁)/2 + B (uₖ + uₖ₊₁)/2, which keeps the dissipation inequality. A
 * discrete system follows its own recurrence.
 */
public record ImplicitMidpoint() implements Integrator {
  @Override
  public Trajectory simulate(
      LtiSystem system, Signal input, double[] times, double[] initialState) {
    return new Simulator(Model.of(system)).simulate(times, input.sample(times), initialState);
  }

  @Override
  public boolean isImplicitMidpoint() {
    return true;
  }
}
