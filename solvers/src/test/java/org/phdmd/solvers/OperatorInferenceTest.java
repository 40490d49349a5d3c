package org.phdmd.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.data.TrainingData;

class OperatorInferenceTest {
  private static final Random RANDOM = new Random(3);
  private static final PortHamiltonianSystem TRUTH = Cases.system(RANDOM, 6, 1);
  private static final Trajectory RUN = Cases.run(RANDOM, TRUTH, Cases.times(60));

  private static LtiSystem fit(TrainingData data, String regularisation) {
    return new OperatorInference(new DataOptions(), regularisation).fit(data).model().system();
  }

  private static Matrix before(Matrix samples) {
    return samples.block(0, samples.rows(), 0, samples.columns() - 1);
  }

  private static Matrix after(Matrix samples) {
    return samples.block(0, samples.rows(), 1, samples.columns());
  }

  private static Matrix midpoints(Matrix samples) {
    return before(samples).plus(after(samples)).times(0.5);
  }

  private static Matrix rates(Matrix states) {
    double[] times = RUN.times();
    return after(states)
        .minus(before(states))
        .scaleColumns(Vectors.of(times.length - 1, k -> 1 / (times[k + 1] - times[k])));
  }

  @Test
  void aGivenWeightSolvesTheNormalEquations() {
    Matrix t = Matrix.above(midpoints(RUN.states()), midpoints(RUN.inputs()));
    Matrix z = Matrix.above(TRUTH.e().times(rates(RUN.states())), midpoints(RUN.outputs()));
    Matrix expected =
        t.timesTranspose(t).plus(0.25, Matrix.identity(7)).solve(t.timesTranspose(z)).transpose();
    LtiSystem model = fit(TrainingData.of(RUN).withHamiltonian(TRUTH.hamiltonian()), "0.5");
    assertThat(Matrix.blocks(model.a(), model.b(), model.c(), model.d()).minus(expected).norm())
        .isLessThan(1e-10 * expected.norm());
  }

  @Test
  void theChosenWeightStabilisesAndCanBeGivenAgain() {
    int rescued = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Trajectory run = RUN.read(0, 9);
      Matrix noise =
          Matrix.of(6, 9, (i, j) -> 0.02 * run.states().maxAbs() * random.nextGaussian());
      TrainingData data =
          TrainingData.of(run.withStates(run.states().plus(noise)))
              .withHamiltonian(TRUTH.hamiltonian());
      Fit chosen = new OperatorInference(new DataOptions(), "auto").fit(data);
      Diagnostic remark = chosen.diagnostics().get(chosen.diagnostics().size() - 1);
      boolean stable = Analysis.of(chosen.model().system()).isStable();
      boolean plainStable = Analysis.of(fit(data, null)).isStable();
      assertThat(remark.isWarning()).isEqualTo(!stable);
      assertThat(stable || !plainStable).isTrue();
      assertThat(fit(data, remark.settings().get(0).value()).a())
          .isEqualTo(chosen.model().system().a());
      rescued += stable && !plainStable ? 1 : 0;
    }
    assertThat(rescued).isGreaterThan(3);
  }

  @Test
  void exactDataKeepTheirSystem() {
    LtiSystem model = fit(TrainingData.of(RUN).withHamiltonian(TRUTH.hamiltonian()), "auto");
    assertThat(model.a().minus(TRUTH.a()).norm()).isLessThan(1e-7 * TRUTH.a().norm());
  }

  /**
   * The residual of the equations, tested with HΦ, is orthogonal to the regressors (HΦ)ᵀx and u.
   */
  @Test
  void inTheModesOfTheEnergyItIsPetrovGalerkin() {
    Model model =
        new OperatorInference()
            .fit(
                Experiment.of(Dataset.of(RUN))
                    .withHamiltonian(TRUTH.hamiltonian())
                    .inEnergyModes()
                    .withOrder(Order.of(3))
                    .trainingData())
            .model();
    Matrix test = TRUTH.e().times(model.basis().orElseThrow());
    Matrix reduced =
        test.transposeTimes(model.basis().orElseThrow()).solve(test.transposeTimes(RUN.states()));
    Matrix t = Matrix.above(midpoints(reduced), midpoints(RUN.inputs()));
    Matrix z = test.transposeTimes(rates(RUN.states()));
    Matrix residual = z.minus(Matrix.beside(model.system().a(), model.system().b()).times(t));
    assertThat(residual.norm()).isGreaterThan(1e-3 * z.norm());
    assertThat(residual.timesTranspose(t).norm()).isLessThan(1e-10 * z.norm() * t.norm());
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "NaN", "1e999", "1d", "gcv"})
  void otherWeightsAreRefused(String weight) {
    assertThatThrownBy(() -> new OperatorInference(new DataOptions(), weight))
        .hasMessageContaining("must be auto or a number");
  }
}
