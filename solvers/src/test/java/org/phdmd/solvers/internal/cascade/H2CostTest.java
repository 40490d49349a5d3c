package org.phdmd.solvers.internal.cascade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.internal.Differences;

class H2CostTest {
  /**
   * The squared norms of 1/(s + a) and of s/(s² + 2ζω s + ω²) are 1/2a and 1/4ζω, whatever other
   * poles the rule has.
   */
  @Test
  void theQuadratureIsExactForSharpAndFarPoles() {
    Complex sharp = new Complex(-1e-4, 30);
    Quadrature rule =
        Quadrature.of(
            List.of(
                new Complex(-1e-5),
                sharp,
                sharp.conjugate(),
                new Complex(-1e6),
                new Complex(-1e6)));
    ToDoubleFunction<UnaryOperator<Complex>> square =
        f ->
            IntStream.range(0, rule.size())
                .mapToDouble(
                    k ->
                        rule.weights()[k]
                            * Math.pow(f.apply(new Complex(0, rule.frequencies()[k])).norm(), 2))
                .sum();
    assertThat(square.applyAsDouble(s -> s.add(1e-5).reciprocal()))
        .isCloseTo(0.5e5, withinPercentage(1e-6));
    assertThat(
            square.applyAsDouble(
                s -> s.divide(s.subtract(sharp).multiply(s.subtract(sharp.conjugate())))))
        .isCloseTo(0.25e4, withinPercentage(1e-6));
  }

  @Test
  void theValueIsTheNormAndTheSlopeItsDerivative() {
    LtiSystem target = Rig.of(1, 6, 2).truth();
    LtiSystem other = Analysis.of(Rig.of(2, 5, 2).truth()).balanced().orElseThrow().system();
    Cascade cascade = Starts.near(other).get(0);
    H2Cost cost = new H2Cost(target);
    Analysis truth = Analysis.of(target);
    assertThat(Math.sqrt(cost.value(cascade)))
        .isCloseTo(
            Analysis.of(other).h2Error(truth).orElseThrow().value() * truth.h2().value(),
            withinPercentage(1e-7));
    assertThat(cost.value(cascade.moved(Vectors.of(cascade.unknowns(), i -> 1e25)))).isNaN();
    Differences.assertGradient(
        step -> cost.value(cascade.moved(step)), cost.linearise(cascade).gradient(), 1e-4, 1e-5);
  }
}
