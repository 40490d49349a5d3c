package org.phdmd.solvers.internal.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.matrix.Matrix;

class LevenbergMarquardtTest {
  /** The errors and the model's Jacobian as functions of the point, which is a column. */
  private record Near(
      Matrix point, UnaryOperator<Matrix> errors, UnaryOperator<Matrix> jacobian, Matrix cone)
      implements LocalProblem<Matrix> {
    @Override
    public Matrix hessian() {
      return jacobian.apply(point).transposeTimes(jacobian.apply(point));
    }

    @Override
    public Matrix gradient() {
      return jacobian.apply(point).transposeTimes(errors.apply(point));
    }

    @Override
    public Trial<Matrix> take(Matrix step, DampedFactor factor, int failures) {
      Matrix next = point.plus(step);
      double gain =
          Math.pow(errors.apply(point).norm(), 2) - Math.pow(errors.apply(next).norm(), 2);
      return new Trial<>(next, gain, gain);
    }
  }

  private static Matrix minimise(Matrix start, Function<Matrix, Near> near) {
    LevenbergMarquardt search = new LevenbergMarquardt(1e-3);
    Matrix point = start;
    for (int k = 0; k < 100; k++) {
      Optional<LevenbergMarquardt.Step<Matrix>> step = search.step(near.apply(point), 1e-20, 10);
      if (step.isEmpty()) {
        return point;
      }
      assertThat(step.get().gain()).isPositive();
      point = step.get().point();
    }
    throw new AssertionError("the search did not end");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-8, 1e8})
  void findsTheEndOfRosenbrocksValleyInAnyUnits(double unit) {
    UnaryOperator<Matrix> errors =
        x ->
            Matrix.ofColumn(1 - x.get(0, 0), 10 * (x.get(0, 0) * x.get(0, 0) - x.get(1, 0) / unit));
    UnaryOperator<Matrix> jacobian =
        x -> Matrix.ofRows(new double[] {1, 0}, new double[] {-20 * x.get(0, 0), 10 / unit});

    Matrix end =
        minimise(
            Matrix.ofColumn(-1.2, unit), x -> new Near(x, errors, jacobian, Matrix.zeros(0, 0)));

    assertThat(end.get(0, 0)).isCloseTo(1, within(1e-8));
    assertThat(end.get(1, 0) / unit).isCloseTo(1, within(1e-8));
  }

  /** (1 − a − r)² + (3 − a + r)² is least at r = −1, and for r ≥ 0 at a = 2 and r = 0. */
  @Test
  void stopsOnTheBoundaryOfTheCone() {
    Matrix jacobian = Matrix.ofRows(new double[] {1, 1}, new double[] {1, -1});
    UnaryOperator<Matrix> errors = x -> Matrix.ofColumn(1, 3).minus(jacobian.times(x));

    Matrix end =
        minimise(
            Matrix.ofColumn(0, 1), x -> new Near(x, errors, any -> jacobian, x.rowRange(1, 2)));

    assertThat(end.get(0, 0)).isCloseTo(2, within(1e-3));
    assertThat(end.get(1, 0)).isBetween(0.0, 1e-3);
  }
}
