package org.phdmd.solvers.internal.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.NoiseModel;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.internal.Differences;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Segment;

class PredictionTest {
  private static final double STEP = 0.3;

  /** Every entry of [A B; C D] is an unknown. */
  private record Entries(Matrix system, int order, Hypothesis hypothesis, int statesAtRest)
      implements Plant<Entries> {
    @Override
    public Matrix derivatives() {
      return Matrix.identity(system.rows() * system.columns());
    }

    @Override
    public Entries moved(double[] step) {
      return new Entries(
          system.plus(Matrix.ofColumn(step).reshaped(system.rows())),
          order,
          hypothesis,
          statesAtRest);
    }
  }

  private static Observed observed(Trajectory... runs) {
    return new Observed(
        Stream.of(runs).map(run -> new Segment(run, 0, run.size())).toList(),
        Trajectory::outputs,
        Vectors.of(runs[0].outputCount(), i -> 1 + i),
        Stream.of(runs).mapToLong(Trajectory::size).sum(),
        0);
  }

  private static Trajectory record(Matrix inputs, Matrix outputs) {
    return Trajectory.of(STEP, Matrix.zeros(0, inputs.columns()), inputs, outputs);
  }

  /** A smooth input's derivatives are approximate, and so are those of a delay within a step. */
  @ParameterizedTest
  @CsvSource({
    "HELD, 0, true, 0, 1e-6",
    "HELD, 0, false, 3, 1e-6",
    "LINEAR, 0, true, 3, 1e-6",
    "MIDPOINT, 0, true, 0, 1e-6",
    "HELD, 0.1, true, 0, 1e-3",
    "CONTINUOUS, 0, false, 0, 1e-3"
  })
  void theGradientIsTheDerivativeOfTheScore(
      Sampling sampling, double delay, boolean force, int atRest, double tolerance) {
    Random random = new Random(1);
    Matrix inputs = Matrix.of(1, 120, (i, k) -> Math.sin(0.2 * k) + Math.cos(0.37 * k));
    Observed data =
        observed(
            record(inputs, Cases.gaussian(random, 2, 120)),
            record(inputs.columnRange(30, 120), Cases.gaussian(random, 2, 90)));
    Matrix a = Cases.gaussian(random, 3, 3).skew().minus(Matrix.diagonal(0.5, 1, 9));
    Entries plant =
        new Entries(
            Matrix.blocks(
                a,
                Cases.gaussian(random, 3, 2),
                Cases.gaussian(random, 2, 3),
                Cases.gaussian(random, 2, 2)),
            3,
            new Hypothesis(sampling, delay, true, atRest > 0),
            atRest);
    // The pair is so slow that its barrier counts.
    NoiseFilter own =
        NoiseFilter.white(3, 2)
            .after(
                Matrix.ofRows(new double[] {0.8, 0.5}, new double[] {-0.5, 0.8}),
                Cases.gaussian(random, 2, 2).times(0.02),
                Cases.gaussian(random, 2, 2));
    NoiseFilter noise = force ? own.withForce(Cases.gaussian(random, 3, 2).times(0.03)) : own;
    Prediction<Entries> start = Prediction.of(plant, noise, data).orElseThrow();
    int ofNoise = noise.unknowns();
    Function<double[], Prediction<Entries>> moved =
        step -> {
          Entries other = plant.moved(Arrays.copyOfRange(step, ofNoise, step.length));
          Predictor predictor = new Predictor(other, noise.moved(step), data);
          // The initial states and the weights are settled by a few rounds.
          Prediction<Entries> near = start;
          for (int round = 0; round < 4; round++) {
            near = near.near(other, predictor).orElseThrow();
          }
          return near;
        };
    Matrix gradient =
        new PredictionEquations(
                moved.apply(new double[ofNoise + 25]), FilteredSums.Purpose.COVARIANCE)
            .gradient;
    Differences.assertGradient(step -> moved.apply(step).score(), gradient, 1e-5, tolerance);
  }

  /**
   * A lag under a white force and white sensor noise has the Kalman gain K = aP/(P + r) and the
   * innovation variance P + r, where P solves the scalar Riccati equation. The record is long
   * enough for the steps to take only a part of it for JᵀJ.
   */
  @Test
  void anUnknownForceGivesTheKalmanFilter() {
    int count = 20_000;
    double a = Math.exp(-STEP);
    double force = 0.04;
    double sensor = 0.01;
    double spread = force;
    for (int k = 0; k < 100; k++) {
      spread = a * a * spread * sensor / (spread + sensor) + force;
    }
    Random random = new Random(2);
    Matrix inputs = Cases.gaussian(random, 1, count);
    double[] outputs = new double[count];
    double state = 0;
    for (int k = 0; k < count; k++) {
      outputs[k] = state + Math.sqrt(sensor) * random.nextGaussian();
      state = a * state + (1 - a) * inputs.get(0, k) + Math.sqrt(force) * random.nextGaussian();
    }
    Entries start =
        new Entries(
            Matrix.ofRows(new double[] {-1.5, 1}, new double[] {1, 0}),
            1,
            new Hypothesis(Sampling.HELD, 0, false, false),
            0);
    Prediction<Entries> found =
        NoiseSelection.from(
            Prediction.white(start, observed(record(inputs, Matrix.ofRows(outputs)))));
    NoiseModel noise = found.noiseModel();
    assertThat(found.noise.force()).isTrue();
    assertThat(found.noise.ownOrder()).isZero();
    assertThat(noise.a().get(0, 0)).isCloseTo(a, within(0.01));
    assertThat(noise.c().times(noise.k()).get(0, 0))
        .isCloseTo(a * spread / (spread + sensor), within(0.02));
    assertThat(noise.covariance().get(0, 0)).isCloseTo(spread + sensor, withinPercentage(3));
  }
}
