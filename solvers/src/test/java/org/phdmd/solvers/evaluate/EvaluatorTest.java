package org.phdmd.solvers.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.data.Experiment;

class EvaluatorTest {
  private static final Experiment LAG =
      Experiment.of(Dataset.of(Lags.sines(200, 0))).withTruth(Lags.system(1));

  @Test
  void theNormsOfAWrongRateHaveTheirClosedForms() {
    // 1/(s+1) − 1/(s+2) has the squared H2 norm 1/12 against 1/2, and the peak 1/2 against 1.
    Scores scores = Evaluator.standard().score(LAG, Lags.always(2).estimate(LAG));
    assertThat(scores.number(Column.H2_ERROR)).hasValueCloseTo(Math.sqrt(1.0 / 6), within(1e-12));
    assertThat(scores.number(Column.HINF_ERROR)).hasValueCloseTo(0.5, within(1e-9));
    assertThat(scores.flag(Column.PASSIVE)).contains(true);
    assertThat(scores.number(Column.TEST_L2_ERROR)).isEmpty();
  }

  @Test
  void validationDataFillTheTestColumnsAndMayLackTheStates() {
    Trajectory run = Lags.sines(100, 0);
    Dataset doubled =
        Dataset.of(
            Trajectory.of(run.times(), Matrix.zeros(0, 100), run.inputs(), run.outputs().times(2)));
    Scores scores =
        Evaluator.standard().withValidation(doubled).score(LAG, Lags.always(1).estimate(LAG));
    assertThat(scores.number(Column.TRAIN_L2_ERROR)).hasValueCloseTo(0.0, within(1e-7));
    assertThat(scores.number(Column.TEST_L2_ERROR)).hasValueCloseTo(0.5, within(1e-7));
    Dataset noInput =
        Dataset.of(Trajectory.of(run.times(), run.states(), Matrix.zeros(0, 100), run.outputs()));
    assertThatThrownBy(
            () ->
                Evaluator.standard()
                    .withValidation(noInput)
                    .score(LAG, Lags.always(1).estimate(LAG)))
        .hasMessageContaining("0 inputs");
  }

  @Test
  void anUnstableModelGetsInfiniteErrorsAndTheReasons() {
    Matrix one = Matrix.identity(1);
    Scores scores =
        Evaluator.standard()
            .score(LAG, Fit.of(Model.of(LtiSystem.of(one.times(19.9), one, one, one))));
    assertThat(scores.number(Column.H2_ERROR)).hasValue(Double.POSITIVE_INFINITY);
    assertThat(scores.number(Column.TRAIN_L2_ERROR)).hasValue(Double.POSITIVE_INFINITY);
    assertThat(scores.diagnostics())
        .extracting(Diagnostic::code)
        .containsOnlyOnce("infinite-norm", "training-overflow");
  }

  @Test
  void aMetricAddsAColumnButCannotHideOneOrGiveNaN() {
    Fit fit = Lags.always(4).estimate(LAG);
    Column peak = Column.number("peak");
    Evaluator evaluator =
        Evaluator.standard().with(subject -> Scores.of(peak, subject.analysis().hinf().value()));
    assertThat(evaluator.score(LAG, fit).number(peak)).hasValueCloseTo(0.25, within(1e-9));
    assertThatThrownBy(() -> evaluator.with(subject -> Scores.of(peak, 1)).score(LAG, fit))
        .hasMessageContaining("two metrics");
    assertThatThrownBy(() -> Scores.of(peak, Double.NaN)).hasMessage("peak is not a number");
    assertThatThrownBy(() -> Column.error("h2_error")).hasMessageContaining("is taken");
  }
}
