package org.phdmd.solvers.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Exponential;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Trust;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.data.Order;

/** A mass on a spring, with the poles −0.3 ± 1.977i, under noise that is not white. */
class NoiseModelsTest {
  private static final int SAMPLES = 1500;
  private static final double STEP = 0.2;
  private static final double HUM_HERTZ = 0.85;
  private static final Matrix A = Matrix.ofRows(new double[] {0, 2}, new double[] {-2, -0.6});
  private static final Matrix B = Matrix.ofColumn(0, 1);
  private static final LtiSystem TRUTH = LtiSystem.of(A, B, B.transpose(), Matrix.zeros(1, 1));

  /** The sizes of what disturbs a log. The reference is ±1, and is held for four samples. */
  private static final class Log {
    double reference = 1;
    double hum;
    double force;
    double gain;
    double inputNoise;
    double cubicSpring;
    double sensor = 0.01;

    /** The controller acts on the measured output, of this sample or of the one before. */
    boolean late;

    Experiment experiment(boolean withStates) {
      Random random = new Random(5);
      Matrix both =
          Exponential.of(Matrix.above(Matrix.beside(A, B), Matrix.zeros(1, 3)).times(STEP))
              .rowRange(0, 2);
      double[][] rows = new double[4][SAMPLES];
      double[] x = new double[2];
      double level = 0;
      for (int k = 0; k < SAMPLES; k++) {
        level = k % 4 > 0 ? level : random.nextBoolean() ? reference : -reference;
        rows[3][k] =
            x[1]
                + sensor * random.nextGaussian()
                + hum * Math.sin(2 * Math.PI * HUM_HERTZ * STEP * k + 1);
        double input = level - gain * rows[3][late ? Math.max(0, k - 1) : k];
        rows[2][k] = input + inputNoise * random.nextGaussian();
        rows[0][k] = x[0] + 0.01 * random.nextGaussian();
        rows[1][k] = x[1] + 0.01 * random.nextGaussian();
        double acting = input + force * random.nextGaussian() - cubicSpring * Math.pow(x[0], 3);
        x = both.times(new double[] {x[0], x[1], acting});
      }
      Matrix all = Matrix.ofRows(rows);
      Experiment experiment =
          Experiment.of(
              Dataset.of(
                  List.of(
                      Trajectory.of(
                          STEP, all.rowRange(0, 2), all.rowRange(2, 3), all.rowRange(3, 4)))));
      return withStates
          ? experiment.withHamiltonian(Hamiltonian.scalar(2, 1))
          : experiment.withoutStates();
    }
  }

  private static Experiment log(boolean withStates, Consumer<Log> change) {
    Log log = new Log();
    change.accept(log);
    return log.experiment(withStates);
  }

  private static Identification fit(Experiment experiment) {
    return (experiment.kind() == DataKind.STATES
            ? Pipeline.standard().tuned()
            : Pipeline.standard())
        .run(experiment);
  }

  private static Experiment as(NoiseColour colour, Experiment experiment) {
    return experiment.withConditions(Conditions.open().withNoiseModel(colour));
  }

  private static double error(Identification result) {
    return result.analysis().h2Error(Analysis.of(TRUTH)).orElseThrow().value();
  }

  private static double expected(Identification result) {
    return result.scores().number(Column.EXPECTED_H2_ERROR).orElseThrow();
  }

  private static List<String> warnings(Identification result) {
    return result.diagnostics().stream()
        .filter(Diagnostic::isWarning)
        .map(Diagnostic::code)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whiteNoiseStaysWhite(boolean withStates) {
    Experiment data = log(withStates, log -> {});
    Identification result = fit(data);
    assertThat(result.model().noise()).isEmpty();
    assertThat(warnings(result)).isEmpty();
    assertThat(error(result))
        .isCloseTo(error(fit(as(NoiseColour.WHITE, data))), withinPercentage(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void humIsNamedAndAddsNoStateToThePlant(boolean withStates) {
    Identification result = fit(log(withStates, log -> log.hum = 0.3));
    assertThat(result.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(result.model().system().order()).isEqualTo(2);
    assertThat(result.model().noise().orElseThrow().a().rows()).isEqualTo(2);
    assertThat(result.scores().trust()).contains(Trust.GOOD);
    assertThat(warnings(result)).containsExactly("hum");
    assertThat(result.diagnostics())
        .filteredOn(note -> note.code().equals("hum"))
        .allSatisfy(
            note -> assertThat(note.figures().get("hertz")).isCloseTo(HUM_HERTZ, within(1e-4)));
    // Without the hum, the sensor's noise of 0.01 leaves an error of about 1e-3.
    assertThat(error(result)).isLessThan(2e-3).isLessThan(2.5 * expected(result));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClosedLoopIsNamedAndGivesThePolesWithinTheirErrors(boolean withStates) {
    Experiment data =
        log(
            withStates,
            log -> {
              log.force = 1;
              log.gain = 2;
            });
    Identification result = fit(data);
    assertThat(warnings(result)).contains("feedback").isSubsetOf("feedback", "excitation");
    Uncertainty.Pole pole = result.evaluation().uncertainty().orElseThrow().poles().get(0);
    assertThat(result.model().system().order()).isEqualTo(2);
    assertThat(pole.frequency()).isCloseTo(2, within(3 * pole.frequencyError()));
    assertThat(pole.damping()).isCloseTo(0.15, within(3 * pole.dampingError()));
    assertThat(pole.dampingError()).isLessThan(0.03);

    Identification biased = fit(as(NoiseColour.WHITE, data));
    assertThat(warnings(biased)).contains("feedback").doesNotContain("missing-state");
    assertThat(biased.scores().trust().orElseThrow()).isNotEqualTo(Trust.GOOD);
    assertThat(error(biased)).isGreaterThan(2 * error(result));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aControllerIsNotTakenForANegativeFeedthrough(boolean withStates) {
    Identification result =
        fit(
            log(
                withStates,
                log -> {
                  log.sensor = 0.1;
                  log.gain = 2;
                }));
    assertThat(warnings(result)).containsExactly("feedback");
    assertThat(result.model().system().order()).isEqualTo(2);
    assertThat(error(result)).isLessThan(2.5 * expected(result));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLoopWithoutAReferenceIsCalledSo(boolean withStates) {
    Identification result =
        fit(
            as(
                    NoiseColour.AUTO,
                    log(
                        withStates,
                        log -> {
                          log.reference = 0;
                          log.force = 1;
                          log.gain = 1;
                          log.late = !withStates;
                        }))
                .withOrder(Order.of(2)));
    assertThat(result.scores().trust()).contains(Trust.POOR);
    assertThat(result.diagnostics())
        .anyMatch(note -> note.text().contains("closed loop without a reference"));
  }

  @Test
  void aStaticLoopWithoutAReferenceShowsNoState() {
    Experiment data =
        log(
            false,
            log -> {
              log.reference = 0;
              log.force = 1;
              log.gain = 1;
            });
    assertThatThrownBy(() -> fit(data)).hasMessageContaining("closed loop without a reference");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noiseOnTheInputIsNamedAndCountedInTheExpectedError(boolean withStates) {
    Identification result = fit(log(withStates, log -> log.inputNoise = 0.4));
    assertThat(result.model().noise()).isEmpty();
    assertThat(warnings(result)).contains("input-noise").doesNotContain("feedback");
    assertThat(error(result)).isLessThan(2.5 * expected(result));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNonlinearSpringDoesNotHideBehindANoiseModel(boolean withStates) {
    Experiment data = log(withStates, log -> log.cubicSpring = 0.3);
    assertThat(fit(data).model().noise()).isEmpty();
    Identification forced = fit(as(NoiseColour.COLOURED, data));
    assertThat(forced.model().noise()).isPresent();
    assertThat(warnings(forced)).contains("noise-model");
  }

  @Test
  void withStatesANoiseModelBringsTheRefinementWithIt() {
    Experiment data =
        log(true, log -> log.force = 0.3)
            .withConditions(
                Conditions.open().withSampling(Sampling.HELD).withNoiseModel(NoiseColour.AUTO));
    Identification result = Pipeline.standard().run(data);
    assertThat(result.model().noise().orElseThrow().signals()).isEqualTo(3);
    assertThat(result.scores().trust()).contains(Trust.GOOD);
    assertThat(Pipeline.standard().refining(false).run(data).diagnostics())
        .anyMatch(note -> note.code().equals("unused-option"));
  }

  @Test
  void unevenStepsRefuseAColouredNoiseModel() {
    Trajectory even = log(false, log -> log.hum = 0.3).data().trajectories().get(0).read(0, 200);
    double[] times = Vectors.of(200, k -> STEP * (k + 0.3 * (k % 2)));
    Experiment data =
        Experiment.of(
            Dataset.of(
                List.of(Trajectory.of(times, even.states(), even.inputs(), even.outputs()))));
    assertThatThrownBy(() -> fit(as(NoiseColour.COLOURED, data).withOrder(Order.of(1))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("uneven");
  }
}
