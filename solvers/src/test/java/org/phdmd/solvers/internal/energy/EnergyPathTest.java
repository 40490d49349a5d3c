package org.phdmd.solvers.internal.energy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.phdmd.core.matrix.Matrix;

class EnergyPathTest {
  /** For ẋ = −x + u and y = c·x, the dissipation matrix is [h (c − h)/2; (c − h)/2 0], so h = c. */
  private static EnergyPath.End forLag(double c) {
    return new EnergyPath(
            Matrix.ofRows(new double[] {1, 0}),
            Matrix.ofRows(new double[] {-1, 1}),
            Matrix.of(2, 2, (i, j) -> i == j ? 0 : c / 2))
        .follow(Matrix.ofColumn(1));
  }

  @Test
  void withoutFeedthroughThePortsFixTheEnergy() {
    EnergyPath.End end = forLag(3);
    assertThat(end.h().get(0, 0)).isCloseTo(3, within(1e-3));
    assertThat(end.violation()).isLessThan(1e-8);
  }

  /** As h falls to 0, the eigenvalues of that matrix go to ±c/2. */
  @Test
  void anActiveSystemKeepsItsViolation() {
    assertThat(forLag(-1).violation()).isBetween(0.49, 0.55);
  }
}
