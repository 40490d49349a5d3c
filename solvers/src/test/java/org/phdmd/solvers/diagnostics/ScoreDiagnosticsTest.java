package org.phdmd.solvers.diagnostics;

import static org.phdmd.solvers.diagnostics.Logs.OSCILLATOR;
import static org.phdmd.solvers.diagnostics.Logs.discreteLag;
import static org.phdmd.solvers.diagnostics.Logs.held;
import static org.phdmd.solvers.diagnostics.Logs.lag;
import static org.phdmd.solvers.diagnostics.Logs.ports;
import static org.phdmd.solvers.diagnostics.Logs.rig;
import static org.phdmd.solvers.diagnostics.Logs.withStates;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.evaluate.Evaluator;

/** What is said of the scores of a given model. */
class ScoreDiagnosticsTest {

  private static Scores against(LtiSystem model, LtiSystem truth) {
    return Evaluator.standard()
        .score(ports(held(0)).withTruth(truth), Fit.of(Model.of(model).withInternalStates()));
  }

  private static Scores scored(LtiSystem model) {
    return against(model, OSCILLATOR);
  }

  private static Scores validated(LtiSystem model, Trajectory test) {
    return Evaluator.standard()
        .withValidation(Dataset.of(test.withoutStates()))
        .score(ports(held(0)), Fit.of(Model.of(model).withInternalStates()));
  }

  private static Trajectory atStep(double step) {
    return rig(OSCILLATOR, step).steps(50, Sampling.HELD, 0);
  }

  /** A stable lag beside a pole that the output does not see. */
  private static LtiSystem hiding(double pole) {
    return LtiSystem.of(
        Matrix.diagonal(-1, pole),
        Matrix.ofColumn(1, 1),
        Matrix.ofColumn(1, 0).transpose(),
        Matrix.zeros(1, 1));
  }

  /** Two lags in series. */
  private static LtiSystem twice(double pole) {
    return LtiSystem.of(
        Matrix.of(2, 2, (i, j) -> i == j ? pole : i < j ? 1 : 0),
        Matrix.ofColumn(0, 1),
        Matrix.ofColumn(1, 0).transpose(),
        Matrix.zeros(1, 1));
  }

  /** Three lags of rate 1, in states so skewed that round-off moves the poles. */
  private static LtiSystem skewed(double coupling) {
    Matrix turn = Qr.of(Cases.gaussian(new Random(1), 3, 3)).q();
    Matrix chain = Matrix.of(3, 3, (i, j) -> i == j ? -1 : j > i ? coupling : 0);
    Matrix b = turn.transpose().columnRange(0, 1);
    return LtiSystem.of(
        turn.transposeTimes(chain.times(turn)), b, b.transpose(), Matrix.ofColumn(1));
  }

  private static LtiSystem sparseLags(int count) {
    SparseMatrix.Builder a = new SparseMatrix.Builder(count, count);
    SparseMatrix.Builder e = new SparseMatrix.Builder(count, count);
    IntStream.range(0, count).forEach(i -> a.add(i, i, -1.0 - i));
    IntStream.range(0, count).forEach(i -> e.add(i, i, 1));
    Matrix b = Matrix.of(count, 1, (i, j) -> 1.0 / (1 + i));
    return LtiSystem.of(e.build(), a.build(), b, b.transpose(), Matrix.zeros(1, 1));
  }

  static Stream<Probe> probes() {
    return Stream.of(
        Probe.of("infinite-norm", pole -> scored(lag(pole, 1, 0)), 0.01, -0.01),
        Probe.of("hidden-instability", pole -> scored(hiding(pole)), 0.01, -0.01),
        Probe.of("unbounded", pole -> scored(twice(pole)), 0.0, -0.01),
        Probe.of("undecided", coupling -> scored(skewed(coupling)), 1e6, 1e2),
        Probe.of("no-relative-norm", pole -> against(OSCILLATOR, lag(pole, 1, 0)), 0.0, -0.01),
        Probe.of("other-step", step -> against(discreteLag(0.2), discreteLag(step)), 0.1, 0.2),
        Probe.of(
            "held-discrete",
            sampling ->
                Evaluator.standard()
                    .score(
                        ports(held(0))
                            .withTruth(OSCILLATOR)
                            .withConditions(Conditions.open().withSampling(sampling)),
                        Fit.of(Model.of(discreteLag(0.2)))),
            Sampling.HELD,
            Sampling.LINEAR),
        Probe.of("grid", count -> against(OSCILLATOR, sparseLags(count)), 5000, 5),
        Probe.of("training-step", step -> scored(discreteLag(step)), 0.1, 0.2),
        Probe.of("test-step", step -> validated(discreteLag(0.2), atStep(step)), 0.1, 0.2),
        Probe.of("training-near-step", step -> scored(discreteLag(step)), 0.2001, 0.2),
        Probe.of("test-near-step", step -> validated(discreteLag(0.2), atStep(step)), 0.2001, 0.2),
        Probe.of("training-overflow", pole -> scored(lag(pole, 1, 0)), 9.0, 0.1),
        Probe.of("test-overflow", pole -> validated(lag(pole, 1, 0), held(0)), 9.0, 0.1),
        Probe.of(
            "test-zero",
            size -> validated(OSCILLATOR, held(0).withOutputs(held(0).outputs().times(size))),
            0.0,
            1e-9),
        Probe.of(
            "training-zero",
            size ->
                Evaluator.standard()
                    .score(
                        withStates(held(0).withOutputs(held(0).outputs().times(size))),
                        Fit.of(Model.of(OSCILLATOR))),
            0.0,
            1e-9));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneInputRaisesTheCodeAndOneNearItDoesNot(Probe probe) {
    probe.check();
  }
}
