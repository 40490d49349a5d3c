package org.phdmd.solvers.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

class SystemsTest {
  private final Matrix blocks =
      Matrix.of(3, 4, (i, j) -> (i == j ? -3 : 0) + Math.sin(1 + i + 5 * j));
  private final LtiSystem system =
      Systems.ofBlocks(Matrix.of(2, 2, (i, j) -> 1 + i * (1 + j)), blocks);

  private static Matrix at(double s, LtiSystem of) {
    return of.c().times(of.e().times(s).minus(of.a()).solve(of.b())).plus(of.d());
  }

  @Test
  void theDualHasTheTransposedResponse() {
    assertThat(system.inputCount()).isEqualTo(2);
    assertThat(system.outputCount()).isEqualTo(1);
    assertThat(at(0.7, Systems.dual(system)).minus(at(0.7, system).transpose()).norm())
        .isLessThan(1e-14);
  }

  @Test
  void theBestCandidateIsTheFirstOfTheLeastAndNeverNotANumber() {
    List<Double> values = List.of(Double.NaN, 3.0, -2.0, 2.0);

    assertThat(Best.of(values, Math::abs)).contains(-2.0);
    assertThat(Best.of(List.<Double>of(), Math::abs)).isEmpty();
  }
}
