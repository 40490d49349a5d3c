package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.io.MatVariables;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Training data with coloured noise, unknown forces and feedback. The system is 2ẋ = −2x + 6u, y =
 * 2x + 0.25u, whose exact step under a held input is x(k+1) = POLE·x(k) + GAIN·u(k).
 */
class RigDataTest {
  private static final double POLE = Math.exp(-0.1);
  private static final double GAIN = 3 * (1 - POLE);
  private static final String LAG = "{type: file, path: lag.mat}";
  private static final String SINE = "input: [sin(t)], step: 0.1, ";

  @TempDir Path folder;

  @BeforeEach
  void writeTheModel() throws IOException {
    MatVariables file = new MatVariables();
    Map.of("E", 2.0, "A", -2.0, "B", 6.0, "C", 2.0, "D", 0.25)
        .forEach((name, value) -> file.put(name, Matrix.ofColumn(value)));
    try (OutputStream out = Files.newOutputStream(folder.resolve("lag.mat"))) {
      file.write(out);
    }
  }

  private Cli run(String model, String training, String more) throws IOException {
    String config =
        "model: %s\ntraining: {%s}\nhamiltonian: 1\ndiagnose: false\nsave: [series]\n%s\n%s"
            .formatted(model, training, more, more.contains("solvers") ? "" : "solvers: [dmd]");
    return Cli.run(
        "run", Files.writeString(folder.resolve("s.yaml"), config), "--out", folder.resolve("out"));
  }

  private void runHeld(String training, String more) throws IOException {
    run(LAG, SINE + "sampling: held, " + training, more).succeeded();
  }

  private double[] column(String file, String name) throws IOException {
    return Cli.table(folder.resolve("out/series/" + file + ".csv")).stream()
        .mapToDouble(row -> Cli.number(row, name))
        .toArray();
  }

  private static double covariance(double[] values, int lag) {
    int count = values.length - lag;
    return Vectors.dot(Vectors.of(count, k -> values[k]), Vectors.of(count, k -> values[k + lag]))
        / count;
  }

  @Test
  void theLoopFeedsBackTheMeasuredOutputAndLeavesTheTestDataAlone() throws IOException {
    runHeld(
        "duration: 10, initial-state: 1, feedback: 1.5, relative-noise: [0, 0.1], hum: 0.2,"
            + " hum-frequency: 1.3, drift: 0.1, sensor-offset: [0, 0.3]",
        "testing: {" + SINE + "duration: 2, sampling: held}");
    double[] u = column("training-data", "u1");
    double[] y = column("training-data", "y1");
    double[] states = column("training-data", "x1");
    double[] scored = column("training", "y1");
    assertThat(column("training", "u1")).isEqualTo(u);
    assertThat(y).isNotEqualTo(scored);
    double x = 1;
    for (int k = 0; k < u.length; k++) {
      assertThat(u[k]).isCloseTo(Math.sin(0.1 * k) - 1.5 * y[k], within(1e-12));
      assertThat(states[k]).isCloseTo(x, within(1e-12));
      assertThat(scored[k]).isCloseTo(2 * x + 0.25 * u[k] + 0.3, within(1e-12));
      x = POLE * x + GAIN * u[k];
    }
    double[] tested = column("test", "y1");
    x = 0;
    for (int k = 0; k < tested.length; k++) {
      assertThat(tested[k]).isCloseTo(2 * x + 0.25 * Math.sin(0.1 * k) + 0.3, within(1e-12));
      x = POLE * x + GAIN * Math.sin(0.1 * k);
    }
  }

  /** At the port the force passes through B and D. On the state it adds to ẋ. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "feedback: 0                       | 3 | 0.25 | 0",
        "feedback: 1                       | 3 | 0.25 | 0",
        "unknown-force-on: 1               | 1 | 0    | 0",
        "unknown-force-time-constant: 0.1  | 3 | 0.25 | 0.368"
      })
  void theUnknownForceHasItsVarianceAndCorrelation(
      String keys, double entry, double feedthrough, double correlation) throws IOException {
    runHeld("duration: 400, unknown-force: 2, " + keys, "metrics: [h2]");
    double[] u = column("training-data", "u1");
    double[] x = column("training-data", "x1");
    double[] y = column("training-data", "y1");
    double[] force =
        Vectors.of(
            u.length - 1, k -> (x[k + 1] - POLE * x[k] - GAIN * u[k]) / (entry * (1 - POLE)));
    assertThat(covariance(force, 0)).isCloseTo(4, within(0.3));
    assertThat(covariance(force, 1)).isCloseTo(4 * correlation, within(0.3));
    assertThat(
            Vectors.maxAbs(
                Vectors.of(
                    force.length, k -> y[k] - 2 * x[k] - 0.25 * u[k] - feedthrough * force[k])))
        .isLessThan(1e-11);
  }

  @Test
  void noiseOnTheSensorsAndTheLoggedInputDoesNotMoveTheSystem() throws IOException {
    runHeld(
        "duration: 400, input-noise: 0.5, coloured-noise: 2, coloured-noise-time-constant: 0.1",
        "");
    double[] u = column("training-data", "u1");
    double[] x = column("training-data", "x1");
    double[] y = column("training-data", "y1");
    assertThat(column("training", "u1")).isEqualTo(u);
    assertThat(
            Vectors.maxAbs(
                Vectors.of(u.length - 1, k -> x[k + 1] - POLE * x[k] - GAIN * Math.sin(0.1 * k))))
        .isLessThan(1e-12);
    assertThat(covariance(Vectors.of(u.length, k -> u[k] - Math.sin(0.1 * k)), 0))
        .isCloseTo(0.25, within(0.02));
    double[] noise = Vectors.of(u.length, k -> y[k] - 2 * x[k] - 0.25 * Math.sin(0.1 * k));
    assertThat(covariance(noise, 0)).isCloseTo(4, within(0.3));
    assertThat(covariance(noise, 1)).isCloseTo(4 / Math.E, within(0.3));
  }

  @Test
  void eachCaseAndRepetitionHasItsOwnDataAndTheWhiteNoiseStaysTheSame() throws IOException {
    runHeld(
        "duration: 5, noise: 0.01, hum: 0, hum-frequency: 2.5", "sweep: {training.hum: [0, 0.5]}");
    double[] plain = column("case-0001/training-data", "y1");
    double[] humming = column("case-0002/training-data", "y1");
    assertThat(Math.hypot(humming[3] - plain[3], humming[4] - plain[4]))
        .isCloseTo(0.5, within(1e-12));
    runHeld("duration: 5, drift: 1", "repetitions: 2\nsweep: {training.feedback: [0, 1, 2]}");
    List<Map<String, String>> rows = Cli.table(folder.resolve("out/results.csv"));
    assertThat(rows.stream().map(row -> row.get("train_l2_error")))
        .hasSize(6)
        .doesNotHaveDuplicates();
  }

  @Test
  void aLoopWithoutNoiseIsFittedExactlyFromItsDerivatives() throws IOException {
    run(
            "{type: mass-spring-damper, cells: 2}",
            "input: ['binary(t, 0.4, 1)'], step: 0.1, duration: 20, sampling: held, feedback: 2",
            "solvers: [{type: oi, derivative: given}]")
        .succeeded();
    Map<String, String> row = Cli.row(folder.resolve("out/results.csv"));
    assertThat(Cli.number(row, "h2_error")).isLessThan(1e-8);
    assertThat(Cli.number(row, "train_l2_error")).isLessThan(1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "feedback: 1                               | feedback         | needs sampling: held",
        "feedback: 1, sampling: held, delay: 0.1   | feedback         | does not go with delay",
        "feedback: -1, sampling: held              | feedback         | loop is unstable",
        "feedback: -4, sampling: held              | feedback         | has no solution",
        "hum: 1                                    | hum              | hum-frequency",
        "unknown-force-on: 1                       | unknown-force-on | the key unknown-force",
        "unknown-force: 1, unknown-force-on: 2     | unknown-force-on | at most 1",
        "drift: [1, 2, 3]                          | drift            | a list of 2",
        "drift: -1                                 | drift            | at least 0",
        "input-noise: 1, integrator: rk45          | input-noise      | this integrator"
      })
  void badKeysAreRefusedByName(String keys, String key, String complaint) throws IOException {
    assertRefused(run(LAG, SINE + "duration: 1, " + keys, ""), "training." + key, complaint);
  }

  @Test
  void otherDataAndModelsAreRefusedByName() throws IOException {
    String plain = SINE + "duration: 1";
    assertRefused(
        run(LAG, plain, "testing: {" + plain + ", drift: 1}"), "testing.drift", "training data");
    assertRefused(run(LAG, "files: [a.csv], drift: 1", ""), "training.drift", "files");
    assertRefused(
        run(LAG, "frequencies: {from: 1, to: 2, points: 9}, feedback: 1", ""),
        "training.feedback",
        "frequencies");
    assertRefused(
        run("{type: rcl-circuit, cells: 2, index: 2}", plain + ", unknown-force: 1", ""),
        "training.unknown-force",
        "index 2");
    assertRefused(
        run("{type: mass-spring-damper, cells: 5000}", plain + ", drift: 1", "order: 2"),
        "training.drift",
        "large sparse");
  }

  private static void assertRefused(Cli result, String key, String complaint) {
    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(key, complaint);
  }
}
