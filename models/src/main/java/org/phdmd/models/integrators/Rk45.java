package org.phdmd.models.integrators;

import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.phdmd.core.ComputationException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.Require;
import org.phdmd.core.internal.Words;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.models.signals.Signal;

/**
 * The adaptive Dormand-Prince 5(4) method. Each sample ends a step, so that no short pulse between
 * two is passed over.
 */
public record Rk45(
    @Description("of each step") double relativeTolerance,
    @Description("of each step") double absoluteTolerance)
    implements Integrator {
  /** More evaluations between two samples than this mean a stiff system. */
  private static final int MOST_EVALUATIONS = 20_000;

  public Rk45 {
    Require.positive("relative-tolerance", relativeTolerance);
    Require.positive("absolute-tolerance", absoluteTolerance);
  }

  public Rk45() {
    this(1e-8, 1e-10);
  }

  @Override
  public Trajectory simulate(
      LtiSystem system, Signal input, double[] times, double[] initialState) {
    Ode ode = new Ode(system, input, initialState);
    OrdinaryDifferentialEquation equation =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return system.order();
          }

          @Override
          public double[] computeDerivatives(double time, double[] x) {
            return ode.slope(time, x);
          }
        };
    return ode.march(
        times,
        initialState,
        (t, h, x) -> {
          DormandPrince54Integrator integrator =
              new DormandPrince54Integrator(0, h, absoluteTolerance, relativeTolerance);
          integrator.setInitialStepSize(h);
          integrator.setMaxEvaluations(MOST_EVALUATIONS);
          try {
            return integrator.integrate(equation, new ODEState(t, x), t + h).getPrimaryState();
          } catch (MathRuntimeException e) {
            throw new ComputationException(
                "rk45 could not reach its tolerance near t = "
                    + Words.number(t)
                    + " in "
                    + MOST_EVALUATIONS
                    + " evaluations; the system is stiff or unstable, so use implicit-midpoint",
                e);
          }
        });
  }
}
