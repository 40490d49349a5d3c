package org.phdmd.solvers.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PhysicalForms;
import org.phdmd.core.system.PortHamiltonianDescriptor;
import org.phdmd.core.system.PortHamiltonianSystem;

/** Reduction of what has no H2 norm, in a band, and with the response at 0 Hz. */
class ReductionWithoutNormTest {
  /** Σ rₖ/(1 + sτₖ) over four decades, with rₖ = 0.1. */
  private static final LtiSystem FOSTER = foster();

  private static LtiSystem foster() {
    double[] times = Vectors.logarithmic(1e-2, 1e2, 8);
    Matrix b = Matrix.ofColumn(Vectors.map(times, time -> Math.sqrt(0.1 / time)));
    return LtiSystem.of(
        Matrix.diagonal(Vectors.map(times, time -> -1 / time)),
        b,
        b.transpose(),
        Matrix.zeros(1, 1));
  }

  /**
   * Unit masses that nothing holds, joined by unit springs and by such dampers, with a force on the
   * first.
   */
  private static Model freeChain(int masses, double damper) {
    Matrix differences = Matrix.of(masses - 1, masses, (i, j) -> j == i ? 1 : j == i + 1 ? -1 : 0);
    Matrix joints = differences.transposeTimes(differences);
    return PhysicalForms.secondOrder(
        Matrix.identity(masses),
        joints.times(damper),
        joints,
        Matrix.identity(masses).columnRange(0, 1));
  }

  private static Complex at(Approximation result, Complex s) {
    return at(result.model().system(), s);
  }

  private static Complex at(LtiSystem system, Complex s) {
    return Analysis.of(system).transfer(s)[0][0];
  }

  @ParameterizedTest
  @EnumSource(
      value = ReductionMethod.class,
      names = {"OPTIMAL", "PRBT", "BT"})
  void aPoleAtZeroKeepsItsResidue(ReductionMethod method) {
    Approximation result = Reduction.of(freeChain(5, 0.2)).to(3, method);
    assertThat(result.model().system().order()).isEqualTo(3);
    assertThat(at(result, new Complex(1e-8)).getReal()).isCloseTo(1e8 / 5, withinPercentage(1e-4));
    // The pole at 0 cancels in the difference, whose norm is the limit of that with a little
    // damping.
    Analysis whole = Analysis.of(freeChain(5, 0.2).system().damped(1e-7));
    assertThat(
            Analysis.of(result.model().system().damped(1e-7)).h2Error(whole).orElseThrow().value()
                * whole.h2().value())
        .isCloseTo(result.distance(), withinPercentage(0.01));
  }

  /** The chain's modes are at 2·sin(kπ/2n). */
  @Test
  void anUndampedModelKeepsItsModesInTheBandAndStaysLossless() {
    Model chain = freeChain(20, 0);
    Approximation result = Reduction.of(chain).inBand(0, 0.4).within(1e-4, ReductionMethod.OPTIMAL);
    PortHamiltonianSystem small = (PortHamiltonianSystem) result.model().system();
    assertThat(small.order()).isLessThanOrEqualTo(11);
    assertThat(small.dissipation().maxAbs()).isZero();
    assertThat(
            Analysis.of(small).poles().stream()
                .mapToDouble(Complex::getImaginary)
                .filter(omega -> omega >= -1e-9 && omega < 0.4)
                .sorted()
                .toArray())
        .containsExactly(Vectors.of(3, k -> 2 * Math.sin(k * Math.PI / 40)), within(1e-12));
    for (double omega : new double[] {0.05, 0.2, 0.35}) {
      Complex s = new Complex(0, omega);
      assertThat(at(result, s).divide(at(chain.system(), s)).subtract(1).norm()).isLessThan(1e-3);
    }
    assertThat(Reduction.of(chain).to(9).band().orElseThrow().error()).isLessThan(0.02);
    assertThatThrownBy(() -> Reduction.of(chain).to(9, ReductionMethod.PRBT))
        .hasMessageContaining("only the method optimal");
  }

  @Test
  void theTermInSIsKept() {
    Approximation result =
        Reduction.of(Model.of(Decoupling.withImproper(FOSTER, Matrix.ofColumn(0.3)))).to(2);
    Analysis analysis = Analysis.of(result.model().system());
    assertThat(result.model().system()).isInstanceOf(PortHamiltonianDescriptor.class);
    assertThat(analysis.finiteOrder()).isEqualTo(2);
    assertThat(analysis.improper().get(0, 0)).isCloseTo(0.3, within(1e-14));
    assertThat(analysis.h2Error(Analysis.of(FOSTER)).orElseThrow().value())
        .isCloseTo(result.relativeDistance(), withinPercentage(1e-6));
  }

  @Test
  void theResponseAtRestIsKeptOrItsChangeIsNoted() {
    Approximation plain = Reduction.of(Model.of(FOSTER)).to(3);
    assertThat(DcGain.note(Model.of(FOSTER), plain).orElseThrow().text())
        .contains("in place of 0.8");
    for (Reduction reduction :
        List.of(Reduction.of(Model.of(FOSTER)), Reduction.of(Model.of(FOSTER)).inBand(1, 100))) {
      Approximation kept = reduction.keepingDc().to(4);
      assertThat(at(kept, Complex.ZERO).getReal()).isCloseTo(0.8, within(1e-10));
      assertThat(kept.model().system()).isInstanceOf(PortHamiltonianSystem.class);
      assertThat(kept.relativeDistance()).isLessThan(plain.relativeDistance());
      assertThat(DcGain.note(Model.of(FOSTER), kept)).isEmpty();
    }
  }

  /** The H2 norm lies at the fastest poles, far above this band. */
  @Test
  void aFittedModelIsReducedInItsOwnBand() {
    double[] omegas = Vectors.logarithmic(0.005, 0.5, 30);
    Model fitted = Model.of(FOSTER).withSweep(omegas, new double[0]);
    FrequencyData data = FrequencyData.sampling(FOSTER, omegas);
    Approximation result = Reduction.of(fitted).within(0.01, ReductionMethod.OPTIMAL);
    assertThat(data.rmsError(result.model()))
        .isLessThan(0.01)
        .isCloseTo(result.band().orElseThrow().error(), withinPercentage(10));
    assertThat(
            data.rmsError(
                Reduction.of(fitted)
                    .inBand(0, Double.POSITIVE_INFINITY)
                    .to(result.model().system().order())
                    .model()))
        .isGreaterThan(0.1);
  }

  @Test
  void passivationMendsANegativeTermInS() {
    Approximation result =
        Passivation.of(Model.of(Decoupling.withImproper(FOSTER, Matrix.ofColumn(-0.3))));
    assertThat(result.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(result.diagnostics()).extracting(Diagnostic::code).containsExactly("improper");
  }

  /** A capacitor of 2 F as an admittance, behind a resistor of 3 Ω, is 2s/(1 + 6s). */
  @Test
  void couplingKeepsTheStructure() {
    Model capacitor =
        Model.of(
            Decoupling.withImproper(ModelParts.constant(Matrix.zeros(1, 1)), Matrix.ofColumn(2)));
    LtiSystem loop =
        Coupling.of(capacitor, Model.of(ModelParts.constant(Matrix.ofColumn(3)))).model().system();
    assertThat(loop).isInstanceOf(PortHamiltonianDescriptor.class);
    assertThat(at(loop, Complex.ONE).getReal()).isCloseTo(2.0 / 7, within(1e-14));
  }
}
