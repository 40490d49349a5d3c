package org.phdmd.solvers.diagnostics;

import static org.phdmd.solvers.diagnostics.Logs.HELD;
import static org.phdmd.solvers.diagnostics.Logs.OSCILLATOR;
import static org.phdmd.solvers.diagnostics.Logs.driven;
import static org.phdmd.solvers.diagnostics.Logs.fit;
import static org.phdmd.solvers.diagnostics.Logs.held;
import static org.phdmd.solvers.diagnostics.Logs.lag;
import static org.phdmd.solvers.diagnostics.Logs.noise;
import static org.phdmd.solvers.diagnostics.Logs.plusOutputs;
import static org.phdmd.solvers.diagnostics.Logs.ports;
import static org.phdmd.solvers.diagnostics.Logs.rig;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.frequency.Loewner;
import org.phdmd.solvers.ports.PortFit;
import org.phdmd.solvers.ports.Subspace;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

/** What is said of fits to inputs and outputs alone. */
class PortDiagnosticsTest {

  private static Identification delayed(double steps) {
    Rig rig = rig(OSCILLATOR, 0.2);
    return fit(ports(rig.noisy(rig.steps(400, Sampling.HELD, steps), 1e-3)));
  }

  private static Identification of(LtiSystem system) {
    Matrix inputs = held(0).inputs();
    return fit(ports(driven(system, 400, inputs::get, 1e-3)));
  }

  /** In the last quarter of the record, the input is large and the gain is higher by that share. */
  private static Identification drifting(double rise) {
    Matrix inputs = held(0).inputs();
    Trajectory run =
        driven(Lags.system(1), 400, (i, k) -> inputs.get(i, k) * (k < 300 ? 0.1 : 1), 1e-4);
    return fit(ports(plusOutputs(run, (i, k) -> run.outputs().get(i, k) * (k < 300 ? 0 : rise))));
  }

  private static Identification twoPorts(double own) {
    Matrix levels = Cases.gaussian(new Random(1), 2, 100);
    return fit(
        ports(
            driven(
                Rig.of(1, 2, 2).truth(),
                400,
                (i, k) -> levels.get(0, k / 4) + i * own * levels.get(1, k / 4),
                1e-3)));
  }

  /** A lag under an unknown force, whose input is a reference less the output times the gain. */
  private static Identification controlled(double gain) {
    Random random = new Random(1);
    double[][] rows = new double[2][800];
    double state = 0;
    double reference = 0;
    for (int k = 0; k < 800; k++) {
      reference = k % 4 == 0 ? random.nextGaussian() : reference;
      rows[1][k] = state + 0.01 * random.nextGaussian();
      rows[0][k] = reference - gain * rows[1][k];
      state = 0.8 * state + 0.2 * (rows[0][k] + random.nextGaussian());
    }
    Matrix both = Matrix.ofRows(rows);
    return fit(
        ports(Trajectory.of(0.2, Matrix.zeros(0, 800), both.rowRange(0, 1), both.rowRange(1, 2))));
  }

  private static Identification withNoisyInput(double deviation) {
    Matrix levels = Cases.gaussian(new Random(1), 1, 250);
    Trajectory run = driven(Lags.system(1), 1000, (i, k) -> levels.get(0, k / 4), 1e-3);
    return fit(
        ports(
            run.withInputs(run.inputs().plus(deviation, Cases.gaussian(new Random(2), 1, 1000)))));
  }

  private static Fit withOutputs(int count) {
    Trajectory run = held(1e-3);
    return new PortFit().estimate(ports(run.withOutputs(run.states().rowRange(2 - count, 2))));
  }

  static Stream<Probe> probes() {
    return Stream.of(
        Probe.of("active", sign -> of(lag(-1, sign, 0)), -1.0, 1.0),
        Probe.of(
            "noise",
            deviation -> fit(ports(plusOutputs(held(0), noise(deviation, 0)))),
            100.0,
            0.3),
        Probe.of(
            "coloured",
            correlation ->
                fit(
                    ports(plusOutputs(held(0), noise(0.02, correlation)))
                        .withConditions(Conditions.open().withNoiseModel(NoiseColour.WHITE))),
            0.9,
            0.0),
        Probe.of(
            "large-error",
            size ->
                fit(
                    ports(
                            plusOutputs(
                                held(1e-3), (i, k) -> size * Math.abs(held(0).outputs().get(i, k))))
                        .withOrder(Order.of(2))),
            0.8,
            0.05),
        Probe.of(
            "noise-model",
            correlation -> fit(ports(plusOutputs(held(0), noise(0.02, correlation)))),
            0.9,
            0.0),
        Probe.of(
            "hum",
            size -> fit(ports(plusOutputs(held(0.01), (i, k) -> size * Math.sin(1.1 * k)))),
            0.2,
            0.0),
        Probe.of("feedback", PortDiagnosticsTest::controlled, 1.0, 0.0),
        Probe.of("input-noise", PortDiagnosticsTest::withNoisyInput, 0.4, 0.0),
        Probe.of("drift", PortDiagnosticsTest::drifting, 0.3, 0.03),
        Probe.of("slow-pole", pole -> of(lag(pole, 1, 0)), -0.003, -0.05),
        Probe.of("delay", PortDiagnosticsTest::delayed, 3.0, 0.0),
        Probe.of("sampling", feedthrough -> of(lag(-1, 1, feedthrough)), 0.5, 0.0),
        Probe.of("excitation", PortDiagnosticsTest::twoPorts, 1e-3, 0.5),
        Probe.of("order", order -> fit(ports(held(0.01)).withOrder(Order.of(order))), 3, 2),
        Probe.of(
            "tuned",
            given -> given ? new PortFit().estimate(ports(held(0.01))) : fit(ports(held(0.01))),
            false,
            true),
        Probe.of(
            "outlier",
            spike -> fit(ports(plusOutputs(held(1e-3), (i, k) -> k == 200 ? spike : 0))),
            50.0,
            1e-3),
        Probe.of("few-samples", samples -> fit(ports(held(0).read(0, samples))), 9, 30),
        Probe.of("no-ports", PortDiagnosticsTest::withOutputs, 0, 1),
        Probe.of(
            "unused-option",
            refine -> Pipeline.standard().refining(refine).run(ports(held(0))),
            true,
            false),
        Probe.of("not-square", PortDiagnosticsTest::withOutputs, 2, 1),
        Probe.of(
            "constant-input",
            start ->
                fit(
                    ports(driven(Lags.system(1), 100, (i, k) -> 1, 0))
                        .withConditions(Conditions.open().withStart(start))),
            Start.FIT,
            Start.REST),
        Probe.of(
            "feedthrough",
            freedom ->
                new PortFit(freedom)
                    .estimate(
                        ports(held(0.01))
                            .withOrder(Order.of(1))
                            .withConditions(
                                HELD.withDelay(0).withOutputForm(OutputForm.DERIVATIVE))),
            Phdmd.Freedom.FREE,
            Phdmd.Freedom.NONE),
        Probe.of(
            "no-states",
            smoothing ->
                Pipeline.of(new Phdmd().withData(new DataOptions().withSmoothing(smoothing)))
                    .run(ports(held(0))),
            3,
            1),
        Probe.of(
            "no-frequencies",
            method -> method.estimate(ports(held(0))),
            (Estimator) new Loewner(),
            new Subspace()));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneInputRaisesTheCodeAndOneNearItDoesNot(Probe probe) {
    probe.check();
  }
}
