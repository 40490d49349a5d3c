package org.phdmd.solvers.internal.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.results.Trust;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.solvers.internal.statistics.Residuals;

/** The rules of docs/trust.md, on evidence that is given. */
class JudgeTest {
  /** The evidence of a fit with 1% of white noise, in which a test changes one finding. */
  private static final class Findings implements Evidence {
    double misfit;
    double noiseError;
    double heldOutError;
    double activity;
    boolean noiseAlone;

    @Override
    public Optional<Residuals> residuals() {
      return Optional.of(new Residuals(Math.hypot(0.01, misfit), misfit, 1));
    }

    @Override
    public boolean isNoiseAlone() {
      return noiseAlone;
    }

    @Override
    public Optional<Activity> activity() {
      return Optional.of(new Activity(activity, true, Diagnostic.of("active", "active")))
          .filter(found -> found.cost() > 0);
    }

    @Override
    public double noiseError() {
      return noiseError;
    }

    @Override
    public double heldOutError() {
      return heldOutError;
    }

    @Override
    public Optional<Uncertainty> uncertainty() {
      return Optional.empty();
    }
  }

  private static void check(Verdict verdict, Trust trust, String code) {
    assertThat(verdict.trust()).isEqualTo(trust);
    assertThat(verdict.diagnostics().stream().map(Diagnostic::code))
        .containsExactlyElementsOf(code == null ? List.of() : List.of(code));
  }

  @ParameterizedTest
  @CsvSource({
    "0.09, 0.04, 0.09, 0, GOOD,",
    "0.11, 0, 0, 0, DOUBTFUL, large-error",
    "0.26, 0, 0, 0, POOR, large-error",
    "0, 0.06, 0, 0, DOUBTFUL, excitation",
    "0, 0.26, 0, 0, POOR, excitation",
    "0, 0, 0.11, 0, DOUBTFUL, drift",
    "0.05, 0, 0.11, 0, GOOD,",
    "0, 0, 0, 0.01, GOOD, active",
    "0, 0, 0, 0.03, DOUBTFUL, active",
    "0, 0.5, 0, 0.03, DOUBTFUL, active",
    "0, 0, 0, 0.26, POOR, active"
  })
  void eachFindingIsGradedByItsError(
      double misfit, double noiseError, double heldOut, double activity, Trust trust, String code) {
    Findings found = new Findings();
    found.misfit = misfit;
    found.noiseError = noiseError;
    found.heldOutError = heldOut;
    found.activity = activity;

    check(Judge.of(found, Observations.NONE), trust, code);
  }

  @Test
  void noiseAloneIsPoorAndNoOtherCauseIsNamed() {
    Findings found = new Findings();
    found.noiseAlone = true;
    found.activity = 0.5;

    check(Judge.of(found, Observations.NONE), Trust.POOR, "noise");
  }

  @ParameterizedTest
  @CsvSource({
    "true, 0.19, 0.04, GOOD,",
    "false, 0, 0, POOR, unstable",
    "true, 0.21, 0, DOUBTFUL, large-error",
    "true, 0, 0.06, DOUBTFUL, distance"
  })
  void theScoresOfThePipelineCountToo(
      boolean stable, double testError, double distance, Trust trust, String code) {
    Scores scores = Scores.none().with(Column.STABLE, stable).with(Column.TEST_L2_ERROR, testError);
    Observations seen =
        new Observations(
            scores, false, Optional.empty(), false, false, true, distance, Optional.empty());

    check(Judge.of(new Findings(), seen), trust, code);
  }
}
