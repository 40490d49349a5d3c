package org.phdmd.models.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** Coloured noise, drift and hum against their closed forms, averaged over many sensors. */
class NoiseTest {
  private static final int SENSORS = 20_000;
  private static final double[] LEVELS = Vectors.of(SENSORS, i -> 3);

  private static double covariance(Matrix noise, int first, int second) {
    return Vectors.dot(noise.column(first), noise.column(second)) / SENSORS;
  }

  @Test
  void colouredNoiseIsStationaryFromTheFirstSampleWithAnExponentialAutocorrelation() {
    Matrix noise = Noise.coloured(LEVELS, 0.5, 0.1, 11, 1);
    for (int first : new int[] {0, 5}) {
      for (int lag : new int[] {0, 1, 5}) {
        assertThat(covariance(noise, first, first + lag))
            .isCloseTo(9 * Math.exp(-lag * 0.1 / 0.5), within(0.3));
      }
    }
    Matrix white = Noise.coloured(LEVELS, 0, 0.1, 2, 1);
    assertThat(covariance(white, 1, 1)).isCloseTo(9, within(0.3));
    assertThat(covariance(white, 0, 1)).isCloseTo(0, within(0.3));
  }

  @Test
  void theVarianceOfDriftGrowsWithTime() {
    Matrix noise = Noise.drift(LEVELS, 0.25, 9, 2);
    assertThat(covariance(noise, 0, 0)).isZero();
    assertThat(covariance(noise, 4, 8)).isCloseTo(9, within(0.4));
    assertThat(covariance(noise, 8, 8)).isCloseTo(18, within(0.6));
  }

  @Test
  void humHasItsAmplitudeAndFrequencyAndAUniformPhase() {
    Matrix noise = Noise.hum(LEVELS, 50, 0.001, 6, 3);
    // Five samples are a quarter of the period.
    assertThat(Math.hypot(noise.get(7, 0), noise.get(7, 5))).isCloseTo(3, within(1e-12));
    IntStream.range(0, 6)
        .forEach(
            lag ->
                assertThat(covariance(noise, 0, lag))
                    .isCloseTo(4.5 * Math.cos(0.1 * Math.PI * lag), within(0.1)));
  }
}
