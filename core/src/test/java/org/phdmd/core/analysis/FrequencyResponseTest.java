package org.phdmd.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

class FrequencyResponseTest {
  @Test
  void thePhaseOfThreeLagsRunsOnBelowMinusPi() {
    Matrix a = Matrix.of(3, 3, (i, j) -> i == j ? -1 : i == j + 1 ? 1 : 0);
    LtiSystem lags =
        LtiSystem.of(
            a, Matrix.ofColumn(1, 0, 0), Matrix.ofRows(new double[] {0, 0, 1}), Matrix.zeros(1, 1));
    double[] omega = Vectors.logarithmic(0.01, 100, 30);
    FrequencyResponse response = Analysis.of(lags).response(omega);
    assertThat(response.phases(0, 0))
        .containsExactly(Vectors.map(omega, w -> -3 * Math.atan(w)), within(1e-8));
    assertThat(response.magnitudes(0, 0))
        .containsExactly(Vectors.map(omega, w -> Math.pow(1 + w * w, -1.5)), within(1e-12));
    assertThatThrownBy(() -> response.phases(1, 0)).isInstanceOf(IndexOutOfBoundsException.class);
  }
}
