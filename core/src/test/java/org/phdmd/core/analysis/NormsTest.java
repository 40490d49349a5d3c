package org.phdmd.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.phdmd.core.Fixtures.gaussian;
import static org.phdmd.core.Fixtures.row;
import static org.phdmd.core.Fixtures.scalar;

import java.util.Random;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/** Closed forms, on the kinds of system that are easy to get wrong. */
class NormsTest {
  /** Σ residues[k]/(s − poles[k]) + d. */
  static LtiSystem modal(double[] poles, double[] residues, double d) {
    return LtiSystem.of(
        Matrix.diagonal(poles),
        Matrix.ofColumn(residues),
        Matrix.of(1, poles.length, (i, j) -> 1),
        scalar(d));
  }

  /** (c₀ + c₁s)/(s² + 2ζωs + ω²) + d. */
  static LtiSystem oscillator(double omega, double zeta, double c0, double c1, double d) {
    return LtiSystem.of(
        Matrix.ofRows(row(0, 1), row(-omega * omega, -2 * zeta * omega)),
        Matrix.ofColumn(0, 1),
        Matrix.ofRows(row(c0, c1)),
        scalar(d));
  }

  /** The same transfer function with a full E and mixed states. */
  static LtiSystem mixed(LtiSystem system, long seed) {
    Random random = new Random(seed);
    int n = system.order();
    Matrix left = gaussian(random, n, n).plus(3, Matrix.identity(n));
    Matrix right = gaussian(random, n, n).plus(3, Matrix.identity(n));
    return LtiSystem.of(
        left.times(right),
        left.times(system.a()).times(right),
        left.times(system.b()),
        system.c().times(right),
        system.d());
  }

  private static void assertNorms(LtiSystem system, double h2, double hinf) {
    Analysis analysis = Analysis.of(system);
    assertThat(analysis.h2().value()).as("H2").isCloseTo(h2, withinPercentage(1e-4));
    assertThat(analysis.hinf().value()).as("Hinf").isCloseTo(hinf, withinPercentage(1e-4));
    assertThat(analysis.isStable()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1, 1e-6", "1e12, 1e-6", "1e-9, 1e-6", "3, 0.5", "1e12, 0.3", "1e-9, 0.3"})
  void resonance(double omega, double zeta) {
    assertNorms(
        oscillator(omega, zeta, omega * omega, 0, 0),
        Math.sqrt(omega / (4 * zeta)),
        1 / (2 * zeta * Math.sqrt(1 - zeta * zeta)));
  }

  @Test
  void resonanceWithAFullE() {
    assertNorms(mixed(oscillator(2, 1e-6, 4, 0, 0), 1), Math.sqrt(2 / 4e-6), 5e5);
  }

  @Test
  void smallPeakOnALargeFeedthrough() {
    Norm peak = Analysis.of(oscillator(7, 1e-4, 0, 2 * 1e-4 * 7 * 0.01, 1000)).hinf();
    assertThat(peak.value() - 1000).isCloseTo(0.01, within(1e-8));
    assertThat(peak.frequency().orElseThrow()).isCloseTo(7, within(1e-5));
  }

  @Test
  void supremumAtZeroOrInfinity() {
    assertThat(Analysis.of(modal(row(-2), row(6), 0)).hinf().frequency()).hasValue(0);
    assertNorms(modal(row(-2), row(6), 0), 3, 3);
    assertThat(Analysis.of(modal(row(-1), row(-1), 1)).hinf().frequency())
        .hasValue(Double.POSITIVE_INFINITY);
    assertNorms(modal(row(-1), row(-1), 1), Math.sqrt(0.5), 1);
  }

  @Test
  void fastAndSlowPolesTogether() {
    assertNorms(modal(row(-1e12, -1e-9), row(1e12, 1e-9), 0), Math.sqrt(5e11), 2);
  }

  @Test
  void nearlyCancellingPoleAndZero() {
    // (s² + 2·(5e-6)s + 1)/(s² + 2·(1e-6)s + 1) is 1 but for a peak of 5 that is 1e-6 wide.
    assertNorms(oscillator(1, 1e-6, 0, 8e-6, 1), 8e-6 / Math.sqrt(4e-6), 5);
  }

  @Test
  void differenceIsResolvedBelowTheSquareRootOfRoundOff() {
    Analysis truth = Analysis.of(mixed(modal(row(-1, -3), row(1, 2), 0), 2));
    Analysis other = Analysis.of(modal(row(-1, -3), row(1 + 1e-11, 2 + 2e-11), 0));
    assertThat(other.h2Error(truth).orElseThrow().value()).isCloseTo(1e-11, withinPercentage(0.1));
    assertThat(other.hinfError(truth).orElseThrow().value())
        .isCloseTo(1e-11, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void hiddenPolesOnTheAxisTakeNoPart(long seed) {
    // An oscillator and an integrator that no input reaches drive 1/(s + 2), and an integrator that
    // no output sees follows it.
    Matrix a =
        Matrix.ofRows(
            row(-2, 1, 1, 1, 0),
            row(0, 0, 3, 0, 0),
            row(0, -3, 0, 0, 0),
            row(0, 0, 0, 0, 0),
            row(1, 0, 0, 0, 0));
    LtiSystem system =
        LtiSystem.of(
            a, Matrix.ofColumn(1, 0, 0, 0, 1), Matrix.ofRows(row(1, 1, 0, 1, 0)), scalar(0));
    Analysis analysis = Analysis.of(seed == 1 ? system : mixed(system, seed));
    assertThat(analysis.h2().value()).isCloseTo(0.5, withinPercentage(1e-4));
    assertThat(analysis.hinf().value()).isCloseTo(0.5, withinPercentage(1e-4));
    // The first integrator holds the decaying state off zero, and the second sums that up for ever.
    assertThat(analysis.isStable()).isFalse();
    assertThat(Analysis.of(mixed(system, seed)).poles()).hasSize(1);
  }

  @Test
  void polesThatDoNotDecayGiveInfinityWithTheReason() {
    Analysis unstable = Analysis.of(modal(row(-1, 1), row(1, 1e-9), 0));
    assertThat(unstable.h2().value()).isInfinite();
    assertThat(unstable.hinf().reason()).contains("1 unstable pole");
    assertThat(unstable.isStable()).isFalse();

    Analysis lossless = Analysis.of(mixed(oscillator(3, 0, 0, 1, 0), 4));
    assertThat(lossless.hinf().value()).isInfinite();
    assertThat(lossless.h2().reason()).contains("imaginary axis");
    assertThat(lossless.isStable()).isTrue();
    assertThat(unstable.h2Error(lossless)).isEmpty();

    assertThat(Analysis.of(oscillator(0, 0, 1, 0, 0)).isStable()).as("double integrator").isFalse();
    assertThat(Analysis.of(modal(row(0), row(1), 0)).h2().value()).isInfinite();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, -0.9, 0, 0.999999})
  void discreteTime(double pole) {
    LtiSystem system =
        LtiSystem.discrete(scalar(2), scalar(2 * pole), scalar(2), scalar(1), scalar(0), 0.1);
    assertNorms(system, 1 / Math.sqrt(1 - pole * pole), 1 / (1 - Math.abs(pole)));
    if (pole != 0) {
      assertThat(Analysis.of(system).hinf().frequency().orElseThrow())
          .isCloseTo(pole < 0 ? 10 * Math.PI : 0, within(1e-6));
    }
  }

  @Test
  void discreteWithHiddenPolesOnTheCircle() {
    assertNorms(
        LtiSystem.discrete(
            Matrix.identity(3),
            Matrix.diagonal(0.5, -1, 1),
            Matrix.ofColumn(1, 0, 1),
            Matrix.ofRows(row(1, 1, 0)),
            scalar(0),
            1),
        Math.sqrt(4.0 / 3),
        2);
  }

  @Test
  void discreteModelMeetsAContinuousOneByTheBilinearMap() {
    // The image of 1/(s + 1) for h = 1 is (z + 1)/(3z − 1).
    Analysis discrete =
        Analysis.of(
            LtiSystem.discrete(
                scalar(1), scalar(1.0 / 3), scalar(1), scalar(4.0 / 9), scalar(1.0 / 3), 1));
    Analysis truth = Analysis.of(modal(row(-1), row(1), 0));
    assertThat(discrete.h2Error(truth).orElseThrow().value()).isLessThan(1e-14);
    assertThat(discrete.hinfError(truth).orElseThrow().value()).isLessThan(1e-14);
    assertThat(discrete.feedthroughError(truth)).isLessThan(1e-15);
  }

  @Test
  void aPureGainHasNoStatesThatMatter() {
    for (int n = 0; n < 2; n++) {
      LtiSystem gain =
          LtiSystem.of(Matrix.zeros(n, n), Matrix.zeros(n, 1), Matrix.zeros(1, n), scalar(3));
      assertNorms(gain, 0, 3);
      assertThat(Analysis.of(gain).isPassive()).isTrue();
    }
  }

  @Test
  void anAlgebraicEquationAddsToTheFeedthrough() {
    LtiSystem system =
        LtiSystem.of(
            Matrix.diagonal(1, 0),
            Matrix.identity(2).times(-1),
            Matrix.ofColumn(1, 1),
            Matrix.ofRows(row(1, 1)),
            scalar(0));
    assertThat(Analysis.of(system).hinf().value()).isCloseTo(2, within(1e-12));
  }

  /**
   * 20 Ω, 2 nH and 3 pF in series, with the inductor as a pole that many times beyond 1e10 rad/s.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e8, 1e10})
  void aFastPoleDoesNotHideOneAtZero(double factor) {
    double fast = 1e10 * factor;
    double ohms = 2e-9 * fast;
    Matrix b = Matrix.ofColumn(Math.sqrt(ohms * fast), 1 / Math.sqrt(3e-12));
    Analysis analysis =
        Analysis.of(
            LtiSystem.of(
                Matrix.diagonal(-fast, 0),
                b,
                b.scaleRows(row(-1, 1)).transpose(),
                scalar(20 + ohms)));
    assertThat(analysis.poles()).extracting(Complex::getReal).containsExactly(0.0, -fast);
    assertThat(analysis.h2().reason()).contains("a pole on the imaginary axis");
    assertThat(analysis.transfer(new Complex(0, 1e6))[0][0].getImaginary())
        .isCloseTo(-1 / 3e-6, withinPercentage(1e-3));
  }
}
