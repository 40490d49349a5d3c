package org.phdmd.solvers.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.numeric.Vectors;

class FrequencyGridTest {
  /** The integral of |1/(s² + 2ζs + 1)|² over the positive frequencies is π/4ζ. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.05, 1e-4})
  void theTrapezoidRuleResolvesAResonance(double damping) {
    Complex pole = new Complex(-damping, Math.sqrt(1 - damping * damping));
    double[] grid = FrequencyGrid.forIntegral(List.of(pole, pole.conjugate()));
    double[] values =
        Vectors.map(
            grid, omega -> 1 / (Math.pow(1 - omega * omega, 2) + Math.pow(2 * damping * omega, 2)));
    assertThat(
            IntStream.range(1, grid.length)
                .mapToDouble(k -> (values[k] + values[k - 1]) / 2 * (grid[k] - grid[k - 1]))
                .sum())
        .isCloseTo(Math.PI / (4 * damping), withinPercentage(10));
  }

  @Test
  void aGridReachesADecadeBeyondThePolesAndHasTheSharpPeaks() {
    double[] grid = FrequencyGrid.around(List.of(new Complex(-0.1), new Complex(-1e-3, 7)));
    assertThat(grid).isSorted().contains(7);
    assertThat(grid[0]).isCloseTo(0.01, within(1e-12));
    assertThat(grid[grid.length - 1]).isCloseTo(70, within(1e-5));
  }
}
