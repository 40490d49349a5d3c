package org.phdmd.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.phdmd.core.Fixtures.row;
import static org.phdmd.core.Fixtures.scalar;
import static org.phdmd.core.analysis.NormsTest.mixed;
import static org.phdmd.core.analysis.NormsTest.modal;
import static org.phdmd.core.analysis.NormsTest.oscillator;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Fixtures;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;

class PassivityTest {
  private static boolean passive(LtiSystem system) {
    return Analysis.of(system).isPassive();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void portHamiltonianSystemsInDisguise(long seed) {
    PortHamiltonianSystem port = Fixtures.portHamiltonian(new Random(seed), 7, 2);
    Matrix a = port.e().solve(port.a());
    assertThat(passive(mixed(LtiSystem.of(a, port.e().solve(port.b()), port.c(), port.d()), seed)))
        .isTrue();
    assertThat(
            passive(
                mixed(
                    LtiSystem.of(
                        a, port.e().solve(port.g()), port.g().transpose(), Matrix.zeros(2, 2)),
                    seed)))
        .isTrue();
    assertThat(
            passive(
                LtiSystem.of(
                    a,
                    port.e().solve(port.g()),
                    port.g().transpose().times(-1),
                    Matrix.zeros(2, 2))))
        .isFalse();
  }

  @Test
  void losslessSystems() {
    assertThat(passive(mixed(oscillator(3, 0, 0, 1, 0), 1))).isTrue();
    assertThat(passive(modal(row(0), row(1), 0))).isTrue();
    assertThat(passive(modal(row(0), row(-1), 1))).isFalse();
    assertThat(passive(oscillator(3, 0, 1, 0, 0))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 7, 9})
  void losslessSystemsWithAPoleAtZeroUpToRoundOff(int states) {
    for (int seed = 0; seed < 10; seed++) {
      PortHamiltonianSystem port = Fixtures.portHamiltonian(new Random(seed), states, 2);
      assertThat(
              passive(LtiSystem.of(port.e(), port.j(), port.g(), port.g().transpose(), port.n())))
          .isTrue();
    }
  }

  @Test
  void narrowDipBelowZero() {
    // The real part is 1 everywhere but within 1e-5 of ω = 5, where it falls by the factor given.
    assertThat(passive(oscillator(5, 1e-6, 0, -1e-5 * 1.001, 1))).isFalse();
    assertThat(passive(oscillator(5, 1e-6, 0, -1e-5 * 0.999, 1))).isTrue();
  }

  @Test
  void stableIsNotEnough() {
    assertThat(passive(oscillator(1, 1, 1, 0, 0))).isFalse();
    assertThat(passive(modal(row(1), row(-1), 2)))
        .as("unstable, with a positive real part on the axis")
        .isFalse();
    assertThat(
            passive(
                LtiSystem.of(scalar(-1), Matrix.ofRows(row(1, 1)), scalar(1), Matrix.zeros(1, 2))))
        .as("not square")
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0.67, true", "0.66, false"})
  void discreteTime(double feedthrough, boolean expected) {
    // 1/(z − 0.5) has its least real part, −2/3, at z = −1.
    assertThat(
            passive(
                LtiSystem.discrete(
                    scalar(1), scalar(0.5), scalar(1), scalar(1), scalar(feedthrough), 0.1)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"1e-10, 0", "1e-30, 0", "1, 0", "1e-10, 1", "1e10, 1"})
  void aPortThatAbsorbsNothingMayOnlyBeCoupledByAGyrator(double coupling, double second) {
    // G = [0, coupling; 0, second]/(s + 1).
    LtiSystem oneWay =
        LtiSystem.of(
            scalar(-1),
            Matrix.ofRows(row(0, 1)),
            Matrix.ofColumn(coupling, second),
            Matrix.zeros(2, 2));
    assertThat(Analysis.of(oneWay).passivity().verdict()).contains(false);
    Matrix gyrator = Matrix.ofRows(row(0, coupling), row(-coupling, 0));
    assertThat(passive(LtiSystem.of(scalar(-1), oneWay.b(), Matrix.ofColumn(0, second), gyrator)))
        .isTrue();
    assertThat(passive(LtiSystem.of(scalar(-1), oneWay.b(), Matrix.ofColumn(0, -1e-9), gyrator)))
        .isFalse();
  }

  /** The same system in states that are mixed by a matrix of the given condition number. */
  private static LtiSystem skewed(LtiSystem system, double condition, Random random) {
    int n = system.order();
    Svd turns = Svd.of(Fixtures.gaussian(random, n, n));
    double[] sizes = Vectors.logarithmic(1, condition, n);
    Matrix t = turns.left().scaleColumns(sizes).timesTranspose(turns.right());
    Matrix inverse =
        turns.right().scaleColumns(Vectors.reciprocals(sizes)).timesTranspose(turns.left());
    return random.nextBoolean()
        ? LtiSystem.of(
            inverse.times(system.e().solve(system.a())).times(t),
            inverse.times(system.e().solve(system.b())),
            system.c().times(t),
            system.d())
        : LtiSystem.of(
            t.transposeTimes(system.e()).times(t),
            t.transposeTimes(system.a()).times(t),
            t.transposeTimes(system.b()),
            system.c().times(t),
            system.d());
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 1e3, 1e4, 1e5, 1e6})
  void illConditionedModelsAreJudgedRightlyOrNotAtAll(double condition) {
    Random random = new Random(11);
    int undecided = 0;
    for (int trial = 0; trial < 60; trial++) {
      PortHamiltonianSystem port = Fixtures.portHamiltonian(random, 2 + trial % 7, 1 + trial % 2);
      Matrix none = port.d().times(0);
      Matrix c = port.g().transpose();
      Map<LtiSystem, Boolean> truths = new LinkedHashMap<>();
      truths.put(port, true);
      truths.put(LtiSystem.of(port.e(), port.a(), port.g(), c, none), true);
      truths.put(LtiSystem.of(port.e(), port.j(), port.g(), c, none), true);
      truths.put(LtiSystem.of(port.e(), port.a(), port.g(), c.times(-1), none), false);
      truths.put(LtiSystem.of(port.e(), port.j().plus(1e-2, port.e()), port.g(), c, none), false);
      for (Map.Entry<LtiSystem, Boolean> truth : truths.entrySet()) {
        Passivity found = Analysis.of(skewed(truth.getKey(), condition, random)).passivity();
        assertThat(found.verdict().orElse(truth.getValue()))
            .as("trial %d", trial)
            .isEqualTo(truth.getValue());
        assertThat(found.reason().isEmpty()).isEqualTo(found.verdict().isPresent());
        undecided += found.verdict().isEmpty() ? 1 : 0;
      }
    }

    assertThat(undecided).isBetween(condition >= 1e6 ? 1 : 0, condition <= 10 ? 0 : 100);
  }
}
