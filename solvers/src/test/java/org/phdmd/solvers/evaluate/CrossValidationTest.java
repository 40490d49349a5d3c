package org.phdmd.solvers.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Column;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.Experiment;

class CrossValidationTest {
  private static final Trajectory RUN = Lags.sines(2500, 0);
  private static final Experiment LAG = Experiment.of(Dataset.of(RUN));

  @Test
  void eachSampleIsHeldOutOnce() {
    Map<Double, Integer> seen = new HashMap<>();
    CrossValidation.of(LAG)
        .score(
            fold -> {
              fold.data()
                  .trajectories()
                  .forEach(
                      run ->
                          Arrays.stream(run.read(0, run.size()).times())
                              .forEach(time -> seen.merge(time, 1, Integer::sum)));
              return Lags.always(1).estimate(fold);
            });
    assertThat(seen).hasSize(RUN.size());
    assertThat(seen.values()).containsOnly(3);
  }

  @Test
  void aModelThatIgnoresItsDataScoresItsWholeError() {
    Estimator wrong = Lags.always(2);
    assertThat(CrossValidation.of(LAG).score(wrong).outputs())
        .isCloseTo(
            Evaluator.standard()
                .score(LAG, wrong.estimate(LAG))
                .number(Column.TRAIN_L2_ERROR)
                .orElseThrow(),
            within(1e-12));
  }

  @Test
  void oneThatDeclinesKeepsItsReason() {
    CrossValidation.HeldOutError error = CrossValidation.of(LAG).score(Estimator.of(new Phdmd()));
    assertThat(error.outputs()).isInfinite();
    assertThat(error.problem().orElseThrow().text()).contains("needs the energy H");
  }
}
