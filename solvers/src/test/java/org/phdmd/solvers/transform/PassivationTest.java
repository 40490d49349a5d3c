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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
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
import org.phdmd.solvers.internal.cascade.FixedPoles;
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

  /**
   * Modes over three decades with dampings from 0.1% to 3%, whose residues have any sign and size.
   */
  private static LtiSystem lightlyDamped(long seed, int modes, int m, double feedthrough) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double[] frequencies = Vectors.of(modes, k -> Math.pow(10, 3 * random.nextDouble()));
    double[] dampings = Vectors.of(modes, k -> Math.pow(10, -3 + 1.5 * random.nextDouble()));
    double[] sizes = Vectors.of(modes, k -> Math.pow(10, 2 * random.nextDouble()));
    double[] ofStates = Vectors.of(2 * modes, i -> sizes[i / 2]);
    return LtiSystem.of(
        Matrix.of(
            2 * modes,
            2 * modes,
            (i, j) ->
                i / 2 != j / 2 ? 0 : frequencies[i / 2] * (i == j ? -dampings[i / 2] : j - i)),
        gaussian(random, 2 * modes, m).scaleRows(ofStates),
        gaussian(random, m, 2 * modes).scaleColumns(ofStates),
        Matrix.identity(m).times(feedthrough));
  }

  private static double error(LtiSystem model, LtiSystem truth) {
    return Analysis.of(model).h2Error(Analysis.of(truth)).orElseThrow().value();
  }

  @Test
  void theConvexProblemHasThePublishedMinima() {
    Map.of(acc(0.125), 0.871367, acc(0), 1.035587)
        .forEach(
            (system, least) ->
                assertThat(
                        error(FixedPoles.of(system).get(0).system(), system)
                            * Analysis.of(system).h2().value())
                    .isCloseTo(least, within(2e-6)));
  }

  /**
   * The relative minima over C and over B are from CVXOPT, on the Kalman-Yakubovich-Popov
   * inequality.
   */
  @ParameterizedTest
  @CsvSource({"1, 6, 2, 100, 0.880169497, 0.881826996", "2, 5, 3, 1000, 0.991213640, 0.991315902"})
  void withSeveralPortsBAndCGiveDifferentMinima(
      long seed, int modes, int m, double feedthrough, double overC, double overB) {
    LtiSystem system = lightlyDamped(seed, modes, m, feedthrough);
    assertThat(
            FixedPoles.of(system).stream()
                .mapToDouble(each -> error(each.system(), system))
                .toArray())
        .containsExactly(new double[] {overC, overB}, within(2e-6));
  }

  @ParameterizedTest
  @CsvSource({"3, 8, 1, 0", "4, 5, 2, 0", "5, 4, 2, 10"})
  void lightlyDampedModelsEndNoFurtherThanWithFixedPoles(
      long seed, int modes, int m, double feedthrough) {
    LtiSystem system = lightlyDamped(seed, modes, m, feedthrough);
    Approximation passive = Passivation.of(Model.of(system));
    assertThat(FixedPoles.of(system))
        .hasSize(Math.min(m, 2))
        .allSatisfy(
            convex ->
                assertThat(error(convex.system(), system))
                    .isBetween(passive.relativeDistance() - 1e-6, 1 + 1e-6));
    assertThat(passive.diagnostics()).extracting(Diagnostic::code).contains("far-from-passive");
    assertThat(Reduction.of(Model.of(system)).to(modes).relativeDistance()).isLessThan(1 + 1e-6);
  }

  @Test
  void aSlightViolationIsNotCalledFar() {
    LtiSystem system =
        LtiSystem.of(
            Matrix.diagonal(-1, -10),
            Matrix.ofColumn(1, 1),
            Matrix.ofRows(new double[] {1, -0.12}),
            Matrix.zeros(1, 1));
    Approximation passive = Passivation.of(Model.of(system));
    assertThat(passive.relativeDistance()).isBetween(1e-5, 0.05);
    assertThat(passive.diagnostics()).noneMatch(Diagnostic::isWarning);
  }

  /** At 1 rad/s the second port has a resistance of −5, beside 1e14 at the first. */
  @Test
  void aHugeFeedthroughDoesNotPassForAnEnergy() {
    Matrix b = Matrix.identity(2);
    LtiSystem system =
        LtiSystem.of(b.times(-1), b, Matrix.diagonal(1, -10), Matrix.diagonal(1e14, 0));
    Approximation passive = Passivation.of(Model.of(system));
    assertThat(passive.distance()).isCloseTo(10 * Math.sqrt(0.5), within(1e-3));
  }
}
