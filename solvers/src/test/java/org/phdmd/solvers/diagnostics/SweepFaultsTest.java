package org.phdmd.solvers.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.phdmd.solvers.diagnostics.Logs.fit;
import static org.phdmd.solvers.diagnostics.Logs.note;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Trust;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.frequency.FrequencyFit;
import org.phdmd.solvers.frequency.VectorFitting;
import org.phdmd.solvers.frequency.Weights;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

/**
 * Frequency responses with a fault: each gives its right model, or is not good and names the cause.
 */
class SweepFaultsTest {
  private static final double[] SPECTRUM = Vectors.logarithmic(0.6, 6e5, 49);

  /** The values are by columns, and each gets complex noise of that share of the largest. */
  private static FrequencyData sampled(
      double[] grid, double noise, Function<Complex, List<Complex>> response) {
    Random random = new Random(5);
    List<List<Complex>> all =
        Arrays.stream(grid).mapToObj(omega -> response.apply(new Complex(0, omega))).toList();
    Function<ToDoubleFunction<Complex>, Matrix> part =
        which ->
            Matrix.of(
                all.get(0).size(),
                grid.length,
                (i, k) ->
                    which.applyAsDouble(all.get(k).get(i))
                        + (grid[k] == 0
                            ? 0
                            : noise * all.get(k).get(i).norm() * random.nextGaussian()));
    return FrequencyData.of(grid, part.apply(Complex::getReal), part.apply(Complex::getImaginary));
  }

  private static Complex cell(Complex s) {
    return s.multiply(3e-3)
        .add(1)
        .reciprocal()
        .multiply(150)
        .add(s.multiply(0.4).add(1).reciprocal().multiply(60))
        .add(12);
  }

  private static Experiment spectrum(UnaryOperator<Complex> factor) {
    return Experiment.of(sampled(SPECTRUM, 1e-3, s -> List.of(cell(s).multiply(factor.apply(s)))));
  }

  private static Experiment withBadPoint(double size) {
    return spectrum(
        s -> s.getImaginary() == SPECTRUM[20] ? new Complex(1 + size, size) : Complex.ONE);
  }

  private static Identification drifting(double size) {
    return fit(
        spectrum(
            s ->
                new Complex(
                    1
                        + size
                            * Math.pow(
                                Math.max(0, Math.log(25 / s.getImaginary()) / Math.log(25 / 0.6)),
                                2))));
  }

  private static Identification twoSweeps(double factor) {
    AtomicInteger count = new AtomicInteger();
    double[] twice =
        DoubleStream.concat(Arrays.stream(SPECTRUM), Arrays.stream(SPECTRUM)).toArray();
    return fit(
        Experiment.of(
            sampled(
                twice,
                1e-3,
                s ->
                    List.of(
                        cell(s)
                            .multiply(count.getAndIncrement() < SPECTRUM.length ? 1 : factor)))));
  }

  private static Complex mode(Complex s, double frequency, double damping) {
    return s.divide(
        s.multiply(s).add(s.multiply(2 * damping * frequency)).add(frequency * frequency));
  }

  private static Identification clipped(double limit) {
    return fit(
        Experiment.of(
            sampled(
                Vectors.of(120, k -> 0.02 * (k + 1)),
                1e-3,
                s ->
                    List.of(
                        mode(s, 1, 0.02).multiply(Math.min(1, limit / mode(s, 1, 0.02).norm()))))));
  }

  private static Experiment antenna(double advance) {
    Function<Complex, List<Complex>> reflection =
        s -> {
          Complex impedance = mode(s, 2.5, 0.05).multiply(0.3).add(s.multiply(0.1));
          return List.of(
              impedance.subtract(1).divide(impedance.add(1)).multiply(s.multiply(advance).exp()));
        };
    return Experiment.of(
        sampled(Vectors.of(80, k -> 2 + k / 79.0), 1e-3, reflection).as(Parameter.SCATTERING, 50));
  }

  private static Complex capacitor(Complex s, double ohms) {
    return s.multiply(4e-10).add(s.multiply(22e-6).reciprocal()).add(ohms);
  }

  /**
   * A capacitor between two ports and ground. The reflections have far more noise than S21 is
   * large.
   */
  private static Identification shunt(Weights weights) {
    Random random = new Random(3);
    Function<Complex, List<Complex>> waves =
        s -> {
          Complex through = capacitor(s, 3e-3).divide(capacitor(s, 3e-3).add(25));
          Supplier<Complex> back =
              () ->
                  through
                      .subtract(1)
                      .add(
                          new Complex(random.nextGaussian(), random.nextGaussian()).multiply(3e-3));
          return List.of(back.get(), through, through, back.get());
        };
    FrequencyData data =
        sampled(Vectors.logarithmic(1e3, 1e9, 80), 1e-3, waves).as(Parameter.SCATTERING, 50);
    return Pipeline.estimating(new FrequencyFit(weights, null, Phdmd.Freedom.FREE, false, null))
        .run(Experiment.of(data));
  }

  private static Complex transmission(Identification result, double omega) {
    return Scattering.sampled(result.model().system(), false, new double[] {50, 50}, omega)
        .value(0, 1, 0);
  }

  /**
   * A choke of 25 milliohms with skin effect in series between two ports, and an exact value at 0
   * Hz.
   */
  private static Experiment choke() {
    Function<Complex, List<Complex>> waves =
        s -> {
          Complex series = s.multiply(4e-10).add(0.025 * 0.025).sqrt().add(s.multiply(8e-9));
          Complex back = series.divide(series.add(100));
          return List.of(back, Complex.ONE.subtract(back), Complex.ONE.subtract(back), back);
        };
    return Experiment.of(
        sampled(Vectors.of(41, k -> 1.5e9 * k), 1e-3, waves).as(Parameter.SCATTERING, 50));
  }

  private static Experiment line(double delay, int count) {
    Function<Complex, List<Complex>> waves =
        s -> {
          Complex through =
              s.multiply(-delay).subtract(s.multiply(0.02).sqrt()).subtract(0.05).exp();
          return List.of(Complex.ZERO, through, through, Complex.ZERO);
        };
    return Experiment.of(
        sampled(Vectors.of(count, k -> (k + 1.0) / count), 1e-3, waves)
            .as(Parameter.SCATTERING, 50));
  }

  private static double[] rates(Identification result) {
    return result.analysis().poles().stream().mapToDouble(Complex::norm).sorted().toArray();
  }

  static Stream<Probe> probes() {
    return Stream.of(
        Probe.of("outlier", size -> fit(withBadPoint(size)), 0.2, 0.001),
        Probe.of("drift", SweepFaultsTest::drifting, 0.12, 0.001),
        Probe.of("files-differ", SweepFaultsTest::twoSweeps, 1.1, 1.0),
        Probe.of("clipped", SweepFaultsTest::clipped, 4.0, 30.0),
        Probe.of("ohms", SweepFaultsTest::shunt, Weights.EVEN, Weights.OHMS),
        Probe.of(
            "dc-gain",
            keep ->
                fit(
                    spectrum(s -> Complex.ONE)
                        .withConditions(keep ? Conditions.open().keepingDc() : Conditions.open())),
            true,
            false));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneInputRaisesTheCodeAndOneNearItDoesNot(Probe probe) {
    probe.check();
  }

  @Test
  void aBadPointIsNamedAndLeftOutOfTheFitAndItsError() {
    Identification result = fit(withBadPoint(0.2));
    assertThat(note(result, "outlier").text()).startsWith("left out 1 outlier: row 21,");
    assertThat(rates(result)).containsExactly(new double[] {2.5, 333.3}, within(1.0));
    assertThat(result.scores().number(Column.RMS_ERROR).orElseThrow()).isLessThan(2e-3);
    assertThat(result.scores().trust()).contains(Trust.GOOD);
  }

  @Test
  void aBadPointThatIsKeptMakesAnyMethodDoubtful() {
    for (Estimator method : List.of(new FrequencyFit(), new VectorFitting())) {
      Identification kept =
          Pipeline.estimating(method).droppingOutliers(false).run(withBadPoint(0.2));
      assertThat(note(kept, "outlier").text()).startsWith("the data have 1 outlier");
      assertThat(kept.scores().trust().orElseThrow()).isNotEqualTo(Trust.GOOD);
      assertThat(rates(Pipeline.estimating(method).droppingOutliers(true).run(withBadPoint(0.2))))
          .hasSize(2);
    }
  }

  @Test
  void aSharpResonanceOnACoarseGridIsNoOutlier() {
    Identification result =
        fit(
            spectrum(
                s -> mode(s, 1.01 * SPECTRUM[20], 0.002).multiply(2e3).divide(cell(s)).add(1)));
    assertThat(result.diagnostics()).noneMatch(Diagnostic::isWarning);
    assertThat(rates(result)).hasSize(4);
    assertThat(rates(result)[1]).isCloseTo(1.01 * SPECTRUM[20], withinPercentage(0.05));
  }

  @Test
  void driftTakesNoStatesAndLowersTheTrust() {
    Identification result = drifting(0.12);
    assertThat(rates(result)).hasSize(2);
    assertThat(rates(result)[1]).isCloseTo(333.3, withinPercentage(1));
    assertThat(result.scores().trust()).contains(Trust.DOUBTFUL);
  }

  @Test
  void aBandLeavesTheOtherFrequenciesOut() {
    Identification result =
        fit(
            spectrum(s -> new Complex(s.getImaginary() > 1e4 ? 2 : 1))
                .withConditions(Conditions.open().withBand(new FrequencyBand(0, 1e4))));
    assertThat(rates(result)).containsExactly(new double[] {2.5, 333.3}, within(1.0));
    assertThat(result.evaluation().band()).contains(new FrequencyBand(SPECTRUM[0], SPECTRUM[33]));
  }

  @Test
  void noiseAtAnAntiresonanceBecomesNoMode() {
    Random random = new Random(4);
    Function<Complex, List<Complex>> mobility =
        s ->
            List.of(
                mode(s, 1, 0.003)
                    .add(mode(s, 2, 0.003))
                    .add(new Complex(random.nextGaussian(), random.nextGaussian()).multiply(3e-3)));
    assertThat(
            rates(
                fit(Experiment.of(sampled(Vectors.of(300, k -> 0.01 * (k + 1)), 1e-3, mobility)))))
        .containsExactly(new double[] {1, 1, 2, 2}, within(1e-3));
  }

  @Test
  void anAdvanceIsMeasuredAndCanBeTakenOut() {
    Identification early = fit(antenna(0.8));
    double seconds = note(early, "not-causal").figures().get("seconds");
    assertThat(seconds).isCloseTo(-0.8, within(0.1));
    assertThat(early.scores().trust()).contains(Trust.POOR);
    Identification mended = fit(antenna(0.8).withConditions(Conditions.open().withDelay(-0.8)));
    assertThat(mended.model().system().order()).isEqualTo(3);
    assertThat(mended.diagnostics()).noneMatch(Diagnostic::isWarning);
  }

  @Test
  void weightsInOhmsGiveTheMilliohmsOfAShunt() {
    Complex through = transmission(shunt(Weights.OHMS), 1 / Math.sqrt(4e-10 * 22e-6));
    assertThat(through.multiply(25).divide(Complex.ONE.subtract(through)).norm())
        .isCloseTo(3e-3, withinPercentage(0.5));
  }

  @Test
  void theValueAtZeroHertzIsKeptOnRequest() {
    assertThat(note(fit(choke()), "dc-gain").settings())
        .containsExactly(Setting.of("keep-dc", true));
    Identification kept = fit(choke().withConditions(Conditions.open().keepingDc()));
    assertThat(100 / transmission(kept, 0).getReal() - 100).isCloseTo(0.025, withinPercentage(0.1));
    assertThat(kept.scores().number(Column.RMS_ERROR).orElseThrow()).isLessThan(3e-3);
  }

  @Test
  void anImpedanceKeepsItsValueAtZeroHertzToo() {
    double[] grid = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(SPECTRUM)).toArray();
    Identification kept =
        fit(
            Experiment.of(sampled(grid, 1e-2, s -> List.of(cell(s))))
                .withConditions(Conditions.open().keepingDc()));
    assertThat(kept.analysis().transfer(Complex.ZERO)[0][0].getReal()).isCloseTo(222, within(1e-7));
  }

  /** The line turns by 150 radians in each direction, and a pole gives π. */
  @Test
  void aDelayGetsTheStatesThatItNeeds() {
    Identification result =
        Pipeline.estimating(new FrequencyFit(null, null, Phdmd.Freedom.FREE, false, 1))
            .run(line(150, 200));
    assertThat(result.model().system().order()).isBetween(96, 125);
    assertThat(result.scores().number(Column.RMS_ERROR).orElseThrow()).isLessThan(3e-3);
  }

  @Test
  void tooLongADelayIsRefusedWithABandThatFits() {
    assertThatThrownBy(() -> fit(line(3000, 2000)))
        .isInstanceOfSatisfying(
            DeclinedException.class,
            refusal -> {
              assertThat(refusal.getMessage()).containsPattern("about 2[12]\\d\\d states");
              double hertz =
                  Double.parseDouble(refusal.diagnostic().settings().get(0).value().substring(2));
              assertThat(2 * 3000 * 2 * hertz).isBetween(450.0, 700.0);
            });
  }

  @Test
  void aLargeH2ErrorBesideAGoodVerdictIsExplained() {
    LtiSystem truth =
        LtiSystem.of(
            Matrix.diagonal(-1, -1e6),
            Matrix.ofColumn(1, 1e2),
            Matrix.ofColumn(1, 1e2).transpose(),
            Matrix.zeros(1, 1));
    Identification result =
        fit(
            Experiment.of(FrequencyData.sampling(truth, Vectors.logarithmic(0.01, 10, 30)))
                .withTruth(truth)
                .withOrder(Order.of(1)));
    assertThat(result.scores().number(Column.H2_ERROR).orElseThrow()).isGreaterThan(0.9);
    assertThat(result.scores().trust()).contains(Trust.GOOD);
    assertThat(result.diagnostics())
        .anyMatch(
            own -> own.code().equals("band") && own.figures().getOrDefault("error", 1.0) < 1e-5);
  }

  @Test
  void aSensorThatLagsIsMeasured() {
    FrequencyData late =
        sampled(
            Vectors.of(100, k -> 0.03 * (k + 1)),
            1e-3,
            s -> List.of(mode(s, 1, 0.03).add(mode(s, 2, 0.03)).multiply(s.multiply(-0.3).exp())));
    assertThat(note(fit(Experiment.of(late)), "delay").figures().get("seconds"))
        .isCloseTo(0.3, within(0.01));
  }

  @Test
  void anOverloadCodeSpoilsNoOtherFrequency() {
    for (Experiment given : List.of(spectrum(s -> Complex.ONE), antenna(0))) {
      FrequencyData clean = given.frequencyData();
      FrequencyData spoilt =
          clean.withValues(
              k ->
                  Matrix.ofColumn(
                      k == 30 ? 9.9e37 : clean.real().get(0, k), clean.imaginary().get(0, k)));
      Identification result = fit(Experiment.of(spoilt));
      assertThat(note(result, "outlier").text()).contains("1 outlier: row 31");
      assertThat(clean.rmsError(result.model())).isLessThan(2e-3);
    }
  }
}
