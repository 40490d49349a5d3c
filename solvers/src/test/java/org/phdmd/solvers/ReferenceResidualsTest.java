package org.phdmd.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.analysis.Analysis;

/**
 * The residuals come from NumPy, and the minima from Gauss-Newton on ℛ = L Lᵀ from several starts.
 */
class ReferenceResidualsTest {
  static Stream<Arguments> references() {
    return Stream.of(
        Arguments.of(new OperatorInference(), 1.4725951e-1, 1.6353313e-4),
        Arguments.of(new PhdmdWeighted(), 2.7414291e-1, 6.7524409e-3),
        Arguments.of(new PhdmdFgm().withMaxIterations(5), 2.2112675e-1, 3.8227754e-3),
        Arguments.of(new Phdmd().withoutDissipation(), 1.5220203e-1, 3.7717962e-2));
  }

  private static double residual(Solver solver, String name) {
    return solver.fit(Cases.sample(name)).residual().orElseThrow();
  }

  @ParameterizedTest
  @MethodSource("references")
  void residuals(Solver solver, double noisy, double continuous) {
    assertThat(residual(solver, "msd6_noisy.csv")).isCloseTo(noisy, withinPercentage(5e-6));
    assertThat(residual(solver, "msd6_continuous.csv"))
        .isCloseTo(continuous, withinPercentage(5e-6));
  }

  @Test
  void minima() {
    // Our minimum, 1.47535815e-1, is half a unit in the last place below the reference.
    assertThat(residual(new Phdmd(), "msd6_noisy.csv")).isCloseTo(1.4753582e-1, within(1e-8));
    assertThat(residual(new Phdmd(), "msd6_continuous.csv")).isCloseTo(3.1293e-4, within(5e-9));
    assertThat(residual(new Phdmd().withoutFeedthrough(), "msd6_noisy.csv"))
        .isCloseTo(1.4753630e-1, within(5e-9));
    assertThat(residual(new Phdmd().withoutFeedthrough(), "msd6_continuous.csv"))
        .isBetween(3.1293e-4, 3.2402e-4);
  }

  @Test
  void capReturnsTheBestPassiveModelAndSaysSo() {
    Fit fit = new Phdmd().withStop(1e-10, 2).fit(Cases.sample("msd6_continuous.csv"));
    double f = fit.residual().orElseThrow();
    assertThat(fit.converged()).contains(false);
    assertThat(fit.iterations()).hasValue(2);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("max-iterations = 2"));
    assertThat(3.1293e-4).isBetween(f * Math.sqrt(1 - fit.gap().orElseThrow()), f);
  }

  @Test
  void dmdIsUnstableOnThePapersData() {
    assertThat(
            Analysis.of(new Dmd().fit(Cases.sample("msd6.csv")).model().system()).poles().stream()
                .mapToDouble(Complex::norm)
                .limit(5)
                .toArray())
        .containsExactly(
            new double[] {1.0281549, 1.0245677, 1.0245677, 1.0040719, 1.0040719}, within(1e-7));
  }
}
