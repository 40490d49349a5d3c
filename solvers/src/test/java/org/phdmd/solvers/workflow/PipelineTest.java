package org.phdmd.solvers.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.Scores;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.Pod;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;

class PipelineTest {
  private static Experiment lag(int samples, double noise) {
    return Experiment.of(Dataset.of(Lags.sines(samples, noise))).withTruth(Lags.system(1));
  }

  @Test
  void tuningTakesTheWeakFormForExactSamplesOfAContinuousSystem() {
    Identification plain = Pipeline.standard().run(lag(600, 0));
    Identification tuned = Pipeline.standard().tuned().run(lag(600, 0));
    assertThat(plain.scores().number(Column.H2_ERROR).orElseThrow()).isGreaterThan(1e-3);
    assertThat(tuned.scores().number(Column.H2_ERROR).orElseThrow()).isLessThan(1e-7);
    assertThat(tuned.evaluation().candidates().get(0).settings())
        .containsEntry("derivative", "weak");
    assertThat(tuned.evaluation().provenance().solver())
        .containsEntry("type", "phdmd")
        .containsEntry("derivative", "weak")
        .containsEntry("scaling", "balanced");
    assertThat(tuned.model().provenance()).contains("\"derivative\":\"weak\"", "\"phdmd\":");
  }

  @Test
  void tuningLeavesAloneWhatWasSet() {
    Pipeline smoothed =
        Pipeline.of(new OperatorInference(new DataOptions().withSmoothing(3))).tuned();
    Evaluation result = smoothed.run(lag(300, 1e-3).withOrder(Order.of(1))).evaluation();
    assertThat(result.candidates())
        .hasSizeGreaterThan(1)
        .allSatisfy(
            each ->
                assertThat(each.settings())
                    .doesNotContainKey("smoothing")
                    .containsEntry("order", 1));
    assertThat(result.provenance().solver()).containsEntry("smoothing", 3);
    assertThat(
            Pipeline.standard()
                .tuned(Set.of(Choice.SMOOTHING))
                .run(lag(300, 1e-3))
                .evaluation()
                .candidates())
        .extracting(each -> each.settings().get("smoothing"))
        .containsExactlyInAnyOrder(1, 5, 11, 21, 41, 81);
  }

  @Test
  void validationDataTakeNoPartInTheChoice() {
    Pipeline tuned = Pipeline.standard().tuned();
    Identification validated =
        tuned.withValidation(Dataset.of(Lags.sines(100, 0.5))).run(lag(300, 1e-2));
    assertThat(validated.model().system().a())
        .isEqualTo(tuned.run(lag(300, 1e-2)).model().system().a());
    assertThat(validated.scores().number(Column.TEST_L2_ERROR).orElseThrow()).isGreaterThan(0.5);
  }

  @Test
  void anEstimatorNeedsNoStates() {
    Experiment ports = Experiment.of(Dataset.of(Lags.sines(200, 0).withoutStates()));
    Identification result = Pipeline.estimating(Lags.always(1)).tuned().run(ports);
    assertThat(result.scores().number(Column.TRAIN_L2_ERROR)).hasValueCloseTo(0.0, within(1e-7));
    assertThat(result.evaluation().curves().models()).hasSize(1);
    assertThat(
            catchThrowableOfType(
                    InvalidInputException.class,
                    () -> Pipeline.of(new OperatorInference()).run(ports))
                .diagnostic()
                .settings())
        .containsExactly(Setting.of("states"));
  }

  @Test
  void refusalsNameTheSettingThatIsMissing() {
    assertThat(
            catchThrowableOfType(
                    InvalidInputException.class,
                    () -> Pipeline.standard().run(lag(50, 0).withoutHamiltonian()))
                .diagnostic()
                .settings())
        .containsExactly(Setting.of("hamiltonian"));
    assertThatThrownBy(() -> Pipeline.standard().tuned().run(lag(15, 0)))
        .hasMessageContaining("at least 16 samples");
    assertThatThrownBy(
            () -> Pipeline.of(new Pod()).tuned().run(Experiment.of(Dataset.of(Lags.sines(50, 0)))))
        .hasMessageContainingAll("no candidate", "true model");
  }

  @Test
  void aFailingMetricLeavesTheModelAndTheScoresBeforeIt() {
    Pipeline.Attempt attempt =
        Pipeline.standard()
            .withMetric(subject -> Scores.of(Column.number("odd"), Double.NaN))
            .attempt(lag(100, 0));
    assertThat(attempt.failure().orElseThrow()).hasMessageContaining("odd");
    assertThat(attempt.scores().number(Column.H2_ERROR)).isPresent();
    assertThat(attempt.result()).isPresent();
  }
}
