package org.phdmd.solvers.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.phdmd.solvers.diagnostics.Logs.HELD;
import static org.phdmd.solvers.diagnostics.Logs.OSCILLATOR;
import static org.phdmd.solvers.diagnostics.Logs.driven;
import static org.phdmd.solvers.diagnostics.Logs.fit;
import static org.phdmd.solvers.diagnostics.Logs.note;
import static org.phdmd.solvers.diagnostics.Logs.plusOutputs;
import static org.phdmd.solvers.diagnostics.Logs.ports;
import static org.phdmd.solvers.diagnostics.Logs.withStates;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Trust;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.internal.statistics.BandNorm;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

/** Logs with a fault, with and without their states, and the error to expect of those without. */
class LogFaultsTest {
  @TempDir Path folder;

  private static Trajectory run(LtiSystem system, int samples, double noise) {
    Matrix levels = Cases.gaussian(new Random(3), 1, samples);
    return driven(system, samples, (i, k) -> levels.get(0, k / 4), noise);
  }

  private static Identification of(Trajectory run, boolean states) {
    return fit(states ? withStates(run) : ports(run));
  }

  private static Identification clipped(double limit, boolean states) {
    Trajectory run = run(OSCILLATOR, 800, 0);
    Random random = new Random(1);
    return of(
        plusOutputs(
            run,
            (i, k) -> Math.min(0, limit - run.outputs().get(i, k)) + 1e-3 * random.nextGaussian()),
        states);
  }

  private static Identification swapped(boolean swap, boolean states) {
    Trajectory run = run(OSCILLATOR, 600, 0.02);
    return of(swap ? run.withInputs(run.outputs()).withOutputs(run.inputs()) : run, states);
  }

  private static Identification step(Conditions conditions) {
    return fit(
        ports(plusOutputs(driven(Lags.system(1), 60, (i, k) -> 1, 1e-3), (i, k) -> 25))
            .withConditions(conditions.withStart(Start.REST)));
  }

  /** Two sines drive a lag, whose output has a cubic term of that size. */
  private static Identification periodic(double cubic) {
    Trajectory run =
        driven(
            Lags.system(1),
            1200,
            (i, k) -> Math.sin(Math.PI * k / 50) + Math.sin(Math.PI * k / 25),
            1e-4);
    return fit(
        ports(
            plusOutputs(run, (i, k) -> cubic * Math.pow(run.outputs().get(i, k), 3))
                .read(200, 1200)));
  }

  private static Identification inBand(Trajectory run, double from, double to) {
    return fit(
        ports(run)
            .withOrder(Order.of(1))
            .withConditions(HELD.withDelay(0).withBand(new FrequencyBand(from, to))));
  }

  static Stream<Probe> probes() {
    return Stream.of(
        Probe.of("clipped", limit -> clipped(limit, false), 0.8, 10.0),
        Probe.of("clipped", limit -> clipped(limit, true), 0.8, 10.0),
        Probe.of("swapped", swap -> swapped(swap, false), true, false),
        Probe.of("swapped", swap -> swapped(swap, true), true, false),
        Probe.of(
            "offset", LogFaultsTest::step, Conditions.open(), Conditions.open().withOffsets(true)),
        Probe.of("periodic", LogFaultsTest::periodic, 0.06, 0.0),
        Probe.of("band", to -> inBand(run(Lags.system(1), 400, 1e-3), 0, to), 0.1, 5.0));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneInputRaisesTheCodeAndOneNearItDoesNot(Probe probe) {
    probe.check();
  }

  @Test
  void theLevelOfClippingIsNamed() {
    assertThat(note(clipped(0.8, false), "clipped").text())
        .containsPattern("clipped at 0\\.(8|79)");
  }

  @Test
  void anOffsetInOneStepIsNotTakenForDInSilence() {
    assertThat(step(Conditions.open()).scores().trust()).contains(Trust.DOUBTFUL);
    assertThat(
            step(Conditions.open().withOffsets(true))
                .analysis()
                .transfer(Complex.ZERO)[0][0]
                .getReal())
        .isCloseTo(1, within(0.01));
  }

  @Test
  void theHarmonicsOfAPeriodicRecordBecomeNoStates() {
    assertThat(periodic(0.06).model().system().order()).isEqualTo(1);
  }

  @Test
  void anIntegralAmongTheOutputsIsNamed() {
    Trajectory run = run(Lags.system(1), 400, 1e-4);
    double[] supplied = run.inputs().times(0.2).row(0);
    Arrays.parallelPrefix(supplied, Double::sum);
    Matrix charge =
        Matrix.of(1, 400, (i, k) -> (k == 0 ? 0 : supplied[k - 1]) - run.states().get(0, k));
    assertThat(note(of(run.withOutputs(charge), true), "output-form").settings())
        .contains(Setting.of("output-form", "integral"));
  }

  @ParameterizedTest
  @CsvSource({"1.5, true, true", "1.5, false, true", "1, true, false", "1, false, false"})
  void filesOfDifferentSystemsAreNotOneGoodModel(double rate, boolean states, boolean differ)
      throws IOException {
    List<Path> files = new ArrayList<>();
    for (Trajectory run :
        List.of(run(Lags.system(1), 300, 1e-3), run(Lags.system(rate), 301, 1e-3))) {
      Stream<String> rows =
          IntStream.range(0, run.size())
              .mapToObj(
                  k ->
                      run.times()[k]
                          + ","
                          + run.inputs().get(0, k)
                          + ","
                          + run.outputs().get(0, k)
                          + ","
                          + run.states().get(0, k));
      files.add(
          Files.write(
              folder.resolve(files.size() + ".csv"),
              Stream.concat(Stream.of("t,u1,y1,x1"), rows).toList()));
    }
    Experiment both =
        Experiment.of(Dataset.read(DataLayout.standard(), files.toArray(Path[]::new)))
            .withHamiltonian(Hamiltonian.scalar(1, 1))
            .withConditions(HELD);
    Identification result = fit(states ? both : both.withoutStates());
    assertThat(result.diagnostics().stream().anyMatch(own -> own.code().equals("files-differ")))
        .isEqualTo(differ);
    assertThat(result.scores().trust().orElseThrow() != Trust.GOOD).isEqualTo(differ);
  }

  /** A tone at 12 rad/s is far larger than the response, and lies outside the band. */
  @Test
  void aBandKeepsADisturbanceBeyondItOutOfTheFit() {
    Trajectory run = plusOutputs(run(Lags.system(1), 600, 1e-4), (i, k) -> 5 * Math.sin(2.4 * k));
    Identification result = inBand(run, 0, 2);
    assertThat(result.analysis().poles().get(0).getReal()).isCloseTo(-1, within(2e-3));
    assertThat(result.evaluation().band().orElseThrow().to()).isEqualTo(2);
    assertThat(result.scores().trust()).contains(Trust.GOOD);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theExpectedErrorIsTheActualOneOnAverage(boolean states) {
    double actual = 0;
    double expected = 0;
    for (int seed = 0; seed < 12; seed++) {
      Rig rig = new Rig(new Random(new SplittableRandom(seed).nextLong()), OSCILLATOR, 0.2);
      Experiment given = withStates(rig.noisy(rig.steps(300, Sampling.HELD, 0), 0.01));
      Identification result =
          Pipeline.standard()
              .refining(true)
              .run(states ? given : given.withoutStates().withOrder(Order.of(2)));
      actual +=
          Math.pow(
              BandNorm.distance(
                  result.evaluation().band().orElseThrow(),
                  result.analysis(),
                  Analysis.of(OSCILLATOR)),
              2);
      expected += Math.pow(result.scores().number(Column.EXPECTED_ERROR).orElseThrow(), 2);
    }
    assertThat(Math.sqrt(actual / expected)).isBetween(0.55, 1.5);
  }
}
