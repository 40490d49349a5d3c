package org.phdmd.solvers.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

class LowRankCompressionTest {
  private static final int STATES = 440;
  private static final int SAMPLES = 461;

  /** Orthonormal columns. */
  static Matrix cosines(int length, int count) {
    return Matrix.of(
        length,
        count,
        (i, j) -> Math.sqrt(2.0 / length) * Math.cos(Math.PI * (i + 0.5) * (j + 1) / length));
  }

  private static Optional<CompressedData> compress(Matrix x, Matrix u, Matrix y) {
    return LowRankCompression.of(
        List.of(Trajectory.of(1, x, u, y)), DifferenceScheme.SHIFT, z -> z, 1e-12, List.of());
  }

  @ParameterizedTest
  @CsvSource({"60, 1e-9", "60, 1e-2", "200, 1e-9"})
  void anyModelKeepsItsResiduals(int rank, double noise) {
    int count = SAMPLES - 1;
    double[] sizes = Vectors.of(rank, j -> Math.pow(1e-11, j / (rank - 1.0)));
    Matrix t = cosines(STATES + 1, rank).scaleColumns(sizes).timesTranspose(cosines(count, rank));
    Matrix padded = Matrix.beside(t, t.columnRange(count - 1, count));
    Matrix x = padded.rowRange(0, STATES);
    Matrix y = x.rowRange(0, 1).plus(noise, RandomRange.probes(1, SAMPLES));
    CompressedData data = compress(x, padded.rowRange(STATES, STATES + 1), y).orElseThrow();

    assertThat(data.rank()).isEqualTo(rank);
    assertThat(data.t().columns()).isLessThanOrEqualTo(rank + 2 * RandomRange.PROBES);
    for (int j = 0; j < rank; j++) {
      assertThat(data.singularValues()[j]).isCloseTo(sizes[j], within(1e-14));
    }
    Matrix z = Matrix.above(x.columnRange(1, SAMPLES), y.columnRange(0, count).times(-1));
    Matrix k = data.svd().cut(1e-4).rightDivide(data.z());
    Matrix error = z.minus(k.times(t));
    assertThat(data.residual(data.error(k)))
        .isCloseTo(error.norm() / z.norm(), withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"1e-6", "1e-2"})
  void weightedResidualCountsWhatLiesOutsideTheRows(double noise) {
    // Constant samples leave Z = T but for noise in the output, which no model explains.
    Matrix x = Matrix.of(STATES, SAMPLES, (i, k) -> 1.0 / (i + 1));
    Matrix u = Matrix.of(1, SAMPLES, (i, k) -> Math.sin(k));
    Matrix y = u.times(-1).plus(noise, RandomRange.probes(1, SAMPLES));
    CompressedData data = compress(x, u, y).orElseThrow();
    Matrix t = Matrix.above(x, u).columnRange(0, SAMPLES - 1);
    Matrix z = Matrix.above(x, y.times(-1)).columnRange(0, SAMPLES - 1);
    assertThat(data.weightedResidual(data.z().minus(data.t())).orElseThrow())
        .isCloseTo(
            t.transposeTimes(z.minus(t)).norm() / t.transposeTimes(z).norm(),
            withinPercentage(1e-3));
  }

  @Test
  void dataOfFullRankAreLeftToTheExactFactor() {
    Matrix port = RandomRange.probes(1, SAMPLES);
    assertThat(compress(RandomRange.probes(STATES, SAMPLES), port, port)).isEmpty();
  }
}
