package org.phdmd.solvers.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.phdmd.solvers.Cases.gaussian;

import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.Violation;

class PassivationTest {

  private static LtiSystem acc(double d) {
    return LtiSystem.of(
        Matrix.of(4, 4, (i, j) -> i == j ? -0.25 : j == i + 1 ? 1 : i == 3 && j == 2 ? -2 : 0),
        Matrix.ofColumn(0, 0, 0, 1),
        Matrix.ofColumn(1, 0, 0, 0).transpose(),
        Matrix.ofColumn(d));
  }

  /** The same system in other states, without its structure. */
  private static LtiSystem mixed(LtiSystem system, Random random) {
    int n = system.order();
    Matrix t =
        Qr.of(gaussian(random, n, n))
            .q()
            .scaleColumns(Vectors.of(n, i -> Math.exp(random.nextGaussian())));
    return LtiSystem.of(
        t.solve(system.e().solve(system.a()).times(t)),
        t.solve(system.e().solve(system.b())),
        system.c().times(t),
        system.d());
  }

  /**
   * The bounds are the least distances when only C may change: the first from Nicodemus, Voigt,
   * Gugercin and Unger (2025), the others from SciPy.
   */
  @Test
  void itIsNearerThanAnyChangeOfCAlone() {
    LtiSystem small =
        LtiSystem.of(
            Matrix.ofRows(new double[] {-1, 4}, new double[] {-2, -1}),
            Matrix.ofColumn(1, 2),
            Matrix.ofColumn(1, 0).transpose(),
            Matrix.ofColumn(0.125));
    Map.of(small, Math.sqrt(0.12751294804), acc(0.125), 0.871367, acc(0), 1.035587)
        .forEach(
            (system, bound) -> {
              Approximation passive = Passivation.of(Model.of(system));
              assertThat(passive.distance())
                  .isLessThan(bound)
                  .isGreaterThan(Violation.of(system).distance());
              assertThat(passive.model().system().d()).isEqualTo(system.d());
            });
  }

  /** The real part of −1/(s + 1) is negative throughout, so that zero is nearest. */
  @Test
  void aWhollyActiveModelLosesItsResponse() {
    LtiSystem active =
        LtiSystem.of(
            Matrix.ofColumn(-1), Matrix.ofColumn(1), Matrix.ofColumn(-1), Matrix.ofColumn(0));
    assertThat(Passivation.of(Model.of(active)).distance()).isCloseTo(Math.sqrt(0.5), within(1e-6));
    assertThat(Violation.of(active).distance()).isCloseTo(Math.sqrt(0.5), within(1e-6));
  }

  /**
   * In turn: D = 0, poles over eight decades, repeated and defective poles, an indefinite D + Dᵀ,
   * and states that are not reached.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void hardModelsEndPortHamiltonianNearTheLowerBound(int kind) {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(new SplittableRandom(5L * seed + kind).nextLong());
      int n = 3 + random.nextInt(5);
      int m = 1 + random.nextInt(2);
      double[] rates =
          Vectors.of(
              n,
              i ->
                  kind == 1
                      ? Math.pow(10, 8.0 * i / (n - 1) - 4)
                      : kind == 2 ? 1 : 0.1 + random.nextDouble());
      Matrix a =
          Matrix.diagonal(rates)
              .times(-1)
              .plus(kind == 0 || kind == 3 ? 2 : 0, gaussian(random, n, n).skew())
              .plus(Matrix.of(n, n, (i, j) -> kind == 2 && j == i + 1 && i % 3 < 2 ? 1 : 0));
      Matrix b =
          gaussian(random, n, m)
              .scaleRows(Vectors.of(n, i -> kind == 4 && i == 0 ? 0 : Math.sqrt(rates[i])));
      LtiSystem system =
          LtiSystem.of(
              a, b, gaussian(random, m, n), gaussian(random, m, m).times(kind == 3 ? 1 : 0));
      Approximation passive = Passivation.of(Model.of(system));
      LtiSystem result = passive.model().system();
      assertThat(result).isInstanceOf(PortHamiltonianSystem.class);
      assertThat(Analysis.of(result).h2Error(Analysis.of(system)).orElseThrow().value())
          .isCloseTo(passive.relativeDistance(), within(1e-14));
      double bound = Violation.of(Feedthrough.replaced(system, result.d())).distance();
      assertThat(passive.distance())
          .as("seed " + seed)
          .isBetween(0.98 * bound, bound + 0.15 * Analysis.of(system).h2().value());
      assertThat(passive.diagnostics().stream().anyMatch(each -> each.code().equals("feedthrough")))
          .isEqualTo(SymmetricEigen.of(system.d()).values()[0] < 0);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPassiveModelComesBackUnchangedWithItsStates(boolean feedthrough) {
    for (int seed = 0; seed < 6; seed++) {
      Rig rig = Rig.of(seed, 2 + seed % 7, 1 + seed % 2);
      PortHamiltonianSystem port = rig.truth();
      LtiSystem system =
          mixed(
              feedthrough
                  ? port
                  : PortHamiltonianSystem.of(port.hamiltonian(), port.j(), port.r(), port.g()),
              rig.random());
      Model result = Passivation.of(Model.of(system)).model();
      assertThat(result.system()).isInstanceOf(PortHamiltonianSystem.class);
      assertThat(Analysis.of(result.system()).hinfError(Analysis.of(system)).orElseThrow().value())
          .isLessThan(1e-8);
      Matrix state = gaussian(rig.random(), system.order(), 1);
      assertThat(result.lift(result.reduce(state)).minus(state).norm()).isLessThan(1e-6);
    }
  }

  @Test
  void anEnergyThatIsThereIsKept() {
    LtiSystem port = Rig.of(1, 4, 2).truth();
    Model result =
        Passivation.of(Model.of(LtiSystem.of(port.e(), port.a(), port.b(), port.c(), port.d())))
            .model();
    assertThat(result.system().e()).isEqualTo(port.e());
    assertThat(result.basis()).isEmpty();
  }

  @Test
  void aLosslessModelGetsItsFormThoughItHasNoNorm() {
    PortHamiltonianSystem port = Rig.of(2, 4, 1).truth();
    LtiSystem system =
        mixed(
            PortHamiltonianSystem.of(port.hamiltonian(), port.j(), Matrix.zeros(4, 4), port.g()),
            new Random(1));
    LtiSystem result = Passivation.of(Model.of(system)).model().system();
    assertThat(
            Analysis.of(result)
                .transfer(Complex.ONE)[0][0]
                .divide(Analysis.of(system).transfer(Complex.ONE)[0][0])
                .getReal())
        .isCloseTo(1, within(1e-7));
  }

  @Test
  void refusalsSayWhy() {
    LtiSystem acc = acc(0);
    assertThatThrownBy(
            () ->
                Passivation.of(
                    Model.of(LtiSystem.of(acc.a().times(-1), acc.b(), acc.c(), acc.d()))))
        .isInstanceOf(DeclinedException.class)
        .hasMessageContaining("4 unstable poles");
    assertThatThrownBy(
            () -> Passivation.of(Model.of(LtiSystem.of(acc.a(), acc.b(), acc.a(), acc.b()))))
        .hasMessageContaining("as many outputs as inputs");
  }
}
