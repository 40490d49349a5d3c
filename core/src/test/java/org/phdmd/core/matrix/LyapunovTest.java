package org.phdmd.core.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;

class LyapunovTest {
  private static Matrix gaussian(Random random, int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  @Test
  void theGramianOfAnOscillatorHasItsClosedForm() {
    // For ẍ + c ẋ + k x = u it is diag(1/(2ck), 1/(2c)).
    Matrix gramian =
        Lyapunov.solve(
            Matrix.ofRows(new double[] {0, 1}, new double[] {-25, -0.5}), Matrix.diagonal(0, 1));
    assertThat(gramian.minus(Matrix.diagonal(0.04, 1)).norm()).isLessThan(1e-14);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "2, 5, 1e-30", "9, 4, 1e30", "30, 17, 1", "0, 3, 1"})
  void theSolutionOfASylvesterEquationIsFoundAgain(int n, int k, double scale) {
    Random random = new Random(n);
    Matrix a = gaussian(random, n, n).plus(-2.0 * Math.sqrt(n), Matrix.identity(n)).times(scale);
    Matrix b = gaussian(random, k, k).plus(-2.0 * Math.sqrt(k), Matrix.identity(k)).times(scale);
    Matrix x = gaussian(random, n, k);
    Matrix c = a.times(x).plus(x.timesTranspose(b)).times(-1);
    assertThat(Lyapunov.sylvester(Schur.of(a), Schur.of(b), c).minus(x).norm())
        .isLessThanOrEqualTo(1e-12 * x.norm());
  }

  @Test
  void aLosslessSystemAndWrongShapesAreRefused() {
    Matrix rotation = Matrix.ofRows(new double[] {0, 1}, new double[] {-1, 0});
    assertThatThrownBy(() -> Lyapunov.solve(rotation, Matrix.identity(2)))
        .isInstanceOf(ComputationException.class)
        .hasMessageContaining("add up to zero");
    assertThatThrownBy(() -> Lyapunov.solve(rotation, Matrix.identity(3)))
        .isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> Schur.of(Matrix.zeros(2, 3))).hasMessageContaining("not square");
    assertThatThrownBy(() -> Exponential.of(Matrix.zeros(2, 3))).hasMessageContaining("not square");
  }
}
