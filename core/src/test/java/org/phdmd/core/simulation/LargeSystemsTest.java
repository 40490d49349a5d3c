package org.phdmd.core.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.FramedSamples;
import org.phdmd.core.data.Samples;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;

/** Systems of uncoupled oscillators, whose response is the sum of those of small dense ones. */
class LargeSystemsTest {
  private static final int MODES = 1501;

  private static LtiSystem mode(int k, double damping) {
    double omega = Math.pow(1 + k, 0.7);
    Matrix b = Matrix.ofColumn(0, 1.0 / (1 + k));
    return LtiSystem.of(
        Matrix.diagonal(2, 1 + k % 3),
        Matrix.ofRows(new double[] {0, omega}, new double[] {-omega, -damping * omega}),
        b,
        b.transpose(),
        Matrix.zeros(1, 1));
  }

  private static LtiSystem all(double damping) {
    SparseMatrix.Builder e = new SparseMatrix.Builder(2 * MODES, 2 * MODES);
    SparseMatrix.Builder a = new SparseMatrix.Builder(2 * MODES, 2 * MODES);
    IntStream.range(0, MODES)
        .forEach(
            k -> {
              e.add(2 * k, 2 * k, 1, mode(k, damping).e());
              a.add(2 * k, 2 * k, 1, mode(k, damping).a());
            });
    Matrix b = Matrix.of(2 * MODES, 1, (i, j) -> i % 2 / (1.0 + i / 2));
    return LtiSystem.of(e.build(), a.build(), b, b.transpose(), Matrix.zeros(1, 1));
  }

  /** Few steps are taken one by one, and others in a subspace. */
  @ParameterizedTest
  @CsvSource({"MIDPOINT, 50, false", "MIDPOINT, 1200, true", "HELD, 50, true"})
  void eachStateFollowsItsOwnEquation(Sampling sampling, int count, boolean framed) {
    double[] times = Vectors.of(count, k -> k * 0.25);
    Matrix inputs = Matrix.of(1, count, (i, k) -> Math.sin(k * k / 900.0));
    Samples run =
        new Simulator(Model.of(all(30)).withSampling(sampling))
            .sample(times, inputs, Vectors.of(2 * MODES, i -> i == 2 ? 1 : 0));
    assertThat(run instanceof FramedSamples).isEqualTo(framed);
    Matrix states = run.read(count - 20, count).states();
    for (int k : new int[] {0, 1, 40, MODES - 1}) {
      Matrix expected =
          new Simulator(Model.of(mode(k, 30)).withSampling(sampling))
              .simulate(times, inputs, new double[] {k == 1 ? 1 : 0, 0})
              .states();
      assertThat(
              states
                  .rowRange(2 * k, 2 * k + 2)
                  .minus(expected.columnRange(count - 20, count))
                  .maxAbs())
          .isLessThan(1e-10);
    }
  }

  /** One frequency is solved for directly, and many in a subspace. */
  @ParameterizedTest
  @ValueSource(ints = {2, 9})
  void theFrequencyResponseIsTheSumOfTheModes(int count) {
    double[] grid = Vectors.logarithmic(0.01, 10, count);
    double[] ones = Vectors.of(count, k -> 1);
    Matrix expected =
        IntStream.range(0, MODES)
            .mapToObj(k -> Analysis.of(mode(k, 0.5)).response(grid).weighted(ones))
            .reduce(Matrix::plus)
            .orElseThrow();
    assertThat(Analysis.of(all(0.5)).response(grid).weighted(ones).minus(expected).norm())
        .isLessThan(1e-9 * expected.norm());
  }

  /**
   * At 0 Hz the springs hold the port still, which is a short circuit. A free mass beside them
   * makes it an open one, where the impedance has no value.
   */
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false"})
  void scatteringParametersComeFromTheSparseResponse(boolean withFreeMass, boolean admittance) {
    LtiSystem chain = all(30);
    Matrix b = Matrix.above(chain.b(), Matrix.ofColumn(withFreeMass ? 1 : 0));
    LtiSystem system =
        LtiSystem.of(
            Matrix.blockDiagonal(chain.e(), Matrix.ofColumn(1)),
            Matrix.blockDiagonal(chain.a(), Matrix.ofColumn(withFreeMass ? 0 : -1)),
            b,
            b.transpose(),
            chain.d());
    assertThat(system.isLargeAndSparse()).isTrue();
    FrequencyData waves = Scattering.sampled(system, admittance, new double[] {2}, 0, 0.5, 1, 2);
    assertThat(waves.value(0, 0, 0).getReal())
        .isCloseTo(withFreeMass || admittance ? 1 : -1, within(1e-12));
    Complex own =
        IntStream.range(0, MODES)
            .mapToObj(k -> Analysis.of(mode(k, 30)).transfer(Complex.I)[0][0])
            .reduce(new Complex(0, withFreeMass ? -1 : 0), Complex::add);
    Complex ohms = admittance ? own.reciprocal() : own;
    assertThat(waves.value(2, 0, 0).subtract(ohms.subtract(2).divide(ohms.add(2))).norm())
        .isLessThan(1e-9);
  }
}
