package org.phdmd.core.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.system.Surroundings;

/**
 * Held, linear and delayed inputs and the surroundings, against the closed forms of a lag ẋ = −a x
 * + u.
 */
class RealInputsTest {
  private static Model lag(double rate) {
    Matrix one = Matrix.identity(1);
    return Model.of(
        LtiSystem.of(one.times(2), one.times(-2 * rate), one.times(2), one, one.times(0.5)));
  }

  /** Over several blocks. */
  private static double[] times(boolean even) {
    Random random = new Random(1);
    return Vectors.of(4200, k -> 0.1 * (k + (even || k == 0 ? 0 : 0.6 * random.nextDouble())));
  }

  private static Trajectory record(double[] times, IntToDoubleFunction input) {
    Matrix none = Matrix.zeros(0, times.length);
    return Trajectory.of(times, none, Matrix.ofRows(Vectors.of(times.length, input)), none);
  }

  private static double[] respond(Model model, Samples samples, Function<Response, Matrix> signal) {
    List<Matrix> blocks = new ArrayList<>();
    new Simulator(model).run(samples, response -> blocks.add(signal.apply(response)));
    return Matrix.beside(blocks.toArray(Matrix[]::new)).row(0);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 0, 3",
    "false, 0, 3",
    "true, 0.3, 3",
    "true, 0.249, 3",
    "false, 0.249, 3",
    "true, 0.03, 500",
    "false, 0.71, 500"
  })
  void heldAndLinearInputsAreIntegratedExactly(boolean even, double delay, double rate) {
    double[] times = times(even);
    // A step, and a ramp, that start at a sample just before the end of the first block.
    int start = 4090;
    double[] since = Vectors.map(times, time -> time - times[start] - delay);
    double[] step = Vectors.map(since, t -> t < -1e-9 ? 0 : -Math.expm1(-rate * t) / rate + 0.5);
    double[] ramp =
        Vectors.map(
            since, t -> t < 0 ? 0 : t / rate + Math.expm1(-rate * t) / (rate * rate) + 0.5 * t);
    Model model = lag(rate).withDelay(delay);
    assertThat(
            respond(
                model.withSampling(Sampling.HELD),
                record(times, k -> k >= start ? 1 : 0),
                Response::outputs))
        .containsExactly(step, within(1e-9));
    // On uneven steps a switch within a thousandth of a step of a sample is moved to it.
    assertThat(
            respond(
                model.withSampling(Sampling.LINEAR),
                record(times, k -> Math.max(0, times[k] - times[start])),
                Response::outputs))
        .containsExactly(ramp, within(even || delay == 0 ? 1e-9 : 1e-4));
  }

  @ParameterizedTest
  @CsvSource({"true, 0.249, 1e-9", "false, 0, 1e-5", "false, 0.249, 1e-4"})
  void aSmoothInputIsInterpolated(boolean even, double delay, double tolerance) {
    double[] times = times(even);
    double[] outputs =
        respond(
            lag(1).withSampling(Sampling.CONTINUOUS).withDelay(delay),
            record(times, k -> Math.sin(times[k])),
            Response::outputs);
    double[] steady = Vectors.map(times, t -> Math.sin(t - delay) - Math.cos(t - delay) / 2);
    assertThat(Arrays.copyOfRange(outputs, 300, 4190))
        .containsExactly(Arrays.copyOfRange(steady, 300, 4190), within(tolerance));
  }

  @ParameterizedTest
  @ValueSource(strings = {"model.mat", "model.npz"})
  void theSurroundingsActAndSurviveAFile(String name, @TempDir Path folder) {
    Model surrounded =
        lag(1)
            .withSampling(Sampling.HELD)
            .withDelay(0.25)
            .withSurroundings(
                Surroundings.of(
                    Matrix.ofRows(new double[] {4, 6}),
                    Matrix.ofRows(new double[] {0, 21}),
                    Matrix.ofRows(new double[] {10, 0, 1, -1}),
                    true));
    ModelFiles.write(folder.resolve(name), surrounded);
    Model model = ModelFiles.read(folder.resolve(name));
    double[] times = times(true);
    Trajectory samples =
        record(times, k -> 0).withDisturbances(Matrix.of(1, times.length, (i, k) -> 2));
    assertThat(respond(model, samples, Response::outputs))
        .containsExactly(Vectors.map(times, t -> 21 - 7 * Math.expm1(-t)), within(1e-9));
    assertThat(respond(model, samples, Response::sensors))
        .containsExactly(Vectors.map(times, t -> 1 - 70 * Math.expm1(-t)), within(1e-9));
    assertThat(model.delay()).isEqualTo(0.25);
    assertThat(MatrixFiles.read(folder.resolve(name), "format_version").get(0, 0)).isEqualTo(2);
    assertThatThrownBy(() -> respond(model, record(times, k -> 0), Response::outputs))
        .hasMessageContaining("1 disturbance");
  }

  @Test
  void sensorsAloneLeaveTheFileAtTheFirstVersion(@TempDir Path folder) {
    ModelFiles.write(
        folder.resolve("m.mat"),
        lag(1)
            .withSurroundings(
                Surroundings.of(
                    Matrix.zeros(1, 0),
                    Matrix.zeros(1, 0),
                    Matrix.ofRows(new double[] {3, 0}),
                    false)));
    assertThat(MatrixFiles.read(folder.resolve("m.mat"), "format_version").get(0, 0)).isEqualTo(1);
    assertThat(ModelFiles.read(folder.resolve("m.mat")).surroundings().sensorCount()).isEqualTo(1);
  }
}
