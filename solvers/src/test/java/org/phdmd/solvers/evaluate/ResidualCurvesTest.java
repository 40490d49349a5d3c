package org.phdmd.solvers.evaluate;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.ModelCurves.InputCorrelation;
import org.phdmd.core.curves.ModelCurves.PowerDensity;
import org.phdmd.core.curves.ModelCurves.Residual;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.NoiseModel;
import org.phdmd.core.system.Surroundings;

/** The plant here has no response, so the measured signals are the residuals. */
class ResidualCurvesTest {
  private static final int N = 4000;
  private static final double STEP = 0.01;
  private static final Matrix ZERO = Matrix.zeros(1, 1);
  private static final Model SILENT = Model.of(LtiSystem.of(one(-1), ZERO, ZERO, ZERO));

  private static Matrix one(double value) {
    return Matrix.ofColumn(value);
  }

  /** v(k) = pole·v(k−1) + e(k), with e of variance 1. */
  private static double[] firstOrder(int count, double pole, long seed) {
    Random random = new Random(seed);
    double[] values = Vectors.of(count, k -> random.nextGaussian());
    IntStream.range(1, count).forEach(k -> values[k] += pole * values[k - 1]);
    return values;
  }

  private static NoiseModel firstOrderModel(double pole, double step) {
    return new NoiseModel(one(pole), one(pole), one(1), one(1), step);
  }

  private static Trajectory ports(double[] u, double[] y) {
    return Trajectory.of(STEP, Matrix.zeros(0, u.length), Matrix.ofRows(u), Matrix.ofRows(y));
  }

  private static Residual residual(Model model, Trajectory run) {
    return new Playback(
            ScoringData.measured(true, Dataset.of(run)),
            model,
            new Simulator(model),
            Optional.empty(),
            null,
            200)
        .curves()
        .residuals()
        .get(0);
  }

  private static double at(Curve curve, double x) {
    return curve.y()[Arrays.binarySearch(curve.x(), x)];
  }

  private static double largest(Curve curve, int from, int to) {
    return IntStream.rangeClosed(from, to)
        .mapToDouble(lag -> Math.abs(at(curve, lag)))
        .max()
        .orElseThrow();
  }

  @Test
  void firstOrderNoiseHasItsClosedFormSpectrumAndWhiteErrors() {
    Trajectory run = ports(firstOrder(N, 0, 1), firstOrder(N, 0.8, 2));
    Residual found = residual(SILENT.withNoise(firstOrderModel(0.8, STEP)), run);
    PowerDensity density = requireNonNull(found.spectrum());
    double[] hertz = density.estimated().x();
    double ratio = 0;
    for (int k = 0; k < hertz.length; k++) {
      double exact = 2 * STEP / (1.64 - 1.6 * Math.cos(2 * Math.PI * hertz[k] * STEP));
      assertThat(at(density.modelled(), hertz[k])).isCloseTo(exact, withinPercentage(1e-7));
      ratio += density.estimated().y()[k] / exact / hertz.length;
    }
    assertThat(ratio).isCloseTo(1, within(0.1));
    assertThat(found.ofPredictionErrors()).isTrue();
    assertThat(largest(found.correlation(), 1, 40)).isLessThan(2 * found.chance());

    Residual plain = residual(SILENT, run);
    assertThat(plain.ofPredictionErrors()).isFalse();
    assertThat(at(plain.correlation(), 1)).isCloseTo(0.8, within(0.03));
    assertThat(requireNonNull(plain.spectrum()).modelled().y()[0])
        .isCloseTo(2 * STEP / 0.36, withinPercentage(15));
  }

  @Test
  void theFittedStartRemovesHumThatThePredictorWouldTakeTheWholeRecordToLearn() {
    double angle = 2 * Math.PI * 0.09;
    double[] white = firstOrder(N, 0, 3);
    double[] y = Vectors.of(N, k -> white[k] + 1000 * Math.sin(angle * k + 1));
    Matrix turn =
        Matrix.ofRows(
            new double[] {Math.cos(angle), -Math.sin(angle)},
            new double[] {Math.sin(angle), Math.cos(angle)});
    NoiseModel hum =
        new NoiseModel(
            turn,
            turn.columnRange(0, 1).times(2.0 / N),
            Matrix.ofRows(new double[] {1, 0}),
            one(1),
            STEP);
    Matrix errors =
        Matrix.ofRows(y).minus(new ResidualFilter(hum).predictions(Matrix.ofRows(y)).orElseThrow());
    assertThat(errors.minus(Matrix.ofRows(white)).maxAbs()).isLessThan(0.15);
    PowerDensity density =
        requireNonNull(residual(SILENT.withNoise(hum), ports(firstOrder(N, 0, 4), y)).spectrum());
    for (Curve curve : new Curve[] {density.estimated(), density.modelled()}) {
      double peak = Vectors.maxAbs(curve.y());
      int place = IntStream.range(0, curve.y().length).filter(k -> curve.y()[k] == peak).sum();
      assertThat(curve.x()[place]).isCloseTo(9, within(0.15));
      assertThat(peak).isFinite().isGreaterThan(1e4);
    }
  }

  @Test
  void aMissedResponseShowsAtItsLagAndNotAsFeedbackThoughTheInputIsSlow() {
    double[] u = firstOrder(N, 0.95, 5);
    double[] white = firstOrder(N, 0, 6);
    InputCorrelation found =
        residual(SILENT, ports(u, Vectors.of(N, k -> white[k] + (k < 7 ? 0 : 0.3 * u[k - 7]))))
            .inputs()
            .get(0);
    assertThat(at(found.correlation(), 7))
        .isCloseTo(0.3 / Math.sqrt(1 + 0.09 / (1 - 0.95 * 0.95)), within(0.04));
    assertThat(largest(found.correlation(), -40, 6)).isLessThan(2 * found.chance());
    assertThat(found.chance()).isCloseTo(1.96 / Math.sqrt(N), withinPercentage(5));
  }

  @Test
  void feedbackShowsOnlyWithLaterInputs() {
    double[] v = firstOrder(N, 0.8, 7);
    double[] setpoint = firstOrder(N, 0.8, 8);
    double[] u = Vectors.of(N, k -> setpoint[k] - (k < 3 ? 0 : v[k - 3]));
    InputCorrelation found =
        residual(SILENT.withNoise(firstOrderModel(0.8, STEP)), ports(u, v)).inputs().get(0);
    assertThat(at(found.correlation(), -3)).isCloseTo(-Math.sqrt(0.5), within(0.04));
    assertThat(largest(found.correlation(), -2, 40)).isLessThan(2 * found.chance());
  }

  @Test
  void statesAndSensorsHelpToPredictAnOutput() {
    // The output repeats the sum of the state's and the sensor's noise one sample later.
    double[] x = firstOrder(N, 0, 9);
    x[0] = 0;
    double[] s = firstOrder(N, 0, 10);
    double[] u = firstOrder(N, 0, 11);
    double[] y = Vectors.of(N, k -> (k == 0 ? 0 : x[k - 1] + 2 * s[k - 1]) + 1e-3 * u[k]);
    Model model =
        SILENT
            .withSurroundings(
                Surroundings.of(Matrix.zeros(1, 0), Matrix.zeros(1, 0), Matrix.zeros(1, 2), false))
            .withNoise(
                new NoiseModel(
                    ZERO,
                    Matrix.ofRows(new double[] {1, 0, 2}),
                    Matrix.ofColumn(0, 1, 0),
                    Matrix.diagonal(1, 1e-6, 1),
                    STEP));
    Trajectory stateless = ports(u, y).withSensors(Matrix.ofRows(s));
    Residual found = residual(model, stateless.withStates(Matrix.ofRows(x)));
    assertThat(at(found.inputs().get(0).correlation(), 0)).isCloseTo(1, within(0.02));
    Residual partial = residual(model, stateless);
    assertThat(partial.ofPredictionErrors()).isFalse();
    assertThat(requireNonNull(partial.spectrum()).modelled().y()[0])
        .isCloseTo(2 * STEP * 5, withinPercentage(0.01));
  }

  @Test
  void onlyTheStartOfALongRecordIsKept() {
    int count = 70_000;
    Residual found =
        residual(
            SILENT.withNoise(firstOrderModel(0.5, STEP)),
            ports(firstOrder(count, 0, 12), firstOrder(count, 0.5, 13)));
    assertThat(found.chance()).isEqualTo(1.96 / 256);
    assertThat(requireNonNull(found.spectrum()).estimated().x().length).isLessThan(500);
  }

  @Test
  void whatCannotBeComputedIsLeftOut() {
    double[] y = firstOrder(200, 0.5, 14);
    Trajectory run = ports(firstOrder(200, 0, 15), y);
    Residual otherStep = residual(SILENT.withNoise(firstOrderModel(0.5, 2 * STEP)), run);
    assertThat(otherStep.spectrum()).isNull();
    assertThat(otherStep.ofPredictionErrors()).isFalse();
    double[] uneven = Vectors.of(200, k -> k + 0.3 * (k % 2));
    assertThat(
            residual(SILENT, Trajectory.of(uneven, run.states(), run.inputs(), run.outputs()))
                .spectrum())
        .isNull();
    assertThat(residual(SILENT, run.read(0, 20)).spectrum()).isNull();
    assertThat(residual(SILENT, ports(Vectors.of(200, k -> 0.1), y)).inputs()).isEmpty();
    NoiseModel unstable = new NoiseModel(ZERO, one(1000), one(1), one(1), STEP);
    assertThat(residual(SILENT.withNoise(unstable), run).ofPredictionErrors()).isFalse();
    NoiseModel unseen = new NoiseModel(one(1), one(0.5), ZERO, ZERO, STEP);
    assertThat(residual(SILENT.withNoise(unseen), run).ofPredictionErrors()).isTrue();
  }
}
