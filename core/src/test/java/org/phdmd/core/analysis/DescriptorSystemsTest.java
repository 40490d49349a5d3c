package org.phdmd.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Fixtures;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PhysicalForms;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.system.SemidefiniteHamiltonian;

/** Systems with a singular E, against the known parts that they were mixed from. */
class DescriptorSystemsTest {
  private static Matrix mixing(Random random, int n) {
    return Qr.of(Fixtures.gaussian(random, n, n))
        .q()
        .scaleColumns(Vectors.of(n, i -> Math.pow(10, 6 * random.nextDouble() - 3)));
  }

  /** The ordinary system beside equations x = B₁u, and a term in s with the factor M. */
  private static LtiSystem withAlgebraic(LtiSystem ordinary, Matrix direct, Matrix factor) {
    int k = direct.rows();
    int l = factor.rows();
    Matrix drive = Matrix.above(direct, factor.times(0), factor);
    return LtiSystem.of(
        Matrix.blockDiagonal(
            ordinary.e(), Matrix.diagonal(Vectors.of(k + 2 * l, i -> i >= k && i < k + l ? 1 : 0))),
        Matrix.blockDiagonal(
            ordinary.a(),
            Matrix.blockDiagonal(
                Matrix.identity(k).times(-1),
                Matrix.of(
                    2 * l, 2 * l, (i, j) -> Math.abs(i - j) == l ? Integer.signum(j - i) : 0))),
        Matrix.above(ordinary.b(), drive),
        Matrix.beside(ordinary.c(), drive.transpose()),
        ordinary.d());
  }

  private static LtiSystem mixed(LtiSystem system, Matrix left, Matrix right) {
    return LtiSystem.of(
        left.transposeTimes(system.e().times(right)),
        left.transposeTimes(system.a().times(right)),
        left.transposeTimes(system.b()),
        system.c().times(right),
        system.d());
  }

  @Test
  void mixedAndScaledSystemsGiveTheirParts() {
    for (int seed = 0; seed < 36; seed++) {
      Random random = new Random(seed);
      int index = seed % 3;
      PortHamiltonianSystem ordinary = Fixtures.portHamiltonian(random, 2 + random.nextInt(6), 2);
      Matrix direct = Fixtures.gaussian(random, index == 0 ? 0 : 3, 2);
      Matrix factor = Fixtures.gaussian(random, index == 2 ? 1 + random.nextInt(2) : 0, 2);
      LtiSystem whole = withAlgebraic(ordinary, direct, factor);
      Matrix right = mixing(random, whole.order());
      LtiSystem system = mixed(whole, seed % 2 == 0 ? right : mixing(random, whole.order()), right);
      if (seed % 4 == 0) {
        Matrix k =
            Matrix.blocks(system.a(), system.b(), system.c().times(-1), system.d().times(-1));
        system =
            PortHamiltonianForm.of(QuadraticEnergy.of(system.e()), k.skew(), k.sym().times(-1));
      }
      Analysis analysis = Analysis.of(system);
      Matrix feedthrough = ordinary.d().plus(direct.transposeTimes(direct));
      Analysis known =
          Analysis.of(
              LtiSystem.of(ordinary.e(), ordinary.a(), ordinary.b(), ordinary.c(), feedthrough));
      assertThat(analysis.index()).as("seed " + seed).isEqualTo(index);
      assertThat(analysis.finiteOrder()).isEqualTo(ordinary.order());
      assertThat(analysis.h2Error(known).orElseThrow().value()).isLessThan(1e-9);
      assertThat(analysis.properHinf().value())
          .isCloseTo(known.hinf().value(), withinPercentage(1e-5));
      assertThat(analysis.feedthrough().minus(feedthrough).norm()).isLessThan(1e-9);
      assertThat(analysis.improper().minus(factor.transposeTimes(factor)).norm())
          .isLessThanOrEqualTo(1e-9 * factor.norm());
      assertThat(Double.isInfinite(analysis.hinf().value())).isEqualTo(index == 2);
      assertThat(analysis.isPassive()).isTrue();
    }
  }

  @Test
  void aNegativeOrSkewTermInSIsNotPassive() {
    LtiSystem ordinary = Fixtures.portHamiltonian(new Random(1), 2, 2);
    for (Matrix improper :
        List.of(
            Matrix.diagonal(1, -1e-3), Matrix.ofRows(Fixtures.row(1, 0.1), Fixtures.row(0, 1)))) {
      Analysis analysis = Analysis.of(Decoupling.withImproper(ordinary, improper));
      assertThat(analysis.improper().minus(improper).norm()).isLessThan(1e-14);
      assertThat(analysis.passivity().verdict()).contains(false);
    }
  }

  /** Lags of that many states, followed by the given equations. */
  private static LtiSystem afterLags(int lags, Matrix e, Matrix a) {
    Matrix identity = SparseMatrix.ofIdentity(lags);
    Matrix b = Matrix.of(lags + e.rows(), 1, (i, j) -> 1);
    return LtiSystem.of(
        Matrix.blockDiagonal(identity, e),
        Matrix.blockDiagonal(identity.times(-1), a),
        b,
        b.transpose(),
        Matrix.zeros(1, 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3001})
  void aHigherIndexAndASingularPencilAreRefusedByName(int lags) {
    Matrix chain = Matrix.of(3, 3, (i, j) -> j == i + 1 ? 1 : 0);
    assertThatThrownBy(() -> Analysis.of(afterLags(lags, chain, Matrix.identity(3))).index())
        .hasMessageContaining("index of the pencil sE - A is above 2");
    assertThatThrownBy(
            () ->
                Analysis.of(afterLags(lags, Matrix.diagonal(1, 0), Matrix.diagonal(-1, 0))).index())
        .hasMessageContaining("singular for every s");
  }

  /** The chain of two gives −2 − s, and each lag 1/(s + 1). */
  @ParameterizedTest
  @ValueSource(ints = {2, 3001})
  void denseAndSparseSystemsAreSeparatedAndSimulatedAlike(int lags) {
    LtiSystem system =
        afterLags(lags, Matrix.of(2, 2, (i, j) -> j == i + 1 ? 1 : 0), Matrix.identity(2));
    Analysis analysis = Analysis.of(system);
    assertThat(analysis.index()).isEqualTo(2);
    assertThat(analysis.improper().get(0, 0)).isCloseTo(-1, within(1e-12));
    assertThat(analysis.feedthrough().get(0, 0)).isCloseTo(-2, within(1e-10));
    assertThat(
            analysis
                .transfer(Complex.I)[0][0]
                .subtract(new Complex(lags / 2.0 - 2, -lags / 2.0 - 1))
                .norm())
        .isLessThan(1e-9);

    // From a state that breaks the algebraic equations, and with an input that is not zero at
    // first.
    double[] times = Vectors.of(40, k -> 0.01 * k);
    Matrix input = Matrix.ofRows(Vectors.map(times, t -> Math.cos(t) + Math.sin(t)));
    Trajectory run =
        new Simulator(Model.of(system))
            .simulate(times, input, Vectors.of(lags + 2, i -> i < lags ? 0 : 7));
    for (int k = 0; k < times.length; k++) {
      double t = times[k];
      assertThat(run.states().get(lags + 1, k)).isCloseTo(-input.get(0, k), within(1e-9));
      assertThat(run.states().get(lags, k)).isCloseTo(-2 * Math.cos(t), within(2e-5));
      assertThat(run.outputs().get(0, k))
          .isCloseTo(
              lags * Math.sin(t) - 3 * Math.cos(t) - Math.sin(t), within(1e-5 * lags + 2e-5));
    }
  }

  @Test
  void theTermInSFollowsEachSampling() {
    Model capacitor =
        Model.of(
            Decoupling.withImproper(
                Fixtures.portHamiltonian(new Random(1), 1, 1), Fixtures.scalar(2)));
    Model alone = Model.of(Fixtures.portHamiltonian(new Random(1), 1, 1));
    double[] times = Vectors.of(30, k -> 0.1 * k);
    Matrix input = Matrix.ofRows(Vectors.map(times, t -> t * t));
    Map<Sampling, Double> expected =
        Map.of(
            Sampling.MIDPOINT,
            2.0,
            Sampling.CONTINUOUS,
            2.0,
            Sampling.LINEAR,
            2.1,
            Sampling.HELD,
            0.0);
    expected.forEach(
        (sampling, rate) ->
            assertThat(
                    new Simulator(capacitor.withSampling(sampling))
                            .simulate(times, input, new double[3])
                            .outputs()
                            .get(0, 10)
                        - new Simulator(alone.withSampling(sampling))
                            .simulate(times, input, new double[1])
                            .outputs()
                            .get(0, 10))
                .isCloseTo(2 * rate, within(1e-10)));

    Trajectory smooth = new Simulator(capacitor).simulate(times, input, new double[3]);
    Matrix kinked = Matrix.ofRows(Vectors.map(times, t -> Math.min(t, 1.5)));
    assertThat(new Simulator(capacitor).roughInputNote(smooth)).isEmpty();
    assertThat(new Simulator(capacitor).roughInputNote(smooth.withInputs(kinked))).isPresent();
  }

  /** Two masses of 1 and 3 on a spring of 5 with a damper of 0.5, which nothing holds. */
  @Test
  void aFreeBodyLosesItsPositionAndKeepsItsResponse() {
    Matrix joint = Matrix.ofRows(Fixtures.row(1, -1), Fixtures.row(-1, 1));
    Model model =
        PhysicalForms.secondOrder(
            Matrix.diagonal(1, 3), joint.times(0.5), joint.times(5), Matrix.ofColumn(1, 0));
    assertThat(model.system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(List.of(model.system().order(), model.fullOrder())).containsExactly(3, 4);
    assertThat(model.reduce(Matrix.ofColumn(2, 2, 0, 0)).norm()).isLessThan(1e-14);
    Complex s = new Complex(0.3, 1);
    Complex link = s.reciprocal().multiply(5).add(0.5);
    Complex expected =
        s.add(link.reciprocal().add(s.multiply(3).reciprocal()).reciprocal()).reciprocal();
    assertThat(Analysis.of(model.system()).transfer(s)[0][0].subtract(expected).norm())
        .isLessThan(1e-14);
  }

  @Test
  void theNullVectorOfALargeSparseEnergyIsFound() {
    SparseMatrix.Builder springs = new SparseMatrix.Builder(700, 700);
    IntStream.range(0, 699)
        .forEach(
            i ->
                springs.add(
                    i, i, 0.1 + i % 7, Matrix.ofRows(Fixtures.row(1, -1), Fixtures.row(-1, 1))));
    assertThat(((SemidefiniteHamiltonian) QuadraticEnergy.of(springs.build())).storingStates())
        .hasSize(699);
    springs.add(0, 0, -1e-3);
    assertThatThrownBy(() -> QuadraticEnergy.of(springs.build()))
        .hasMessageContaining("not positive definite");
  }
}
