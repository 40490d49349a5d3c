package org.phdmd.models.integrators;

import org.phdmd.core.ComputationException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.InputRates;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.models.signals.Signal;

/** The right-hand side ẋ = E⁻¹(A x + B u(t)), for explicit methods. */
final class Ode {
  private final Decoupling decoupling;

  /** The proper part, without any algebraic equations. */
  private final LtiSystem system;

  private final Signal input;
  private final Matrix a;
  private final Matrix b;

  /** Whether E is still to be divided out of those. */
  private final boolean sparse;

  /** One step of a one-step method. */
  interface Rule {
    double[] next(double time, double step, double[] x);
  }

  Ode(LtiSystem whole, Signal input, double[] initialState) {
    Require.that(
        !whole.isDiscrete(), "a discrete-time system needs no integrator; leave the key out");
    Require.that(
        initialState.length == whole.order(),
        "the system has "
            + Words.count(whole.order(), "state")
            + ", but the initial state has "
            + initialState.length);
    decoupling = whole.decoupling().dense();
    system = decoupling.proper();
    this.input = input;
    sparse = system.isLargeAndSparse();
    a = sparse ? system.a() : system.e().solve(system.a());
    b = sparse ? system.b() : system.e().solve(system.b());
  }

  double[] slope(double time, double[] x) {
    double[] flow = plus(a.times(x), 1, b.times(input.at(time)));
    double[] slope = sparse ? system.e().solve(Matrix.ofColumn(flow)).column(0) : flow;
    if (!Double.isFinite(Vectors.maxAbs(slope))) {
      throw overflow();
    }
    return slope;
  }

  static double[] plus(double[] x, double factor, double[] slope) {
    return Vectors.of(x.length, i -> x[i] + factor * slope[i]);
  }

  Trajectory march(double[] times, double[] initialState, Rule rule) {
    int n = system.order();
    return trajectory(
        times,
        Matrix.build(
            n,
            times.length,
            states -> {
              double[] x = decoupling.coordinates(Matrix.ofColumn(initialState)).column(0);
              for (int k = 0; k < times.length; k++) {
                x = k == 0 ? x : rule.next(times[k - 1], times[k] - times[k - 1], x);
                System.arraycopy(x, 0, states, k * n, n);
              }
            }));
  }

  private Trajectory trajectory(double[] times, Matrix own) {
    Matrix u = input.sample(times);
    Matrix states = decoupling.lift(own);
    Matrix y = system.c().times(own).plus(system.d().times(u));
    if (decoupling.index() > 0) {
      Matrix rates = InputRates.of(times, u, Sampling.CONTINUOUS);
      states = states.plus(decoupling.forced().times(Matrix.above(u, rates)));
      y = y.plus(decoupling.improper().times(rates));
    }
    if (!states.isFinite() || !y.isFinite()) {
      throw overflow();
    }
    return Trajectory.of(times, states, u, y);
  }

  private static ComputationException overflow() {
    return new ComputationException(
        "the simulation overflowed: the system is unstable, or the step too long for an explicit"
            + " method");
  }
}
