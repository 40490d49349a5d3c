package org.phdmd.models.integrators;

import org.phdmd.core.ComputationException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.models.signals.Signal;

/** A method that samples the solution of a continuous-time system. This is a plug-in point. */
public interface Integrator {
  /**
   * The solution at k increasing times, from the given n states at the first of them. The input has
   * m values.
   *
   * @throws ComputationException if it overflows or the method fails
   */
  Trajectory simulate(LtiSystem system, Signal input, double[] times, double[] initialState);

  /**
   * Whether this is the paper's rule on sampled inputs, for which there is a faster, streaming
   * simulation.
   */
  default boolean isImplicitMidpoint() {
    return false;
  }
}
