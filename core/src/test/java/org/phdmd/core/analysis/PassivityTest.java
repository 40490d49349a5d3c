package org.phdmd.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.phdmd.core.Fixtures.row;
import static org.phdmd.core.Fixtures.scalar;
import static org.phdmd.core.analysis.NormsTest.mixed;
import static org.phdmd.core.analysis.NormsTest.modal;
import static org.phdmd.core.analysis.NormsTest.oscillator;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Fixtures;
import org.phdmd.core.matrix.Matrix;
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
}
