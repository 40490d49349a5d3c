package org.phdmd.solvers.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianDescriptor;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.solvers.Dmd;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.data.Experiment;

/** Snapshots of systems with algebraic equations. */
class DescriptorFitTest {
  /** A ladder of four states with one port. */
  private static final PortHamiltonianSystem LADDER =
      PortHamiltonianSystem.of(
          Hamiltonian.of(Matrix.diagonal(1, 2, 1, 0.5)),
          Matrix.of(4, 4, (i, j) -> Math.abs(i - j) == 1 ? i - j : 0),
          Matrix.diagonal(0.2, 0, 0.2, 0.1),
          Matrix.ofColumn(1, 0, 0, 0));

  private static final LtiSystem CIRCUIT = Decoupling.withImproper(LADDER, Matrix.ofColumn(0.7));

  private static Trajectory run(LtiSystem system, double noise, int seed) {
    double[] times = Vectors.of(1500, k -> 0.1 * k);
    Matrix input =
        Matrix.ofRows(
            Vectors.map(
                times,
                t ->
                    IntStream.rangeClosed(1, 9)
                        .mapToDouble(k -> Math.sin(0.27 * k * t + k * k))
                        .sum()));
    Trajectory clean =
        new Simulator(Model.of(system)).simulate(times, input, new double[system.order()]);
    Random random = new Random(seed);
    UnaryOperator<Matrix> noisy =
        rows ->
            rows.plus(
                Matrix.of(rows.rows(), rows.columns(), (i, k) -> random.nextGaussian())
                    .scaleRows(
                        Vectors.map(
                            rows.rowNorms(), norm -> noise * norm / Math.sqrt(times.length))));
    return Trajectory.of(times, noisy.apply(clean.states()), input, noisy.apply(clean.outputs()));
  }

  private static Identification fit(LtiSystem system, Trajectory data) {
    return Pipeline.standard()
        .diagnosing(false)
        .run(Experiment.of(Dataset.of(data)).withTruth(system));
  }

  private static double score(Identification result, Column column) {
    return result.scores().number(column).orElseThrow();
  }

  /** In states that mix the algebraic variables with the others. */
  private static LtiSystem mixed(LtiSystem system) {
    Random random = new Random(3);
    Matrix turn =
        Qr.of(Matrix.of(system.order(), system.order(), (i, j) -> random.nextGaussian())).q();
    Matrix all = Matrix.blockDiagonal(turn, Matrix.identity(1));
    PortHamiltonianForm form = (PortHamiltonianForm) system;
    return PortHamiltonianForm.of(
        QuadraticEnergy.of(turn.transposeTimes(system.e().times(turn))),
        all.transposeTimes(form.structure().times(all)),
        all.transposeTimes(form.dissipation().times(all)));
  }

  @Test
  void exactSnapshotsGiveTheSystemBack() {
    for (LtiSystem system : List.of(CIRCUIT, mixed(CIRCUIT))) {
      Identification result = fit(system, run(system, 0, 0));
      assertThat(result.model().system()).isInstanceOf(PortHamiltonianDescriptor.class);
      assertThat(score(result, Column.ORDER)).isEqualTo(4);
      Stream.of(
              Column.H2_ERROR,
              Column.FEEDTHROUGH_ERROR,
              Column.IMPROPER_ERROR,
              Column.TRAIN_L2_ERROR)
          .forEach(column -> assertThat(score(result, column)).isLessThan(1e-10));
    }
  }

  @Test
  void noisySnapshotsAreFittedAboutAsWellAsThoseOfTheOrdinarySystem() {
    ToDoubleFunction<LtiSystem> error =
        system ->
            IntStream.range(0, 8)
                .mapToDouble(seed -> score(fit(system, run(system, 1e-3, seed)), Column.H2_ERROR))
                .average()
                .orElseThrow();
    assertThat(error.applyAsDouble(CIRCUIT)).isLessThan(2 * error.applyAsDouble(LADDER));
    assertThat(score(fit(mixed(CIRCUIT), run(mixed(CIRCUIT), 1e-3, 0)), Column.IMPROPER_ERROR))
        .isLessThan(1e-3);
  }

  @Test
  void aSystemOfIndexOneGetsNoTermInS() {
    LtiSystem withResistor =
        PortHamiltonianForm.of(
            QuadraticEnergy.of(Matrix.blockDiagonal(LADDER.e(), Matrix.zeros(1, 1))),
            Matrix.blockDiagonal(LADDER.j(), Matrix.zeros(1, 1)),
            Matrix.blockDiagonal(LADDER.r(), Matrix.ofColumn(2)),
            Matrix.ofColumn(1, 0, 0, 0, 1),
            Matrix.zeros(5, 1),
            Matrix.zeros(1, 1),
            Matrix.zeros(1, 1));
    Identification result = fit(withResistor, run(withResistor, 1e-3, 0));
    assertThat(result.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(result.model().system().d().get(0, 0)).isCloseTo(0.5, within(1e-3));
  }

  @Test
  void anInconsistentStartIsNamedAndDoesNoHarm() {
    Trajectory data = run(CIRCUIT, 0, 0);
    Identification result =
        fit(
            CIRCUIT,
            data.withOutputs(
                Matrix.of(
                    1, data.size(), (i, k) -> data.outputs().get(i, k) + (k % 2 == 0 ? 1 : -1))));
    assertThat(score(result, Column.H2_ERROR)).isLessThan(1e-10);
    assertThat(result.diagnostics()).extracting(Diagnostic::code).contains("inconsistent-start");
    assertThat(fit(CIRCUIT, data).diagnostics())
        .extracting(Diagnostic::code)
        .containsExactly("descriptor");
  }

  @Test
  void anEstimatorAloneAlsoRestoresTheTermInS() {
    Model model =
        Estimator.of(new Dmd())
            .estimate(Experiment.of(Dataset.of(run(CIRCUIT, 0, 0))).withTruth(CIRCUIT))
            .model();
    assertThat(model.fullOrder()).isEqualTo(6);
    assertThat(Analysis.of(model.system()).improper().get(0, 0)).isCloseTo(0.7, within(1e-12));
  }
}
