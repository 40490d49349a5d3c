package org.phdmd.models.integrators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.phdmd.core.ComputationException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.models.signals.Signal;

/** On 2ẋ = −2x + 2 sin 2t, x(0) = 1. */
class IntegratorsTest {
  private static final LtiSystem SYSTEM =
      LtiSystem.of(
          Matrix.ofColumn(2),
          Matrix.ofColumn(-2),
          Matrix.ofColumn(2),
          Matrix.ofColumn(1),
          Matrix.ofColumn(0));

  private static double error(Integrator integrator, int steps) {
    Trajectory run =
        integrator.simulate(
            SYSTEM,
            Signal.of("sin(2*t)"),
            Vectors.of(steps + 1, k -> (double) k / steps),
            new double[] {1});
    return Math.abs(
        run.outputs().get(0, steps) - (Math.sin(2) - 2 * Math.cos(2) + 7 * Math.exp(-1)) / 5);
  }

  @Test
  void ordersOfConvergence() {
    Map.<Integrator, Double>of(
            new ExplicitEuler(), 2.0, new ExplicitMidpoint(), 4.0, new ImplicitMidpoint(), 4.0)
        .forEach(
            (integrator, gain) ->
                assertThat(error(integrator, 200) / error(integrator, 400))
                    .as("%s", integrator)
                    .isCloseTo(gain, within(0.05)));
  }

  @Test
  void rk45KeepsItsTolerance() {
    assertThat(error(new Rk45(1e-12, 1e-12), 2)).isLessThan(1e-11);
  }

  @Test
  void overflowIsAnError() {
    assertThatThrownBy(
            () ->
                new ExplicitEuler()
                    .simulate(
                        SYSTEM, Signal.of("1"), Vectors.of(500, k -> 100.0 * k), new double[] {0}))
        .isInstanceOf(ComputationException.class)
        .hasMessageContaining("overflowed");
  }
}
