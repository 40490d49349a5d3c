package org.phdmd.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;

class DataStageTest {
  private static final DataOptions PLAIN = new DataOptions();

  @Test
  void weakFormRecoversAContinuousSystem() {
    TrainingData data = Cases.sample("msd6_continuous.csv");
    assertThat(Cases.h2Error(new Phdmd().withData(PLAIN.withWeakForm(31)).fit(data), Cases.chain()))
        .isLessThan(1e-4);
    assertThat(
            Cases.h2Error(new OperatorInference(PLAIN.withWeakForm(31)).fit(data), Cases.chain()))
        .isLessThan(1e-4);
    assertThat(Cases.h2Error(new PhdmdFgm().withMaxIterations(5).fit(data), Cases.chain()))
        .isGreaterThan(0.5);
  }

  @Test
  void smoothingAndGivenDerivativesAddNoBias() {
    Random random = new Random(1);
    PortHamiltonianSystem truth = Cases.system(random, 4, 2);
    Trajectory run = Cases.run(random, truth, Cases.times(5000));
    TrainingData data =
        TrainingData.of(
                run.withDerivatives(
                    truth
                        .e()
                        .solve(truth.a().times(run.states()).plus(truth.b().times(run.inputs())))))
            .withHamiltonian(truth.hamiltonian());
    assertThat(Cases.hinfError(new Phdmd().withData(PLAIN.withSmoothing(21)).fit(data), truth))
        .isLessThan(1e-11);
    assertThat(
            Cases.hinfError(
                new Phdmd().withData(PLAIN.withGivenDerivatives().withSmoothing(3)).fit(data),
                truth))
        .isLessThan(1e-11);
  }

  @ParameterizedTest
  @ValueSource(strings = {"msd6.csv", "msd6_noisy.csv", "msd6_continuous.csv"})
  void balancedFitsDoNotDependOnUnits(String name) {
    double[] units = {1e6, 1, 1e-3, 1e-6, 1, 1e4};
    Trajectory run = Cases.samples(name);
    TrainingData converted =
        TrainingData.of(
                Trajectory.of(
                    run.times(), run.states().scaleRows(units), run.inputs(), run.outputs()))
            .withHamiltonian(
                Hamiltonian.of(
                    Cases.chain()
                        .e()
                        .scaleRows(Vectors.reciprocals(units))
                        .scaleColumns(Vectors.reciprocals(units))));
    Solver solver = new Phdmd().withData(PLAIN.withScaling(DataOptions.Scaling.BALANCED));
    assertThat(
            Cases.hinfError(solver.fit(converted), solver.fit(Cases.sample(name)).model().system()))
        .isLessThan(1e-8);
  }

  @Test
  void whatCannotWorkIsDeclinedAndJitterIsNot() {
    Random random = new Random(2);
    PortHamiltonianSystem truth = Cases.system(random, 2, 1);
    DoubleFunction<TrainingData> jittered =
        size ->
            TrainingData.of(
                Cases.run(random, truth, Vectors.of(50, k -> k + size * random.nextDouble())));
    TrainingData uneven = jittered.apply(0.5);
    assertThatThrownBy(() -> new Dmd().fit(uneven))
        .isInstanceOf(DeclinedException.class)
        .hasMessageContaining("constant step");
    assertThatThrownBy(() -> uneven.compress(PLAIN.withWeakForm(11)))
        .hasMessageContaining("evenly spaced");
    assertThatThrownBy(() -> uneven.compress(PLAIN.withSmoothing(50)))
        .hasMessageContaining("needs 51 samples");
    assertThatThrownBy(() -> uneven.compress(PLAIN.withGivenDerivatives()))
        .hasMessageContaining("dX");
    assertThatThrownBy(() -> new Pod().fit(uneven)).hasMessageContaining("true model");
    assertThatThrownBy(() -> new Phdmd().fit(uneven)).hasMessageContaining("needs the energy");
    assertThat(new Dmd().fit(jittered.apply(1e-3)).model().system().step())
        .isCloseTo(1, within(1e-4));
    assertThat(jittered.apply(1e-3).compress(PLAIN.withWeakForm(11)).rank()).isEqualTo(3);
  }

  /**
   * More states than samples, more than are compressed whole, and the low-rank path at full order.
   */
  @ParameterizedTest
  @CsvSource({"40, 30, 5", "40, 300, 5", "3000, 60, 5", "400, 420, 0"})
  void embeddedSystemsAreRecovered(int states, int count, int order) {
    Random random = new Random(states);
    PortHamiltonianSystem truth = Cases.system(random, 5, 2);
    Matrix v = Qr.of(Cases.gaussian(random, states, 5)).q();
    Trajectory small = Cases.run(random, truth, Cases.times(count));
    Matrix embed = v.times(Cholesky.of(truth.e()).orElseThrow().lower().transpose());
    Trajectory large =
        Trajectory.of(small.times(), embed.times(small.states()), small.inputs(), small.outputs());
    TrainingData all = TrainingData.of(large).withHamiltonian(Hamiltonian.scalar(states, 1));
    Fit fit = new Phdmd().fit(order == 0 ? all : all.withOrder(order));

    assertThat(fit.data().orElseThrow().rank()).isEqualTo(7);
    assertThat(Cases.hinfError(fit, truth)).isLessThan(1e-10);
    Trajectory again =
        new Simulator(fit.model())
            .simulate(large.times(), large.inputs(), large.states().column(0));
    assertThat(again.states().minus(large.states()).norm())
        .isLessThan(1e-10 * large.states().norm());
    assertThat(fit.warnings().toString().contains("rank 7 of n + m = 402")).isEqualTo(order == 0);
  }

  @ParameterizedTest
  @CsvSource({
    "30, 4, 0, 4",
    "30, 4, 1e-3, 4",
    "6, 6, 1e-3, 6",
    "8, 6, 1e-3, 6",
    "900, 4, 1e-3, 4",
    "10, 0, 1, 1"
  })
  void autoOrderFindsTheModesAboveTheNoise(int states, int modes, double noise, int expected) {
    Random random = new Random(3);
    Matrix signal =
        Qr.of(Cases.gaussian(random, states, modes))
            .q()
            .times(Matrix.of(modes, 300, (i, k) -> Math.sin(0.05 * (i + 1) * k) / (1 << i)));
    Matrix none = Matrix.zeros(0, 300);
    TrainingData data =
        TrainingData.of(
                Trajectory.of(
                    1, signal.plus(noise, Cases.gaussian(random, states, 300)), none, none))
            .withAutoOrder();
    assertThat(data.order()).isEqualTo(expected);
    assertThat(data.orderReason()).contains("chose " + expected);
  }

  /**
   * Nearly equal systems give the level-set test clustered eigenvalues, and graded data a graded
   * projection.
   */
  @Test
  void longChainsAreFittedAndComparedOnEitherBackEnd() {
    int n = 60;
    Matrix j = Matrix.of(n, n, (row, column) -> Math.abs(row - column) == 1 ? row - column : 0);
    PortHamiltonianSystem truth =
        PortHamiltonianSystem.of(
            Hamiltonian.scalar(n, 1),
            j,
            Matrix.diagonal(Vectors.of(n, i -> 0.2 * (i % 2))),
            Matrix.identity(n).columnRange(0, 2));
    TrainingData data =
        TrainingData.of(
                new Simulator(Model.of(truth))
                    .simulate(
                        Cases.times(1500), Cases.gaussian(new Random(4), 2, 1500), new double[n]))
            .withHamiltonian(truth.hamiltonian());
    for (int order : new int[] {50, 56, 60}) {
      assertThat(Cases.hinfError(new Phdmd().fit(data.withOrder(order)), truth)).isLessThan(1e-2);
    }
  }

  @Test
  void aFarBetterUnconstrainedFitIsPointedOut() {
    Trajectory run = Cases.samples("msd6.csv");
    TrainingData flipped =
        TrainingData.of(
                Trajectory.of(run.times(), run.states(), run.inputs(), run.outputs().times(-1)))
            .withHamiltonian(Cases.chain().hamiltonian());
    assertThat(new Phdmd().fit(flipped).warnings())
        .singleElement()
        .asString()
        .contains("unconstrained fit is far better");
    assertThat(new Phdmd().fit(Cases.sample("msd6.csv")).warnings()).isEmpty();
  }
}
