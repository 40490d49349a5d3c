package org.phdmd.solvers.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

class SignalStatisticsTest {
  private static double[] autoregressive(int count, double correlation) {
    Random random = new Random(1);
    double[] values = new double[count];
    for (int k = 1; k < count; k++) {
      values[k] = correlation * values[k - 1] + random.nextGaussian();
    }
    return values;
  }

  /** Such a process has the autocorrelation ρᵏ, and inflates a long sum by (1 + ρ)/(1 − ρ). */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9})
  void anAutoregressiveProcessHasItsClosedForms(double rho) {
    double[] values = autoregressive(200_000, rho);
    Autocorrelation found = new Autocorrelation();
    found.add(values, true);

    assertThat(found.at(3)).isCloseTo(rho * rho * rho, within(0.01));
    assertThat(found.colouredShare()).isCloseTo(rho, within(0.01));
    assertThat(found.inflation(256)).isCloseTo((1 + rho) / (1 - rho), withinPercentage(15));
  }

  @Test
  void blocksOfARecordGiveTheSameAsTheWhole() {
    double[] values = autoregressive(500, 0.8);
    Autocorrelation whole = new Autocorrelation();
    whole.add(values, true);
    Autocorrelation pieces = new Autocorrelation();
    for (int from = 0; from < values.length; from += 25) {
      pieces.add(Arrays.copyOfRange(values, from, from + 25), from == 0);
    }

    assertThat(pieces.at(Autocorrelation.LAGS))
        .isCloseTo(whole.at(Autocorrelation.LAGS), within(1e-13));
    assertThat(pieces.inflation(16)).isCloseTo(whole.inflation(16), within(1e-12));
  }

  @Test
  void eachSineHasTheRankTwoAndABandHasNone() {
    double[] sines = Vectors.of(1000, k -> 3 + Math.sin(0.3 * k) + 0.5 * Math.cos(1.1 * k));

    assertThat(SpectralLines.rank(sines)).hasValue(4);
    assertThat(SpectralLines.rank(autoregressive(1000, 0.9))).isEmpty();
  }

  @Test
  void aRegressionDoesNotDependOnTheUnitsOfItsRegressors() {
    Matrix regressors = Matrix.of(2, 50, (i, k) -> i == 0 ? 1e9 * Math.sin(k) : 1e-9 * k);
    Matrix signal = Matrix.of(1, 50, (i, k) -> 2 * Math.sin(k) + 3 * k);

    Matrix found = LeastSquares.coefficients(signal, regressors, 1e-12);

    assertThat(found.get(0, 0)).isCloseTo(2e-9, withinPercentage(1e-9));
    assertThat(found.get(0, 1)).isCloseTo(3e9, withinPercentage(1e-9));
    assertThat(LeastSquares.residual(signal, regressors).norm()).isLessThan(1e-12 * signal.norm());
  }
}
