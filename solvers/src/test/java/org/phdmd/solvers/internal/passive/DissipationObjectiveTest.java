package org.phdmd.solvers.internal.passive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.internal.Differences;

class DissipationObjectiveTest {
  private static ReducedProblem problem(int seed) {
    Random random = new Random(seed);
    return ReducedProblem.of(
        CompressedData.of(
            Cases.gaussian(random, 5, 30).scaleRows(new double[] {1, 3, 0.2, 1, 0.5}),
            Cases.gaussian(random, 5, 30)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void theGradientIsTheDerivativeOfTheValue(int closedPorts) {
    DissipationObjective objective = DissipationObjective.of(problem(1), closedPorts);
    Matrix at = Cases.gaussian(new Random(2), 5, 5).sym();
    Differences.assertGradient(
        step -> objective.value(at.plus(Matrix.of(5, 5, (i, j) -> step[i + 5 * j]).sym())),
        Matrix.ofColumn(objective.gradient(at).times(-1).toArray()),
        1e-5,
        1e-8);
  }

  /** At the optimum (Z − KT)Tᵀ is symmetric, semidefinite, and orthogonal to ℛ. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theSolutionMeetsItsOptimalityConditions(int seed) {
    ReducedProblem problem = problem(seed);
    ReducedProblem.Assembled found =
        problem.assemble(
            new Admm(problem, DissipationObjective.of(problem, 0)).run(1e-14, 5000).solution(), 0);
    Matrix gradient =
        problem
            .data
            .error(found.structure().minus(found.dissipation()))
            .timesTranspose(problem.data.t());
    assertThat(gradient.skew().norm()).isLessThan(1e-9 * gradient.norm());
    assertThat(SymmetricEigen.of(gradient).values()[0]).isGreaterThan(-1e-5 * gradient.norm());
    assertThat(Math.abs(gradient.dot(found.dissipation())))
        .isLessThan(1e-5 * gradient.norm() * found.dissipation().norm());
  }
}
