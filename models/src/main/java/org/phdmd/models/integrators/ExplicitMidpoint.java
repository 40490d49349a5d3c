package org.phdmd.models.integrators;

import org.phdmd.core.data.Trajectory;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.models.signals.Signal;

/** xₖ₊₁ = xₖ + h·f(tₖ + h/2, xₖ + h/2·f(tₖ, xₖ)), of order 2. */
public record ExplicitMidpoint() implements Integrator {
  @Override
  public Trajectory simulate(
      LtiSystem system, Signal input, double[] times, double[] initialState) {
    Ode ode = new Ode(system, input, initialState);
    return ode.march(
        times,
        initialState,
        (t, h, x) -> Ode.plus(x, h, ode.slope(t + h / 2, Ode.plus(x, h / 2, ode.slope(t, x)))));
  }
}
