package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.registry.Wiring;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.models.signals.Noise;
import org.phdmd.models.systems.RclLadder;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

/** What every registered solver must do. A new one inherits these tests by being bound. */
@ParameterizedClass
@MethodSource("solvers")
class SolverContractTest {
  private static final Registry REGISTRY = new Wiring().make(Registry.class);
  private static final PortHamiltonianSystem TRUTH =
      (PortHamiltonianSystem) new RclLadder(10, 1).build();

  private final String name;
  private final Estimator estimator;

  SolverContractTest(String name) {
    this.name = name;
    estimator = REGISTRY.solvers().choose(name, "", new Binder(Path.of(""))).instance();
  }

  /** A command is only as good as its program. */
  static Stream<String> solvers() {
    return REGISTRY.solvers().plugins().keySet().stream().filter(name -> !name.equals("command"));
  }

  private Experiment experiment(double noise, double scale) {
    if (estimator.needsFrequencies()) {
      return Experiment.of(
              Noise.add(
                  FrequencyData.sampling(TRUTH, Vectors.logarithmic(0.01, 10, 30)), 0, noise, 2))
          .withTruth(TRUTH)
          .withOrder(Order.of(2));
    }
    Random random = new Random(1);
    double[] times = Vectors.of(400, k -> 0.2 * k);
    Trajectory run =
        new Simulator(Model.of(TRUTH))
            .simulate(
                times,
                Matrix.of(
                    TRUTH.inputCount(), times.length, (i, k) -> scale * random.nextGaussian()),
                new double[TRUTH.order()]);
    Experiment experiment =
        Experiment.of(Dataset.of(Noise.add(run, scale * noise, 2))).withTruth(TRUTH);
    // Trying each order up to twenty would take seconds.
    return estimator.choosesForItself()
        ? experiment
            .withOrder(Order.of(2))
            .withConditions(Conditions.open().withSampling(Sampling.MIDPOINT).withDelay(0))
        : experiment;
  }

  private static Matrix matrices(Fit fit) {
    LtiSystem system = fit.model().system();
    return Matrix.blocks(
        system.e().solve(system.a()), system.e().solve(system.b()), system.c(), system.d());
  }

  @Test
  void theModelHasTheSignalsOfTheDataAndTheOrderThatWasAskedFor() {
    Model model = estimator.estimate(experiment(1e-4, 1).withOrder(Order.of(2))).model();
    assertThat(
            List.of(
                model.system().order(), model.system().inputCount(), model.system().outputCount()))
        .containsExactly(2, TRUTH.inputCount(), TRUTH.outputCount());
    if (estimator.needsStates()) {
      assertThat(model.fullOrder()).isEqualTo(TRUTH.order());
    }
  }

  @Test
  void threadsThatShareTheDataGetTheSameModel() {
    Matrix alone = matrices(estimator.estimate(experiment(1e-4, 1)));
    Experiment shared = experiment(1e-4, 1);
    assertThat(
            IntStream.range(0, 6)
                .parallel()
                .mapToObj(k -> matrices(estimator.estimate(shared)).minus(alone).norm()))
        .allMatch(difference -> difference <= 1e-9 * alone.norm());
  }

  @Test
  void aLouderExperimentGivesTheSameModel() {
    assumeTrue(!estimator.needsFrequencies(), "a response has no loudness");
    Matrix quiet = matrices(estimator.estimate(experiment(1e-4, 1)));
    assertThat(matrices(estimator.estimate(experiment(1e-4, 0x1p40))).minus(quiet).norm())
        .isLessThan(1e-6 * quiet.norm());
  }

  @Test
  void itRunsInThePipelineAndItsModelSurvivesAFile(@TempDir Path folder) {
    Identification result = Pipeline.estimating(estimator).withLabel(name).run(experiment(1e-4, 1));
    assertThat(
            result
                .scores()
                .number(estimator.needsFrequencies() ? Column.RMS_ERROR : Column.TRAIN_L2_ERROR))
        .isPresent();
    assertThat(result.scores().number(Column.H2_ERROR)).isPresent();
    ModelFiles.write(folder.resolve("model.mat"), result.model());
    Model stored = ModelFiles.read(folder.resolve("model.mat"));
    assertThat(stored.system().a()).isEqualTo(result.model().system().a());
    assertThat(stored.sampling()).isEqualTo(result.model().sampling());
  }

  @Test
  void aStopAtItsCapIsSaid() {
    Fit fit = estimator.estimate(experiment(0.1, 1));
    assertThat(
            fit.diagnostics().stream()
                .anyMatch(diagnostic -> diagnostic.code().equals("not-converged")))
        .isEqualTo(!fit.converged().orElse(true));
  }

  @Test
  void whatItSaysThatItNeedsIsRefusedAsBadInput() {
    Experiment whole = experiment(0, 1);
    Experiment otherKind =
        estimator.needsFrequencies()
            ? Experiment.of(
                Dataset.of(
                    Trajectory.of(
                        1,
                        Matrix.zeros(0, 2),
                        Matrix.ofRows(new double[] {1, 2}),
                        Matrix.ofRows(new double[] {1, 2}))))
            : Experiment.of(FrequencyData.sampling(TRUTH, 1, 2, 3));
    assertThatThrownBy(() -> estimator.estimate(otherKind)).isInstanceOf(DeclinedException.class);
    Experiment ports = whole.withoutStates();
    for (Experiment poorer : List.of(whole.withoutHamiltonian(), ports)) {
      if (poorer == ports ? estimator.needsStates() : estimator.needsHamiltonian()) {
        assertThatThrownBy(() -> estimator.estimate(poorer))
            .isInstanceOf(InvalidInputException.class);
      } else {
        assertThat(estimator.estimate(poorer).model().system().inputCount())
            .isEqualTo(TRUTH.inputCount());
      }
    }
  }
}
