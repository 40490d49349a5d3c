package org.phdmd.models.integrators;

import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.phdmd.core.ComputationException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.models.signals.Signal;

/**
 * The adaptive Dormand-Prince 5(4) method. Each sample ends a step, and so does each of the input's
 * {@link Signal#breakpoints breakpoints}, so that no short pulse of a formula is passed over.
 */
public record Rk45(
    @Description("the relative error that is allowed in each step") double relativeTolerance,
    @Description("the absolute error that is allowed in each step") double absoluteTolerance)
    implements Integrator {
  /** More evaluations between two samples than this mean a stiff system. */
  private static final int MOST_EVALUATIONS = 20_000;

  /** Breakpoints this close, relative to the time, are one. It covers the rounding in formulas. */
  private static final double SAME_TIME = 4e-12;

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
    return ode.march(
        times,
        initialState,
        (t, h, start) -> {
          double blur = SAME_TIME * Math.max(h, Math.max(Math.abs(t), Math.abs(t + h)));
          double[] breakpoints = input.breakpoints(t - blur, t + h + blur);
          double margin = breakpoints.length == 0 ? 0 : 2 * blur;
          double[] x = start;
          double from = t;
          for (double to : breakpoints) {
            if (to - from > blur && t + h - to > blur) {
              x = advance(ode, x, from, to - from, margin);
              from = to;
            }
          }
          return advance(ode, x, from, h - (from - t), margin);
        });
  }

  /** The input is not asked for within the margin of the ends, where it may have jumped. */
  private double[] advance(Ode ode, double[] start, double from, double length, double margin) {
    double inset = Math.min(margin, length / 2);
    OrdinaryDifferentialEquation equation =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return start.length;
          }

          @Override
          public double[] computeDerivatives(double time, double[] x) {
            return ode.slope(
                margin == 0 ? time : Math.max(from + inset, Math.min(from + length - inset, time)),
                x);
          }
        };
    DormandPrince54Integrator integrator =
        new DormandPrince54Integrator(0, length, absoluteTolerance, relativeTolerance);
    integrator.setInitialStepSize(length);
    integrator.setMaxEvaluations(MOST_EVALUATIONS);
    try {
      return integrator
          .integrate(equation, new ODEState(from, start), from + length)
          .getPrimaryState();
    } catch (MathRuntimeException e) {
      throw new ComputationException(
          "rk45 could not reach its tolerance near t = "
              + Words.number(from)
              + " in "
              + MOST_EVALUATIONS
              + " evaluations; the system is stiff or unstable, so use implicit-midpoint",
          e);
    }
  }
}
