package org.phdmd.core.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.phdmd.core.Fixtures.gaussian;
import static org.phdmd.core.Fixtures.row;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.ComputationException;
import org.phdmd.core.linalg.BlockQr;

class MatrixTest {
  @Test
  void convertsToAndFromHipparchus() {
    Matrix a = Matrix.ofRows(row(1, 2, 3), row(4, 5, 6));
    assertThat(a.toRealMatrix().getEntry(1, 2)).isEqualTo(6);
    assertThat(Matrix.of(a.toRealMatrix().transpose())).isEqualTo(a.transpose());
  }

  @Test
  void emptyMatricesMultiplyToZeros() {
    assertThat(Matrix.zeros(2, 0).times(Matrix.zeros(0, 3))).isEqualTo(Matrix.zeros(2, 3));
  }

  @Test
  void largeMatrixTimesOneColumnInEveryLayout() {
    Matrix a = Matrix.of(70, 90, (i, j) -> i - 2 * j);
    Matrix x = Matrix.of(90, 1, (i, j) -> 1);
    Matrix sums = Matrix.of(70, 1, (i, j) -> 90 * i - 89 * 90);
    assertThat(a.times(x)).isEqualTo(sums);
    assertThat(a.transpose().transposeTimes(x)).isEqualTo(sums);
    assertThat(a.timesTranspose(x.transpose())).isEqualTo(sums);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1, 1e200})
  void normsSurviveExtremeScales(double scale) {
    Matrix a = Matrix.ofRows(row(3 * scale, 4 * scale));
    assertThat(a.norm()).isCloseTo(5 * scale, withinPercentage(1e-12));
    assertThat(a.rowNorms()[0]).isCloseTo(5 * scale, withinPercentage(1e-12));
  }

  @Test
  void refusesWrongSizesAndNan() {
    assertThatThrownBy(() -> Matrix.zeros(2, 3).times(Matrix.zeros(2, 3)))
        .hasMessageContaining("2 x 3");
    assertThatThrownBy(() -> Svd.of(Matrix.ofColumn(Double.NaN, 1)))
        .isInstanceOf(ComputationException.class);
  }

  @Test
  void blockwiseFactorsMergeToThatOfTheWhole() {
    Matrix f = gaussian(new Random(1), 5, 60);
    BlockQr first = new BlockQr(5);
    BlockQr second = new BlockQr(5);
    first.add(f.columnRange(0, 3));
    first.add(f.columnRange(3, 20));
    second.add(f.columnRange(20, 60));
    first.add(second.factor());
    assertThat(first.factor().timesTranspose(first.factor()).minus(f.timesTranspose(f)).norm())
        .isLessThan(1e-12);
  }
}
