package org.phdmd.solvers.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/** Bands of frequencies in samples over time, against closed forms. */
class BandsTest {
  private static Trajectory record(int samples, DoubleUnaryOperator signal) {
    Matrix values = Matrix.of(1, samples, (i, k) -> signal.applyAsDouble(0.01 * k));
    return Trajectory.of(0.01, values.rowRange(0, 0), values, values);
  }

  @Test
  void lagProductsAreThePlainSums() {
    assertThat(Fourier.lagProducts(new double[] {1, 2, 3}))
        .containsExactly(new double[] {14, 8, 3}, within(1e-12));
  }

  @Test
  void anInputCoversTheBandOfItsSines() {
    FrequencyBand band =
        InputBand.of(Dataset.of(record(20_000, t -> 3 + Math.sin(5 * t) + Math.sin(40 * t))));
    assertThat(new double[] {band.from(), band.to()})
        .containsExactly(new double[] {5, 40}, within(0.2));
  }

  @Test
  void aStepCoversAllThatTheRecordResolves() {
    FrequencyBand band = InputBand.of(Dataset.of(record(101, t -> 1)));
    assertThat(new double[] {band.from(), band.to()})
        .containsExactly(new double[] {1, 100 * Math.PI}, within(1e-9));
  }

  /** A Butterworth filter of order 4 has the gain 1/√(1 + x⁸) at x times its corner. */
  @ParameterizedTest
  @CsvSource({"0, 5, 5, 0.7071", "0, 5, 10, 0.0624", "0, 5, 1, 1", "5, Infinity, 2.5, 0.0624"})
  void theFilterHasButterworthsGain(double from, double to, double omega, double gain) {
    Samples filtered =
        BandFilter.apply(
                List.of(record(3000, t -> Math.sin(omega * t))), new FrequencyBand(from, to))
            .get(0);
    assertThat(filtered.read(0, filtered.size()).outputs().maxAbs()).isCloseTo(gain, within(1e-3));
  }

  /** A gain that is 1% higher is 1% off in any band, also where a pole is unstable. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.1, 0.1})
  void aDistanceIsRelative(double growth) {
    Matrix a = Matrix.ofRows(new double[] {growth, 1}, new double[] {-1, growth});
    DoubleFunction<Analysis> with =
        gain ->
            Analysis.of(
                LtiSystem.of(
                    a,
                    Matrix.ofColumn(gain, 0),
                    Matrix.ofRows(new double[] {1, 0}),
                    Matrix.zeros(1, 1)));
    assertThat(BandNorm.distance(new FrequencyBand(0, 3), with.apply(1.01), with.apply(1)))
        .isCloseTo(0.01, within(1e-10));
  }
}
