package org.phdmd.solvers.internal.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.solvers.Cases;

class ConeProgramTest {
  private static Matrix unpacked(Matrix packed, int size) {
    return Matrix.of(
        size,
        size,
        (i, j) ->
            packed.get(Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j), 0)
                / (i == j ? 1 : Math.sqrt(2)));
  }

  private static double leastEigenvalue(Matrix symmetric) {
    return SymmetricEigen.of(symmetric).values()[0];
  }

  /**
   * The conditions of Karush, Kuhn and Tucker: the matrix X after the step and the gradient Z there
   * are semidefinite, and ⟨X, Z⟩ = 0. That product is the duality gap, at which the search stops.
   */
  @Property(tries = 40, seed = "1")
  void theStepMeetsItsOptimalityConditions(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(4);
    int count = size * (size + 1) / 2;
    Matrix root = Cases.gaussian(random, size, random.nextInt(size + 1));
    Matrix now = root.timesTranspose(root);
    Matrix jacobian = Cases.gaussian(random, count, 2 * count);
    Matrix lower = Cholesky.of(jacobian.timesTranspose(jacobian)).orElseThrow().lower();
    Matrix target = Cases.gaussian(random, count, 1).times(30);
    Matrix step = new ConeProgram(now, lower, target).solve();
    Matrix misfit = lower.transposeTimes(step).minus(target);
    Matrix after = now.plus(unpacked(step, size));
    Matrix gradient = unpacked(lower.times(misfit), size);
    assertThat(leastEigenvalue(after)).isPositive();
    assertThat(leastEigenvalue(gradient)).isGreaterThan(-1e-2 * lower.times(target).norm());
    assertThat(Math.abs(after.dot(gradient)))
        .isLessThan(0.01 + 0.01 * (target.dot(target) - misfit.dot(misfit)));
  }

  /** With L = I the step projects: diag(1, 1) + diag(2, −4) becomes diag(3, 0). */
  @Test
  void aStepAcrossTheBoundaryEndsOnIt() {
    Matrix step =
        new ConeProgram(
                Matrix.identity(2), Matrix.identity(3).times(100), Matrix.ofColumn(200, 0, -400))
            .solve();
    assertThat(step.column(0)).containsExactly(new double[] {2, 0, -1}, within(0.01));
  }
}
