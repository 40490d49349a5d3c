package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Surroundings;
import org.phdmd.experiments.internal.output.StoredJson;
import org.phdmd.models.signals.Signal;
import org.phdmd.models.systems.MassSpringDamper;
import org.phdmd.models.systems.RclLadder;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.transform.Approximation;
import org.phdmd.solvers.transform.Reduction;
import org.phdmd.solvers.transform.ReductionMethod;
import org.phdmd.solvers.workflow.OrderReduction;
import org.phdmd.solvers.workflow.Pipeline;

/**
 * The reference errors are absolute, on the chain of 50 masses with two ports and D = 1e-6·I, from
 * SciPy and SLICOT.
 */
class ReductionTest {
  private static final PortHamiltonianSystem CHAIN =
      (PortHamiltonianSystem) new MassSpringDamper(50, 2).build();
  private static final Reduction REGULAR =
      Reduction.of(
          Model.of(
              PortHamiltonianSystem.of(
                  CHAIN.hamiltonian(),
                  CHAIN.j(),
                  CHAIN.r(),
                  CHAIN.g(),
                  CHAIN.p(),
                  Matrix.identity(2).times(1e-6),
                  CHAIN.n())));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "4, 5.86e-2, 4.97e-2",
    "6, 4.12e-2, 2.52e-2",
    "10, 1.16e-3, 7.72e-4",
    "12, 1.91e-4, 1.71e-4",
    "20, 2.225e-6, 2.22e-6"
  })
  void theDefaultClosesHalfTheGapFromTheSpectralFactorToIrka(
      int order, double spectralFactor, double irka) {
    Approximation small = REGULAR.to(order);
    assertThat(small.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(small.model().system().order()).isEqualTo(order);
    assertThat(small.distance()).isLessThan((spectralFactor + irka) / 2);
    assertThat(small.diagnostics()).isEmpty();
  }

  /**
   * SciPy's Riccati solutions, refined by Newton's method, give the PRBT error 3.176337e-3.
   * PortHamiltonianModelReduction.jl publishes 3.17638e-3.
   */
  @ParameterizedTest
  @CsvSource({
    "PRBT, 10, 3.176337e-3, 1e-4",
    "PH_IRKA, 10, 8.83e-2, 0.1",
    "SPECTRAL_FACTOR, 8, 4.26e-3, 0.2",
    "IRKA, 8, 2.77e-3, 0.2"
  })
  void theBaselinesGiveTheirKnownErrors(
      ReductionMethod method, int order, double error, double percent) {
    assertThat(REGULAR.to(order, method).distance()).isCloseTo(error, withinPercentage(percent));
  }

  @Test
  void aToleranceChoosesTheOrderAndNoFeedthroughAppears() throws IOException {
    Cli.run("export", "rcl-ladder", "--option", "cells=15", "--out", folder.resolve("full.mat"))
        .succeeded();
    for (String method : List.of("optimal", "prbt", "ph-irka", "spectral-factor", "bt")) {
      Function<List<Object>, Cli> reduce =
          flags ->
              Cli.run(
                      Stream.concat(
                              Stream.of(
                                  "reduce",
                                  folder.resolve("full.mat"),
                                  "--method",
                                  method,
                                  "--json",
                                  "--out",
                                  folder.resolve("small.mat")),
                              flags.stream())
                          .toArray())
                  .succeeded();
      Map<String, Object> found =
          StoredJson.parse(reduce.apply(List.of("--tolerance", 0.05)).out());
      assertThat(Cli.h2Error(folder.resolve("small.mat"), new RclLadder(15, 1).build()))
          .isLessThanOrEqualTo(0.05)
          .isCloseTo(Cli.number(found, "h2_error"), within(1e-12));
      assertThat(ModelFiles.read(folder.resolve("small.mat")).system().d().maxAbs()).isZero();
      assertThat(
              Cli.number(
                  StoredJson.parse(
                      reduce.apply(List.of("--order", (long) found.get("order") - 1)).out()),
                  "h2_error"))
          .isGreaterThan(0.05);
    }
    assertThat(
            Cli.run("passivate", folder.resolve("small.mat"), "--out", folder.resolve("full.mat"))
                .err())
        .contains("--force");
  }

  @Test
  void aReducedModelMapsStatesAndKeepsItsOffsets() {
    LtiSystem full = new MassSpringDamper(8, 1).build();
    Matrix push = Matrix.of(16, 1, (i, j) -> i == 5 ? 3 : 0);
    Model model =
        Model.of(full)
            .withSurroundings(
                Surroundings.of(push, Matrix.ofColumn(20), Matrix.zeros(0, 18), true));
    ModelFiles.write(folder.resolve("small.npz"), Reduction.of(model).to(10).model());
    Model small = ModelFiles.read(folder.resolve("small.npz"));
    double[] times = Vectors.of(400, k -> 0.1 * k);
    Matrix inputs = Matrix.of(1, times.length, (i, k) -> Math.sin(0.05 * k));
    Matrix kick = full.e().solve(full.b());
    BiFunction<Model, Matrix, Matrix> response =
        (of, state) -> new Simulator(of).simulate(times, inputs, state.column(0)).outputs();
    Matrix start = kick.minus(full.a().solve(push));
    Matrix error = response.apply(small, start).minus(response.apply(model, start));
    Matrix plain = response.apply(Model.of(full), kick);
    assertThat(error.norm()).isLessThan(0.01 * plain.norm());
    assertThat(
            error
                .minus(
                    response.apply(Reduction.of(Model.of(full)).to(10).model(), kick).minus(plain))
                .maxAbs())
        .isLessThan(1e-10);
    Trajectory driven = new Simulator(Model.of(full)).simulate(times, inputs, new double[16]);
    // The ports hardly see the far masses, so the states are less exact than the outputs.
    assertThat(small.lift(small.reduce(driven.states())).minus(driven.states()).norm())
        .isLessThan(0.05 * driven.states().norm());
  }

  @Test
  void fittingAndThenReducingBeatsThePapersWay() throws IOException {
    Cli.study(
            "reduction",
            folder,
            "training.noise=1e-6",
            "sweep.order=[10, 20]",
            "solvers=[{type: phdmd, label: paper}, {type: phdmd, reduction: optimal}]")
        .succeeded();
    Path results = folder.resolve("results.csv");
    assertThat(Cli.number(Cli.row(results, "solver", "phdmd", "order", "10"), "h2_error"))
        .isLessThan(5e-3);
    Map<String, String> best = Cli.row(results, "solver", "phdmd", "order", "20");
    assertThat(Cli.number(best, "h2_error")).isLessThan(3e-5);
    assertThat(Cli.number(best, "feedthrough_error")).isLessThan(1e-6);
    assertThat(Cli.number(Cli.row(results, "solver", "paper", "order", "20"), "h2_error"))
        .isGreaterThan(0.1);
  }

  @Test
  void theEnergyModesDoNotDependOnUnits() {
    PortHamiltonianSystem chain = (PortHamiltonianSystem) new MassSpringDamper(5, 1).build();
    double[] times = Vectors.of(500, k -> 0.1 * k);
    Trajectory run =
        new Simulator(Model.of(chain))
            .simulate(times, Signal.of("sin(t^2/20)").sample(times), new double[10]);
    Function<double[], Analysis> fitted =
        units ->
            Analysis.of(
                Pipeline.standard()
                    .reducing(OrderReduction.ENERGY)
                    .diagnosing(false)
                    .run(
                        Experiment.of(
                                Dataset.of(
                                    Trajectory.of(
                                        times,
                                        run.states().scaleRows(units),
                                        run.inputs(),
                                        run.outputs())))
                            .withHamiltonian(
                                chain
                                    .hamiltonian()
                                    .project(Matrix.diagonal(Vectors.reciprocals(units))))
                            .withOrder(Order.of(6)))
                    .model()
                    .system());
    assertThat(
            fitted
                .apply(Vectors.of(10, i -> Math.pow(10, i - 5)))
                .h2Error(fitted.apply(Vectors.of(10, i -> 1)))
                .orElseThrow()
                .value())
        .isLessThan(1e-5);
  }

  @Test
  void onlyPassiveModelsStayStableWithALoad() throws IOException {
    Cli.study("coupling", folder, "repetitions=2").succeeded();
    assertThat(Cli.table(folder.resolve("results.csv")))
        .hasSize(10)
        .allSatisfy(
            row -> {
              assertThat(row).containsEntry("stable", "true");
              assertThat(row)
                  .containsEntry(
                      "coupled_stable",
                      String.valueOf(!List.of("oi", "dmd").contains(row.get("solver"))));
            });
  }
}
