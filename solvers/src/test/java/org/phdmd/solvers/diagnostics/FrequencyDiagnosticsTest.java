package org.phdmd.solvers.diagnostics;

import static org.phdmd.solvers.diagnostics.Logs.OSCILLATOR;
import static org.phdmd.solvers.diagnostics.Logs.fit;
import static org.phdmd.solvers.diagnostics.Logs.lag;
import static org.phdmd.solvers.diagnostics.Logs.lags;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.frequency.FrequencyFit;
import org.phdmd.solvers.frequency.Loewner;
import org.phdmd.solvers.ports.Subspace;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

/** What is said of fits to frequency responses. */
class FrequencyDiagnosticsTest {

  private static final double[] GRID = Vectors.logarithmic(0.03, 30, 60);

  private static Experiment sampled(LtiSystem system) {
    return Experiment.of(FrequencyData.sampling(system, GRID));
  }

  private static Identification noisy(double level) {
    FrequencyData exact = FrequencyData.sampling(lag(-1, 1, 1), Vectors.logarithmic(0.03, 30, 300));
    Random random = new Random(1);
    return fit(
        Experiment.of(
            FrequencyData.of(
                exact.frequencies(),
                exact.real().plus(level, Cases.gaussian(random, 1, 300)),
                exact.imaginary().plus(level, Cases.gaussian(random, 1, 300)))));
  }

  private static Identification with(FrequencyFit method, Experiment experiment) {
    return Pipeline.estimating(method).run(experiment);
  }

  /** Two lags, with a gyrator of that size between their ports. */
  private static LtiSystem gyrator(double size) {
    Matrix one = Matrix.identity(2);
    return LtiSystem.of(
        Matrix.diagonal(-1, -2), one, one, Matrix.of(2, 2, (i, j) -> i == j ? 1 : size * (j - i)));
  }

  static Stream<Probe> probes() {
    return Stream.of(
        Probe.of("active", feedthrough -> fit(sampled(lag(-1, 1, feedthrough))), -0.1, 0.1),
        Probe.of(
            "sign",
            conjugate ->
                fit(
                    Experiment.of(
                        conjugate
                            ? FrequencyData.sampling(OSCILLATOR, GRID).conjugate()
                            : FrequencyData.sampling(OSCILLATOR, GRID))),
            true,
            false),
        Probe.of("noise", FrequencyDiagnosticsTest::noisy, 0.15, 0.01),
        Probe.of("large-error", order -> fit(sampled(OSCILLATOR).withOrder(Order.of(order))), 1, 2),
        Probe.of("reciprocal", size -> fit(sampled(gyrator(size))), 1e-3, 0.3),
        Probe.of(
            "fewer-states", order -> fit(sampled(OSCILLATOR).withOrder(Order.of(order))), 6, 2),
        Probe.of(
            "tolerance",
            tolerance ->
                with(
                    new FrequencyFit(null, tolerance, Phdmd.Freedom.FREE, false, null),
                    sampled(lag(-1, 1, -0.01))),
            1e-3,
            0.5),
        Probe.of(
            "not-converged",
            steps ->
                with(
                    new FrequencyFit(null, null, Phdmd.Freedom.FREE, false, steps),
                    sampled(lags(8)).withOrder(Order.of(3))),
            1,
            200),
        Probe.of(
            "order",
            order ->
                fit(
                    Experiment.of(FrequencyData.sampling(OSCILLATOR, 1, 2, 3, 4))
                        .withOrder(Order.of(order))),
            4,
            3),
        Probe.of(
            "few-samples",
            count ->
                fit(
                    Experiment.of(
                        FrequencyData.sampling(lag(-1, 1, 1), Arrays.copyOf(GRID, count)))),
            2,
            3),
        Probe.of(
            "no-samples",
            method -> method.estimate(sampled(OSCILLATOR)),
            (Estimator) new Subspace(),
            new Loewner()));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneInputRaisesTheCodeAndOneNearItDoesNot(Probe probe) {
    probe.check();
  }
}
