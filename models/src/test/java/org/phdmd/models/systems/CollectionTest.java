package org.phdmd.models.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * The field's benchmarks. The expected values come from builds in SciPy, and agree with those of
 * PortHamiltonianBenchmarkSystems.jl.
 */
class CollectionTest {
  private static final Complex POINT = new Complex(0, 5);

  private static Analysis analysed(Benchmark benchmark, int states) {
    LtiSystem system = benchmark.build();
    assertThat(system.order()).isEqualTo(states).isEqualTo((int) benchmark.order());
    assertThat(system).isInstanceOf(PortHamiltonianForm.class);
    return Analysis.of(system);
  }

  private static void assertNear(Complex value, double real, double imaginary, double tolerance) {
    assertThat(value.subtract(new Complex(real, imaginary)).norm()).isLessThan(tolerance);
  }

  @ParameterizedTest
  @CsvSource({"1, 5, 0, 5.00871338, -0.20834702", "2, 0, 1, 0.00871338, 4.79165298"})
  void smallCircuit(int index, double feedthrough, double improper, double real, double imaginary) {
    Analysis analysis = analysed(new RclCircuit(10, index), 32);
    assertThat(List.of(analysis.index(), analysis.finiteOrder())).containsExactly(index, 19);
    assertThat(analysis.h2().value()).isCloseTo(0.84476295, within(1e-8));
    assertThat(analysis.feedthrough().get(0, 0)).isCloseTo(feedthrough, within(1e-12));
    assertThat(analysis.improper().get(0, 0)).isCloseTo(improper, within(1e-12));
    assertNear(analysis.transfer(POINT)[0][0], real, imaginary, 1e-8);
  }

  @Test
  void largeCircuit() {
    Analysis analysis = analysed(new RclCircuit(500, 2), 1502);
    assertThat(analysis.finiteOrder()).isEqualTo(999);
    assertThat(analysis.h2().value()).isCloseTo(0.84058897, within(1e-8));
    assertNear(analysis.transfer(POINT)[0][0], 0.00871338, 4.79165298, 1e-8);
  }

  @Test
  void pipe() {
    Analysis analysis = analysed(new WaveNetwork(), 22);
    Complex[][] value = analysis.transfer(POINT);
    assertNear(value[0][0], 1.82888988, -0.61269598, 1e-8);
    assertNear(value[0][1], -0.91002451, -1.51942492, 1e-8);
    assertNear(value[1][0], 0.91002451, 1.51942492, 1e-8);
    assertThat(analysis.finiteOrder()).isEqualTo(20);
    assertThat(analysis.h2().value()).isCloseTo(12.3065, within(1e-4));
    assertThat(analysis.improper().minus(Matrix.diagonal(0, 0.02886751)).maxAbs()).isLessThan(1e-8);
  }

  @Test
  void fork() {
    Analysis analysis = analysed(new WaveNetwork(WaveNetwork.Network.FORK), 325);
    assertNear(analysis.transfer(POINT)[0][0], 1.0328542, 0.0536955, 1e-7);
    assertThat(analysis.finiteOrder()).isEqualTo(321);
    assertThat(analysis.h2().value()).isCloseTo(20.7916, within(1e-4));
    assertThat(analysis.improper().minus(Matrix.diagonal(0, 0, 0.03207501)).maxAbs())
        .isLessThan(1e-8);
  }

  /** On a long edge, L is b times the width of an element over √12. */
  @Test
  void diamond() {
    Analysis analysis = analysed(new WaveNetwork(WaveNetwork.Network.DIAMOND), 7012);
    assertNear(analysis.transfer(POINT)[0][0], 0.5666, 3.0991, 1e-4);
    assertThat(analysis.finiteOrder()).isEqualTo(7002);
    assertThat(analysis.improper().minus(Matrix.diagonal(0, 0.25 / 500 / Math.sqrt(12))).maxAbs())
        .isLessThan(1e-14);
  }

  @Test
  void ownEdgesPutThePressurePortsFirst() {
    WaveNetwork reversed =
        new WaveNetwork(
            null,
            List.of(new WaveNetwork.Edge()),
            List.of(WaveNetwork.Boundary.M, WaveNetwork.Boundary.P),
            null);
    assertNear(analysed(reversed, 22).transfer(POINT)[0][1], -0.91002451, -1.51942492, 1e-8);
    assertThatThrownBy(() -> new WaveNetwork(null, List.of(new WaveNetwork.Edge()), null, null))
        .hasMessageContaining("[1, 2]");
  }

  @Test
  void tripleChain() {
    Analysis analysis = analysed(new TripleChain(), 302);
    assertThat(analysis.h2().value()).isCloseTo(773.75778, within(1e-5));
    assertNear(analysis.transfer(Complex.I)[0][0], 16.302134, -116.496469, 1e-6);
  }

  private static Stream<Arguments> meshes() {
    IntFunction<Benchmark> heat = cells -> new Heat(cells, 2, 3);
    IntFunction<Benchmark> wave = cells -> new LosslessWave(cells, 4, 1);

    return Stream.of(
        Arguments.of(heat, new Complex(-1.5 * Math.PI * Math.PI)),
        Arguments.of(wave, new Complex(0, Math.PI / 4)),
        Arguments.of(wave, new Complex(0, Math.PI * Math.sqrt(1.25) / 2)));
  }

  @ParameterizedTest
  @MethodSource("meshes")
  void eigenvaluesConvergeWithTheSquareOfTheMeshWidth(
      IntFunction<Benchmark> mesh, Complex continuous) {
    double[] errors =
        IntStream.of(4, 8)
            .mapToObj(mesh)
            .mapToDouble(
                each ->
                    analysed(each, (int) each.order()).poles().stream()
                        .mapToDouble(pole -> pole.subtract(continuous).norm())
                        .min()
                        .orElseThrow())
            .toArray();
    assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(2, within(0.15));
  }

  /** Other modes lie near the first longitudinal one, but the normal force hardly drives them. */
  @Test
  void elasticityConvergesLikewise() {
    double[] errors =
        IntStream.of(6, 12)
            .mapToObj(cells -> new Elasticity(cells, 1, 20, 4, 1, 0, 0, Elasticity.Sides.SLIDING))
            .map(
                each ->
                    analysed(each, (int) each.order()).undampedSplit().modes().stream()
                        .filter(mode -> mode.frequency() < 15)
                        .max(Comparator.comparingDouble(mode -> mode.system().b().norm()))
                        .orElseThrow())
            .mapToDouble(mode -> mode.frequency() - Math.PI * Math.sqrt(28) / 2)
            .toArray();
    assertThat(Math.log(errors[0] / errors[1]) / Math.log(2))
        .as(Arrays.toString(errors))
        .isCloseTo(2, within(0.15));
  }

  /** A slab has the response coth(√s)/√s, which linear elements miss by about h²/12. */
  @Test
  void heatHasIndexOneAndAPoleAtZero() {
    Analysis analysis = analysed(new Heat(), 337);
    assertThat(analysis.index()).isEqualTo(1);
    assertThat(analysis.poles().get(0).norm()).isZero();
    assertNear(analysis.transfer(Complex.ONE)[0][0], 1 / Math.tanh(1), 0, 1.01 / 12 / 64);
  }

  @Test
  void aRandomSystemHasTheDampingAndRankThatWereAskedFor() {
    PortHamiltonianSystem system = new RandomSystem(8, 2, 3, 0.02, 2, 7).build();
    List<Complex> poles = Analysis.of(system).poles();
    assertThat(
            poles.stream().mapToDouble(pole -> -pole.getReal() / pole.norm()).min().orElseThrow())
        .isCloseTo(0.02, within(1e-7));
    DoubleSummaryStatistics moduli = poles.stream().mapToDouble(Complex::norm).summaryStatistics();
    assertThat(moduli.getMax() / moduli.getMin()).isCloseTo(100, withinPercentage(5));
    assertThat(Svd.of(system.dissipation()).cut(1e-12).values()).hasSize(3);
    assertThat(new RandomSystem(8, 2, 3, 0.02, 2, 7).build().a()).isEqualTo(system.a());
  }
}
