package org.phdmd.solvers.diagnostics;

import static org.phdmd.solvers.diagnostics.Logs.HELD;
import static org.phdmd.solvers.diagnostics.Logs.OSCILLATOR;
import static org.phdmd.solvers.diagnostics.Logs.driven;
import static org.phdmd.solvers.diagnostics.Logs.fit;
import static org.phdmd.solvers.diagnostics.Logs.held;
import static org.phdmd.solvers.diagnostics.Logs.lag;
import static org.phdmd.solvers.diagnostics.Logs.noise;
import static org.phdmd.solvers.diagnostics.Logs.plusOutputs;
import static org.phdmd.solvers.diagnostics.Logs.rig;
import static org.phdmd.solvers.diagnostics.Logs.withStates;

import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.Dmd;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.Pod;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.Evaluator;
import org.phdmd.solvers.workflow.Choice;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.OrderReduction;
import org.phdmd.solvers.workflow.Pipeline;

/** What is said of fits to data with states. */
class StateDiagnosticsTest {
  private static final Matrix NOISE = Cases.gaussian(new Random(3), 1, 400);

  private static Identification underSines(double step, Sampling sampling) {
    Trajectory run =
        new Simulator(Model.of(OSCILLATOR).withSampling(Sampling.CONTINUOUS))
            .simulate(
                Vectors.of(400, k -> k * step),
                Matrix.of(
                    1,
                    400,
                    (i, k) ->
                        Math.sin(0.9 * k * step)
                            + Math.sin(1.3 * k * step)
                            + Math.sin(0.3 * k * step)),
                new double[2]);
    return fit(withStates(run).withConditions(Conditions.open().withSampling(sampling)));
  }

  private static Identification delayed(double steps) {
    Rig rig = rig(OSCILLATOR, 0.2);
    return fit(withStates(rig.noisy(rig.steps(400, Sampling.HELD, steps), 1e-3)));
  }

  private static Identification straight(Sampling assumed) {
    Rig rig = rig(OSCILLATOR, 0.2);
    return fit(
        withStates(rig.steps(400, Sampling.LINEAR, 0))
            .withConditions(Conditions.open().withSampling(assumed)));
  }

  private static Identification lastStates(int count) {
    Trajectory run = held(1e-3);
    return fit(withStates(run.withStates(run.states().rowRange(2 - count, 2))));
  }

  /** The output gains that share of its modulus, which is no noise. */
  private static Identification rectified(double share) {
    Matrix outputs = held(0).outputs();
    return fit(withStates(plusOutputs(held(1e-3), (i, k) -> share * Math.abs(outputs.get(i, k)))));
  }

  private static Identification drowned(double deviation) {
    Trajectory run = held(1e-3);
    return fit(
        withStates(
            plusOutputs(
                run.withStates(run.states().plus(Matrix.of(2, 400, noise(deviation, 0)))),
                (i, k) -> deviation * NOISE.get(0, k))));
  }

  private static Experiment signed(double sign) {
    Trajectory run = held(1e-4);
    return withStates(run.withOutputs(run.outputs().times(sign)));
  }

  private static Identification disturbed(int count) {
    Trajectory run = held(1e-3);
    return fit(withStates(run.withDisturbances(NOISE.rowRange(0, count))));
  }

  private static Fit learned(double second) {
    Trajectory run = held(0);
    return Estimator.of(new Phdmd().withHamiltonian(Phdmd.Energy.LEARN))
        .estimate(
            withStates(
                run.withStates(
                    Matrix.of(
                        2,
                        400,
                        (i, k) ->
                            i == 0
                                ? 1 + second * run.states().get(0, k)
                                : run.states().get(1, k)))));
  }

  private static Fit estimate(Solver solver, Experiment experiment) {
    return Estimator.of(solver).estimate(experiment);
  }

  private static Fit regularised(double pole) {
    return estimate(
        new OperatorInference(new DataOptions(), "auto"),
        withStates(driven(lag(pole, 1, 0), 100, (i, k) -> k % 7 - 3, 0)));
  }

  /** A lag in parallel with a capacitor, whose output gets an alternating part of that size. */
  private static Identification descriptor(double alternating) {
    LtiSystem circuit = Decoupling.withImproper(Lags.system(1), Matrix.ofColumn(0.7));
    Trajectory run =
        new Simulator(Model.of(circuit))
            .simulate(
                Vectors.of(300, k -> 0.1 * k),
                Matrix.of(1, 300, (i, k) -> Math.sin(0.1 * k) + Math.sin(0.23 * k)),
                new double[circuit.order()]);
    return Pipeline.standard()
        .diagnosing(false)
        .run(
            Experiment.of(
                    Dataset.of(plusOutputs(run, (i, k) -> k % 2 == 0 ? alternating : -alternating)))
                .withTruth(circuit));
  }

  private static Identification reducedTo(int order) {
    Trajectory run = held(1e-4);
    return Pipeline.standard()
        .reducing(OrderReduction.OPTIMAL)
        .run(withStates(run).withOrder(Order.of(order)));
  }

  /** 400 short records, of which the excerpt takes every second. Those are scaled by the factor. */
  private static Identification mostlyAtRest(double factor) {
    return tuned(
        Set.of(Choice.OFFSETS),
        withStates(
            IntStream.range(0, 400)
                .mapToObj(
                    run ->
                        driven(
                            OSCILLATOR,
                            16,
                            (i, k) -> (run % 2 == 0 ? factor : 1) * Math.sin(run + k * k),
                            0))
                .toArray(Trajectory[]::new)));
  }

  private static Identification tuned(Set<Choice> open, Experiment experiment) {
    return Pipeline.standard().tuned(open).diagnosing(false).run(experiment);
  }

  static Stream<Probe> probes() {
    return Stream.concat(causes(), choicesAndRefusals());
  }

  private static Stream<Probe> causes() {
    return Stream.of(
        Probe.of(
            "held-input",
            sampling ->
                fit(
                    withStates(held(1e-3))
                        .withConditions(Conditions.open().withSampling(sampling))),
            Sampling.MIDPOINT,
            Sampling.HELD),
        Probe.of("sampling", StateDiagnosticsTest::straight, Sampling.HELD, Sampling.LINEAR),
        Probe.of("coarse-step", step -> underSines(step, Sampling.MIDPOINT), 0.5, 0.1),
        Probe.of("delay", StateDiagnosticsTest::delayed, 2.0, 0.0),
        Probe.of(
            "offset",
            offset -> fit(withStates(plusOutputs(held(1e-3), (i, k) -> offset))),
            0.2,
            0.0),
        Probe.of(
            "operating-point",
            fitted -> fit(withStates(held(1e-3)).withConditions(HELD.withOffsets(fitted))),
            true,
            false),
        Probe.of("disturbance", StateDiagnosticsTest::disturbed, 1, 0),
        Probe.of(
            "bias",
            refine -> Pipeline.standard().refining(refine).run(withStates(held(0.3))),
            false,
            true),
        Probe.of("coloured", StateDiagnosticsTest::rectified, 0.05, 0.0),
        Probe.of(
            "noise-model",
            correlation -> fit(withStates(plusOutputs(held(1e-3), noise(0.02, correlation)))),
            0.9,
            0.0),
        Probe.of("missing-state", StateDiagnosticsTest::lastStates, 1, 2),
        Probe.of("large-error", StateDiagnosticsTest::rectified, 0.8, 0.05),
        Probe.of("noise", StateDiagnosticsTest::drowned, 100.0, 0.3),
        Probe.of(
            "excitation",
            second ->
                fit(
                    withStates(
                        driven(
                                OSCILLATOR,
                                800,
                                (i, k) -> Math.sin(0.1 * k) + second * Math.sin(0.3 * k),
                                1e-3)
                            .read(400, 800))),
            0.0,
            0.5),
        Probe.of("active", sign -> fit(signed(sign)), -1.0, 1.0),
        Probe.of("constrained", sign -> estimate(new Phdmd(), signed(sign)), -1.0, 1.0),
        Probe.of(
            "outlier",
            spike -> fit(withStates(plusOutputs(held(1e-3), (i, k) -> k == 200 ? spike : 0))),
            50.0,
            1e-3),
        Probe.of(
            "rank",
            size ->
                estimate(new Phdmd(), withStates(held(0).withInputs(held(0).inputs().times(size)))),
            0.0,
            1.0),
        Probe.of(
            "unstable",
            pole ->
                Pipeline.of(new OperatorInference())
                    .run(withStates(driven(lag(pole, 1, 0), 100, (i, k) -> k % 7 - 3, 0))),
            0.05,
            -0.05),
        Probe.of(
            "untested",
            own ->
                Evaluator.standard()
                    .score(
                        withStates(held(1e-3)),
                        Fit.of(
                            own
                                ? Model.of(OSCILLATOR).withInternalStates()
                                : Model.of(OSCILLATOR))),
            true,
            false));
  }

  private static Stream<Probe> choicesAndRefusals() {
    return Stream.of(
        Probe.of(
            "not-converged",
            cap -> estimate(new Phdmd().withStop(1e-10, cap), withStates(held(0.1))),
            1,
            1000),
        Probe.of(
            "not-refined",
            solver -> Pipeline.of(solver).refining(true).run(withStates(held(1e-3))),
            (Solver) new Dmd(),
            new OperatorInference()),
        Probe.of(
            "auto-order",
            order -> fit(withStates(held(1e-3)).withOrder(order)),
            Order.AUTO,
            Order.FULL),
        Probe.of(
            "tuned",
            open -> tuned(open, withStates(held(1e-3))),
            Set.of(Choice.SMOOTHING),
            Set.<Choice>of()),
        Probe.of("untuned", StateDiagnosticsTest::mostlyAtRest, 0.0, 1.0),
        Probe.of(
            "too-short",
            samples -> tuned(Set.of(Choice.SMOOTHING), withStates(held(0).read(0, samples))),
            15,
            16),
        Probe.of(
            "no-candidate",
            truth ->
                Pipeline.of(new Pod())
                    .tuned(Set.of(Choice.ORDER))
                    .run(truth ? withStates(held(0)).withTruth(OSCILLATOR) : withStates(held(0))),
            false,
            true),
        Probe.of("reduced", StateDiagnosticsTest::reducedTo, 1, 2),
        Probe.of("distance", StateDiagnosticsTest::reducedTo, 1, 2),
        Probe.of(
            "passivated",
            passivate ->
                Pipeline.of(new OperatorInference())
                    .passivating(passivate)
                    .run(withStates(held(1e-3))),
            true,
            false),
        Probe.of("regularised", StateDiagnosticsTest::regularised, -0.5, 0.5),
        Probe.of("unstable-regularised", StateDiagnosticsTest::regularised, 0.5, -0.5),
        Probe.of("constant-state", StateDiagnosticsTest::learned, 0.0, 1.0),
        Probe.of(
            "descriptor",
            singular -> singular ? descriptor(0) : fit(withStates(held(0))),
            true,
            false),
        Probe.of("inconsistent-start", StateDiagnosticsTest::descriptor, 0.01, 0.0),
        Probe.of(
            "hamiltonian",
            first ->
                fit(withStates(held(0)).withEnergy(QuadraticEnergy.of(Matrix.diagonal(0, first)))),
            0.0,
            1.0),
        Probe.of(
            "no-hamiltonian",
            given -> fit(given ? withStates(held(0)) : withStates(held(0)).withoutHamiltonian()),
            false,
            true),
        Probe.of(
            "no-motion", size -> withStates(driven(OSCILLATOR, 20, (i, k) -> size, 0)), 0.0, 1e-30),
        Probe.of(
            "no-derivatives",
            given ->
                estimate(
                    new Phdmd().withData(new DataOptions().withGivenDerivatives()),
                    withStates(given ? held(0).withDerivatives(held(0).states()) : held(0))),
            false,
            true),
        Probe.of(
            "short-trajectories",
            samples ->
                estimate(
                    new Phdmd().withData(new DataOptions().withSmoothing(5)),
                    withStates(held(0), held(0).read(0, samples))),
            5,
            6),
        Probe.of(
            "weak-held",
            sampling ->
                estimate(
                    new Phdmd().withData(new DataOptions().withWeakForm(11)),
                    withStates(held(0)).withConditions(Conditions.open().withSampling(sampling))),
            Sampling.HELD,
            Sampling.LINEAR),
        Probe.of(
            "output-form",
            form -> fit(withStates(held(0)).withConditions(HELD.withOutputForm(form))),
            OutputForm.INTEGRAL,
            OutputForm.DIRECT));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneInputRaisesTheCodeAndOneNearItDoesNot(Probe probe) {
    probe.check();
  }
}
