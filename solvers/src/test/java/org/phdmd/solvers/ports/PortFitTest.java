package org.phdmd.solvers.ports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

class PortFitTest {
  private static final int SAMPLES = 500;

  /** Sampled half as finely as its fastest pole, so that a short record shows all of them. */
  private static Rig rig(long seed, int n, int m) {
    Rig fine = Rig.of(seed, n, m);
    return new Rig(fine.random(), fine.truth(), 5 * fine.step());
  }

  private static Rig withoutFeedthrough(Rig rig) {
    PortHamiltonianSystem full = rig.truth();
    return new Rig(
        rig.random(),
        PortHamiltonianSystem.of(full.hamiltonian(), full.j(), full.r(), full.g()),
        rig.step());
  }

  private static Fit fit(Rig rig, Trajectory... runs) {
    return new PortFit().estimate(rig.experiment(runs).withoutStates());
  }

  private static List<String> codes(Fit fit) {
    return fit.diagnostics().stream().filter(Diagnostic::isWarning).map(Diagnostic::code).toList();
  }

  private static Trajectory withOutputs(Trajectory run, Matrix outputs) {
    return Trajectory.of(run.times(), run.states(), run.inputs(), outputs);
  }

  @Test
  void exactRecordsOfTwoPortsGiveTheSystemBack() {
    Rig rig = rig(1, 3, 2);
    Fit fit = fit(rig, rig.steps(200, Sampling.HELD, 0), rig.steps(150, Sampling.HELD, 0));
    assertThat(fit.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(fit.model().system().order()).isEqualTo(3);
    assertThat(rig.error(fit.model())).isLessThan(1e-8);
    assertThat(fit.model().system().d().minus(rig.truth().d()).norm()).isLessThan(1e-8);
    assertThat(codes(fit)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"HELD", "LINEAR", "MIDPOINT"})
  void withoutFeedthroughTheSamplingShows(Sampling sampling) {
    Rig rig = withoutFeedthrough(rig(2, 2, 1));
    Model model = fit(rig, rig.steps(200, sampling, 0)).model();
    assertThat(model.sampling()).isEqualTo(sampling);
    assertThat(model.system().d().maxAbs()).isZero();
    assertThat(rig.error(model)).isLessThan(1e-8);
  }

  @Test
  void aDelayWithinAStepAndAnOffsetAreFound() {
    Rig rig = withoutFeedthrough(rig(3, 2, 1));
    Trajectory run = rig.noisy(rig.steps(SAMPLES, Sampling.HELD, 3.4), 1e-3);
    Model model =
        fit(rig, withOutputs(run, run.outputs().plus(Matrix.of(1, SAMPLES, (i, k) -> 7)))).model();
    assertThat(model.delay() / rig.step()).isCloseTo(3.4, within(0.02));
    assertThat(model.surroundings().onOutputs().get(0, 0)).isCloseTo(7, within(1e-3));
    assertThat(rig.error(model)).isLessThan(2e-3);
  }

  @ParameterizedTest
  @EnumSource(names = {"INTEGRAL", "DERIVATIVE"})
  void aPositionOrAnAccelerationGivesTheMobility(OutputForm form) {
    Rig rig = withoutFeedthrough(rig(4, 2, 1));
    LtiSystem truth = rig.truth();
    Trajectory run = rig.steps(200, Sampling.HELD, 0);
    Matrix rates =
        truth.e().solve(truth.a().times(run.states()).plus(truth.b().times(run.inputs())));
    // From E ẋ = A x + B u, the integral of x is A⁻¹(E x − B∫u), up to a constant.
    Matrix impulse =
        Matrix.of(
            1, run.size(), (i, k) -> rig.step() * Arrays.stream(run.inputs().row(0), 0, k).sum());
    Matrix measured =
        truth
            .c()
            .times(
                form == OutputForm.DERIVATIVE
                    ? rates
                    : truth
                        .a()
                        .solve(truth.e().times(run.states()).minus(truth.b().times(impulse))));
    Experiment experiment =
        rig.experiment(withOutputs(run, measured))
            .withoutStates()
            .withConditions(Conditions.open().withOutputForm(form));
    Identification result = Pipeline.standard().run(experiment);
    assertThat(rig.error(result.model())).isLessThan(1e-8);
    assertThat(result.scores().number(Column.TRAIN_L2_ERROR).orElseThrow()).isLessThan(1e-8);
  }

  @Test
  void aDisturbanceAndASensorArePredictedOnAnotherRecord() {
    Rig rig = rig(5, 2, 2);
    UnaryOperator<Trajectory> split =
        run ->
            Trajectory.of(
                    run.times(),
                    Matrix.zeros(0, run.size()),
                    run.inputs().rowRange(0, 1),
                    run.outputs().rowRange(0, 1))
                .withDisturbances(run.inputs().rowRange(1, 2).times(1e3))
                .withSensors(run.outputs().rowRange(1, 2).times(1e-3));
    Model model =
        new PortFit()
            .estimate(Experiment.of(Dataset.of(split.apply(rig.steps(200, Sampling.HELD, 0)))))
            .model();
    Trajectory other = split.apply(rig.steps(50, Sampling.HELD, 0));
    List<Response> responses = new ArrayList<>();
    new Simulator(model).run(other, responses::add);
    assertThat(responses.get(0).outputs().minus(other.outputs()).norm())
        .isLessThan(1e-8 * other.outputs().norm());
    assertThat(responses.get(0).sensors().minus(other.sensors()).norm())
        .isLessThan(1e-8 * other.sensors().norm());
  }

  /**
   * The mean of 12 squared errors, each a χ² with 5 degrees of freedom, is within a factor of 2 of
   * its expectation.
   */
  @Test
  void theExpectedErrorIsTheActualOne() {
    Rig rig = withoutFeedthrough(rig(6, 2, 1));
    Trajectory clean = rig.steps(300, Sampling.HELD, 0);
    double actual = 0;
    double expected = 0;
    for (int draw = 0; draw < 12; draw++) {
      Fit fit =
          new PortFit(Phdmd.Freedom.NONE)
              .estimate(
                  rig.experiment(rig.noisy(clean, 0.01))
                      .withOrder(Order.of(2))
                      .withConditions(
                          Conditions.open()
                              .withSampling(Sampling.HELD)
                              .withDelay(0)
                              .withOffsets(false)
                              .withStart(Start.FIT)));
      actual += Math.pow(rig.error(fit.model()), 2);
      expected += Math.pow(fit.uncertainty().orElseThrow().h2Error().orElseThrow(), 2);
    }
    assertThat(actual / expected).isBetween(0.5, 2.0);
  }

  /** 1/((s + 1)(4s + 1)) has a negative real part above ω = 1/2. */
  @Test
  void aSensorThatLagsIsNoPortAboveItsCorner() {
    Rig rig = rig(7, 1, 1);
    LtiSystem lagging =
        LtiSystem.of(
            Matrix.ofRows(new double[] {-1, 0}, new double[] {0.25, -0.25}),
            Matrix.ofColumn(1, 0),
            Matrix.ofRows(new double[] {0, 1}),
            Matrix.zeros(1, 1));
    Trajectory run =
        new Simulator(Model.of(lagging).withSampling(Sampling.HELD))
            .simulate(
                Vectors.of(SAMPLES, k -> 0.5 * k),
                rig.steps(SAMPLES, Sampling.HELD, 0).inputs(),
                new double[2]);
    Fit fit = new PortFit().estimate(Experiment.of(Dataset.of(rig.noisy(run, 1e-3))));
    Diagnostic active =
        fit.diagnostics().stream()
            .filter(each -> each.code().equals("active"))
            .findFirst()
            .orElseThrow();
    assertThat(active.figures().get("low")).isCloseTo(0.5, withinPercentage(4));
    assertThat(active.figures().get("passive")).isGreaterThan(20 * active.figures().get("free"));
    assertThat(fit.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(fit.model().delay()).isZero();
  }

  @Test
  void moreStatesThanTheDataCarryAreFittedWithAWarning() {
    Rig rig = rig(8, 2, 1);
    Fit fit =
        new PortFit()
            .estimate(
                rig.experiment(rig.noisy(rig.steps(300, Sampling.HELD, 0), 0.01))
                    .withOrder(Order.of(4)));
    assertThat(fit.model().system().order()).isEqualTo(4);
    assertThat(fit.diagnostics())
        .filteredOn(each -> each.code().equals("order"))
        .singleElement()
        .satisfies(each -> assertThat(each.figures()).containsEntry("order", 2.0));
  }

  @Test
  void aRecordThatIsTooLongToScanGoesOnFromItsExcerpt() {
    Rig rig = rig(9, 1, 1);
    Trajectory whole = rig.steps(60 * 12, Sampling.HELD, 0);
    Fit fit =
        fit(
            rig,
            IntStream.range(0, 60)
                .mapToObj(k -> whole.read(12 * k, 12 * k + 12))
                .toArray(Trajectory[]::new));
    assertThat(rig.error(fit.model())).isLessThan(1e-8);
  }

  @Test
  void theBaselinesTakeMoreOutputsThanInputs() {
    Rig rig = rig(10, 2, 2);
    Trajectory run = rig.steps(200, Sampling.HELD, 0);
    Trajectory driven =
        new Simulator(Model.of(rig.truth()).withSampling(Sampling.HELD))
            .simulate(run.times(), run.inputs().scaleRows(new double[] {1, 0}), new double[2]);
    Experiment experiment =
        Experiment.of(Dataset.of(driven.withInputs(run.inputs().rowRange(0, 1)).withoutStates()));
    Complex wanted = Analysis.of(rig.truth()).transfer(Complex.I)[1][0];
    for (Estimator baseline : List.of(new FreePortFit(), new Subspace())) {
      assertThat(
              Analysis.of(baseline.estimate(experiment).model().system())
                  .transfer(Complex.I)[1][0]
                  .subtract(wanted)
                  .norm())
          .isLessThan(1e-8 * wanted.norm());
    }
    assertThatThrownBy(() -> new PortFit().estimate(experiment))
        .isInstanceOf(DeclinedException.class)
        .hasMessageContaining("1 input and 2 outputs")
        .hasMessageContaining("sensors");
  }

  @Test
  void whatCannotBeFittedIsRefusedByItsCause() {
    Rig rig = rig(11, 1, 1);
    Trajectory run = rig.steps(100, Sampling.HELD, 0);
    assertThatThrownBy(() -> fit(rig, run.read(0, 9))).hasMessageContaining("too few samples");
    assertThatThrownBy(() -> new PortFit().estimate(rig.experiment(run).withOrder(Order.of(30))))
        .hasMessageContaining("cannot determine 30 states");
    Trajectory step =
        new Simulator(Model.of(rig.truth()).withSampling(Sampling.HELD))
            .simulate(run.times(), Matrix.of(1, 100, (i, k) -> 2), new double[1]);
    assertThatThrownBy(() -> fit(rig, step)).hasMessageContaining("'u1' is constant");
    assertThat(
            rig.error(
                new PortFit()
                    .estimate(
                        rig.experiment(step)
                            .withConditions(Conditions.open().withStart(Start.REST)))
                    .model()))
        .isLessThan(1e-8);
  }

  /**
   * The delay turns the phase of the lag by up to 85°, so that it could also pass for an integral.
   */
  @Test
  void aLongDelayUnderASmoothInputIsNotTakenForAnIntegral() {
    Rig rig = new Rig(new Random(1), Lags.system(1), 0.03);
    Trajectory prompt = rig.noisy(rig.sines(1510), 0.01);
    Trajectory late = prompt.read(10, 1510).withOutputs(prompt.outputs().columnRange(0, 1500));
    Model model = fit(rig, late).model();
    assertThat(model.delay()).isCloseTo(0.3, within(0.003));
    assertThat(rig.error(model)).isLessThan(0.01);
  }
}
