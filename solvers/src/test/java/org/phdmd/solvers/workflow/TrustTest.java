package org.phdmd.solvers.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Trust;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.evaluate.DataCheck;

/**
 * Each fault is put into an experiment on a random system, and must be the one that is named and
 * mended.
 */
class TrustTest {
  private static List<String> warnings(Identification result) {
    return result.diagnostics().stream()
        .filter(Diagnostic::isWarning)
        .map(Diagnostic::code)
        .filter(code -> !code.equals("large-error"))
        .toList();
  }

  private static Trust trust(Identification result) {
    return result.scores().trust().orElseThrow();
  }

  private static Trajectory withStates(Trajectory run, Matrix.Entries change) {
    return Trajectory.of(
        run.times(),
        run.states().plus(Matrix.of(run.stateCount(), run.size(), change)),
        run.inputs(),
        run.outputs());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void cleanDataRaiseNoAlarm(int seed) {
    Rig rig = Rig.of(seed, 1 + seed % 4, 1 + seed / 5);
    Experiment data = rig.experiment(rig.noisy(rig.sines(800), seed % 3 * 2e-4));
    for (Pipeline pipeline : List.of(Pipeline.standard(), Pipeline.standard().tuned())) {
      Identification result = pipeline.run(data);
      assertThat(result.diagnostics()).noneMatch(Diagnostic::isWarning);
      assertThat(trust(result)).isEqualTo(Trust.GOOD);
      assertThat(result.model().delay()).isZero();
      assertThat(result.model().surroundings().isEmpty()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 0, held-input", "2, 3, 0, delay", "3, 1.5, 0, delay", "4, 0, 2, offset"})
  void conditionsAreNamedAndTuningFindsThem(int seed, double delay, double offset, String code) {
    Rig rig = Rig.of(seed, 2, 1);
    Experiment data =
        rig.experiment(
            withStates(rig.noisy(rig.steps(600, Sampling.HELD, delay), 1e-3), (i, k) -> offset));
    Identification plain = Pipeline.standard().run(data);
    assertThat(warnings(plain)).contains(code).isSubsetOf(code, "held-input");
    assertThat(trust(plain)).isNotEqualTo(Trust.GOOD);
    Identification tuned = Pipeline.standard().tuned().run(data);
    assertThat(trust(tuned)).isEqualTo(Trust.GOOD);
    assertThat(tuned.model().sampling()).isEqualTo(Sampling.HELD);
    assertThat(tuned.model().delay() / rig.step()).isCloseTo(delay, within(0.02));
    assertThat(tuned.model().surroundings().hasOffsets()).isEqualTo(offset != 0);
    assertThat(rig.error(tuned.model())).isLessThan(2e-3);
  }

  @ParameterizedTest
  @CsvSource({"9.9e37, 0", "9.9e37, 200", "-9999, 399", "-9999, 200", "3, 200"})
  void anOutlierIsNamedAndLeftOut(double jump, int sample) {
    Rig rig = Rig.of(5, 2, 1);
    Trajectory run = rig.noisy(rig.sines(400), 1e-3);
    Experiment data =
        rig.experiment(
            withStates(
                run,
                (i, k) ->
                    i == 1 && k == sample
                        ? jump * run.states().maxAbs() / (jump > 1e37 ? run.states().maxAbs() : 1)
                        : 0));
    assertThat(DataCheck.wildSamples(data.data()).orElseThrow().toString())
        .contains("1 outlier: sample " + (sample + 1) + ", column 'x2'");
    assertThat(warnings(Pipeline.standard().run(data)))
        .contains("outlier")
        .isSubsetOf("outlier", "infinite-norm");
    assertThat(rig.error(Pipeline.standard().tuned().run(data).model())).isLessThan(2e-3);
  }

  @Test
  void kinksAndFastTransientsAreNoOutliers() {
    for (int seed = 0; seed < 30; seed++) {
      Rig rig = Rig.of(seed, 4, 1 + seed % 2);
      Rig coarse = new Rig(rig.random(), rig.truth(), rig.step() * (1 + seed));
      assertThat(DataCheck.wildSamples(Dataset.of(coarse.steps(500, Sampling.HELD, 0))))
          .as("seed " + seed)
          .isEmpty();
    }
  }

  @Test
  void aWrongSignAndAWrongEnergyAreToldApart() {
    Rig rig = Rig.of(6, 2, 1);
    Trajectory run = rig.noisy(rig.sines(600), 1e-4);
    assertThat(
            Pipeline.standard()
                .run(
                    rig.experiment(
                        Trajectory.of(
                            run.times(), run.states(), run.inputs(), run.outputs().times(-1))))
                .diagnostics()
                .toString())
        .contains("sign of the output 'y1' reversed")
        .doesNotContain("check H");
    assertThat(
            Pipeline.standard()
                .run(rig.experiment(run).withHamiltonian(Hamiltonian.of(rig.truth().e().times(30))))
                .diagnostics()
                .toString())
        .contains("check H")
        .doesNotContain("sign");
  }
}
