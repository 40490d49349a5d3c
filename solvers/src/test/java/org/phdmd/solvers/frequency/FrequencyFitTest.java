package org.phdmd.solvers.frequency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;

class FrequencyFitTest {
  private static final double[] GRID =
      DoubleStream.concat(DoubleStream.of(0), Arrays.stream(Vectors.logarithmic(0.03, 30, 50)))
          .toArray();

  /** It is not reciprocal, since its structure is not. */
  private static LtiSystem device(long seed, int n, int m) {
    Random random = new Random(seed);
    Supplier<Matrix> gaussian = () -> Matrix.of(n + m, n + m, (i, j) -> random.nextGaussian());
    Matrix loss = gaussian.get().times(0.2);
    return PortHamiltonianSystem.of(
        Hamiltonian.scalar(n, 1), gaussian.get().skew(), loss.timesTranspose(loss));
  }

  private static FrequencyData waves(LtiSystem impedance, double... ohms) {
    return FrequencyData.sampling(impedance, GRID).as(Parameter.IMPEDANCE, ohms).scored();
  }

  private static FrequencyData noisy(FrequencyData exact, double level) {
    Random random = new Random(1);
    UnaryOperator<Matrix> add =
        part ->
            Matrix.of(
                part.rows(),
                part.columns(),
                (i, k) -> part.get(i, k) + level * random.nextGaussian());
    return exact.withValuesOf(
        FrequencyData.of(
            exact.frequencies(), add.apply(exact.real()), add.apply(exact.imaginary())));
  }

  private static Fit fit(FrequencyData data) {
    return new FrequencyFit().estimate(Experiment.of(data));
  }

  private static double distance(Fit fit, LtiSystem truth) {
    return FrequencyData.sampling(truth, Vectors.logarithmic(1e-3, 1e3, 77)).rmsError(fit.model());
  }

  private static List<String> warnings(Fit fit) {
    return fit.diagnostics().stream().filter(Diagnostic::isWarning).map(Diagnostic::code).toList();
  }

  /** By the eigenvalue test on A, B, C and D alone. */
  private static void assertPassive(Fit fit) {
    LtiSystem own = fit.model().system();
    assertThat(own).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(Analysis.of(LtiSystem.of(own.a(), own.b(), own.c(), own.d())).passivity().verdict())
        .contains(true);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1e9, 1", "1, 1e9", "1e-9, 1e-9"})
  void exactSamplesGiveTheSystemBackInAnyUnits(double rate, double ohms) {
    LtiSystem plain = device(1, 5, 2);
    LtiSystem truth =
        LtiSystem.of(
            plain.a().times(rate),
            plain.b().times(rate),
            plain.c().times(ohms),
            plain.d().times(ohms));
    Fit fit = fit(FrequencyData.sampling(truth, Vectors.map(GRID, omega -> omega * rate)));
    assertThat(fit.model().system().order()).isEqualTo(5);
    assertThat(
            FrequencyData.sampling(truth, 0.011 * rate, 1.234 * rate, 99 * rate)
                .rmsError(fit.model()))
        .isLessThan(1e-8);
    assertThat(warnings(fit)).isEmpty();
  }

  @Test
  void scatteringParametersGiveTheImpedance() {
    LtiSystem truth = device(2, 4, 3);
    Fit fit = fit(waves(truth, 1, 2, 0.5));
    assertThat(distance(fit, truth)).isLessThan(1e-8);
    assertThat(fit.model().reference()).containsExactly(1, 2, 0.5);
    assertPassive(fit);
  }

  @Test
  void noiseIsAveragedAwayAtTheRightOrder() {
    FrequencyData exact = waves(device(3, 4, 2), 1);
    Fit fit = fit(noisy(exact, 1e-2));
    assertThat(fit.model().system().order()).isEqualTo(4);
    // 20 unknowns take up as many of the 408 numbers' noise, which is 6.3e-3.
    assertThat(exact.rmsError(fit.model())).isLessThan(9e-3);
    assertThat(warnings(fit)).isEmpty();
    assertPassive(fit);
  }

  /**
   * It is S = (s − 1)/(s + 1) times 1.25, so that the nearest passive model is an inductor, at
   * 0.25.
   */
  @Test
  void activeDataGetTheirBound() {
    FrequencyData data =
        FrequencyData.sampling(
                LtiSystem.of(
                    Matrix.ofColumn(-1),
                    Matrix.ofColumn(1),
                    Matrix.ofColumn(-2.5),
                    Matrix.ofColumn(1.25)),
                GRID)
            .as(Parameter.SCATTERING, 50);
    Fit fit = fit(data);
    Diagnostic active =
        fit.diagnostics().stream()
            .filter(note -> note.code().equals("active"))
            .findFirst()
            .orElseThrow();
    assertThat(active.isWarning()).isTrue();
    assertThat(active.figures().get("bound")).isCloseTo(0.25, within(1e-12));
    assertThat(data.rmsError(fit.model())).isBetween(0.25, 0.251);
    assertPassive(fit);
  }

  /** A series resistor has no impedance matrix, and neither has a wire. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void aNetworkWithoutAnImpedanceIsApproached(double reflected) {
    FrequencyData data =
        FrequencyData.of(
                GRID,
                Matrix.of(4, GRID.length, (i, k) -> i % 3 == 0 ? reflected : 1 - reflected),
                Matrix.zeros(4, GRID.length))
            .as(Parameter.SCATTERING, 50);
    assertThat(data.rmsError(fit(data).model())).isLessThan(1e-6);
    assertThat(data.rmsError(new VectorFitting().estimate(Experiment.of(data)).model()))
        .isLessThan(1e-6);
  }

  @Test
  void aReciprocalModelEqualsItsTranspose() {
    Matrix b = Matrix.ofRows(new double[][] {{1, 0.5}, {0, 2}, {1, -1}});
    FrequencyData exact =
        waves(
            LtiSystem.of(
                Matrix.diagonal(-0.2, -1, -7), b, b.transpose(), Matrix.identity(2).times(0.1)),
            1);
    FrequencyFit reciprocal = new FrequencyFit(null, null, Phdmd.Freedom.FREE, true, null);
    Fit fit = reciprocal.estimate(Experiment.of(noisy(exact, 1e-3)));
    Complex[][] z = Analysis.of(fit.model().system()).transfer(new Complex(0, 0.7));
    assertThat(z[0][1].subtract(z[1][0]).norm()).isLessThan(1e-6);
    assertThat(exact.rmsError(fit.model())).isLessThan(1e-3);
    assertThat(warnings(reciprocal.estimate(Experiment.of(waves(device(4, 2, 2), 1)))))
        .contains("reciprocal");
  }

  /** Diffusion, 1/√(1 + s), has no finite order. */
  @Test
  void aToleranceTakesNoMoreStatesThanItNeeds() {
    List<Complex> values =
        Arrays.stream(GRID).mapToObj(omega -> new Complex(1, omega).sqrt().reciprocal()).toList();
    FrequencyData data =
        FrequencyData.of(
            GRID,
            Matrix.of(1, GRID.length, (i, k) -> values.get(k).getReal()),
            Matrix.of(1, GRID.length, (i, k) -> values.get(k).getImaginary()));
    Model model =
        new FrequencyFit(null, 1e-4, Phdmd.Freedom.FREE, false, null)
            .estimate(Experiment.of(data))
            .model();
    assertThat(data.rmsError(model)).isLessThan(1e-4);
    Model smaller =
        new FrequencyFit()
            .estimate(Experiment.of(data).withOrder(Order.of(model.system().order() - 1)))
            .model();
    assertThat(data.rmsError(smaller)).isGreaterThan(1e-4);
  }

  @Test
  void theBaselinesFindAnActiveSystem() {
    LtiSystem passive = device(5, 4, 2);
    LtiSystem truth = LtiSystem.of(passive.a(), passive.b(), passive.c().times(-1), passive.d());
    Experiment experiment = Experiment.of(FrequencyData.sampling(truth, GRID));
    assertThat(distance(new VectorFitting().estimate(experiment), truth)).isLessThan(1e-8);
    Fit loewner = new Loewner().estimate(experiment);
    assertThat(distance(loewner, truth)).isLessThan(1e-8);
    assertThat(loewner.model().system().order()).isEqualTo(4);
  }

  @Test
  void dataThatCannotCarryAModelAreRefused() {
    FrequencyData data = FrequencyData.sampling(device(6, 2, 1), 1, 2, 3, 4);
    assertThatThrownBy(() -> fit(data.at(0, 1))).hasMessageContaining("too few frequencies");
    assertThatThrownBy(
            () -> new FrequencyFit().estimate(Experiment.of(data).withOrder(Order.of(4))))
        .hasMessageContaining("cannot determine 4 states");
    assertThatThrownBy(
            () ->
                fit(
                    FrequencyData.of(
                        GRID, Matrix.zeros(1, GRID.length), Matrix.zeros(1, GRID.length))))
        .hasMessageContaining("zero at all frequencies");
  }

  /**
   * Nearly all poles of a package lie beyond the band, where vector fitting cannot tell them apart.
   */
  @Test
  void manyPortsWithPolesBeyondTheBandGetNoSurplusStates() {
    FrequencyData data =
        FrequencyData.sampling(device(7, 7, 5), Vectors.of(30, k -> 0.02 * k))
            .as(Parameter.IMPEDANCE, 1)
            .scored();
    Fit fit = fit(noisy(data, 1e-9));
    assertThat(fit.model().system().order()).isEqualTo(7);
    assertThat(data.rmsError(fit.model())).isLessThan(1e-6);
  }

  @Test
  void noiseGivesManyPortsNoSurplusStates() {
    assertThat(fit(noisy(waves(device(8, 9, 5), 1), 1e-3)).model().system().order()).isEqualTo(9);
  }
}
