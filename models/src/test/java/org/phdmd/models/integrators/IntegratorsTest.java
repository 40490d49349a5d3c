package org.phdmd.models.integrators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.ComputationException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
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

  /** On ẋ = u, the last state is the area under the input. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "100 * (step(t - 1.04) - step(t - 1.07)); 3",
        "1e9 * step(t - 1.0333) * step(1.0333 + 1e-6 - t); 1e3",
        "step(t - 1.1) - step(t - 1.101); 1e-3",
        "exp(-((t - 1.0437) / 1e-4)^2) / sqrt(pi); 1e-4",
        "max(0, 1 - abs(t - 2.0137) / 1e-3); 1e-3",
        "(tanh((t - 0.5137) * 1e5) - tanh((t - 0.5147) * 1e5)) / 2; 1e-3",
        "step(sawtooth(t, 0.003) - 0.98); 0.03",
        "step(1e-8 - (t * t - 2)^2); 7.0710678e-5",
        "step(cos(2 * pi * (t - 0.0137)) - cos(2e-4 * pi)); 6e-4",
        "step(0.0001 - (t + 0.01) % 0.5); 6e-4",
        "(1 + square(t, 0.001)) / 2; 1.5"
      })
  void rk45SeesShortPulses(String formula, double area) {
    LtiSystem sum =
        LtiSystem.of(
            Matrix.ofColumn(0), Matrix.ofColumn(1), Matrix.ofColumn(1), Matrix.ofColumn(0));
    Trajectory run =
        new Rk45(1e-10, 1e-13)
            .simulate(sum, Signal.of(formula), Vectors.of(31, k -> 0.1 * k), new double[1]);
    assertThat(run.outputs().get(0, 30)).isCloseTo(area, withinPercentage(1e-4));
  }
}
