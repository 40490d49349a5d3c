package org.phdmd.core.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import org.junit.jupiter.api.Test;
import org.phdmd.core.ComputationException;
import org.phdmd.core.numeric.Vectors;

/** Against the dense forms. */
class SparseMatrixTest {
  private static final int SIZE = 300;

  private static SparseMatrix random(long seed) {
    Random random = new Random(seed);
    SparseMatrix.Builder builder = new SparseMatrix.Builder(SIZE, SIZE);
    for (int k = 0; k < 4 * SIZE; k++) {
      // The diagonal is empty, so that the pivots must be chosen, and one row is full.
      builder.add(
          k % SIZE,
          k < SIZE ? (k + 1) % SIZE : random.nextInt(SIZE),
          k < SIZE ? 5 : random.nextGaussian());
      builder.add(7, k % SIZE, 0.01);
    }
    return builder.build();
  }

  @Test
  void eachOperationGivesWhatTheDenseOneDoes() {
    SparseMatrix a = random(1);
    SparseMatrix b = random(2);
    double[] d = Vectors.of(SIZE, i -> i + 1);
    List<BinaryOperator<Matrix>> operations =
        List.of(
            Matrix::plus,
            Matrix::minus,
            Matrix::times,
            Matrix::transposeTimes,
            Matrix::timesTranspose,
            Matrix::hadamard,
            Matrix::blockDiagonal,
            (x, y) -> x.solve(y.columnRange(0, 3)),
            (x, y) ->
                x.sym()
                    .plus(2, y.skew())
                    .scaleRows(d)
                    .scaleColumns(d)
                    .transpose()
                    .block(1, 290, 5, 299),
            (x, y) -> Matrix.ofRows(x.rowNorms(), x.times(d), x.row(7), x.column(3), y.rowNorms()),
            (x, y) -> Matrix.ofColumn(x.norm(), x.maxAbs(), x.dot(y), x.get(7, 2)));
    for (BinaryOperator<Matrix> operation : operations) {
      Matrix expected = operation.apply(a.toDense(), b.toDense());
      for (List<Matrix> pair :
          List.of(List.<Matrix>of(a, b), List.of(a, b.toDense()), List.of(a.toDense(), b))) {
        assertThat(expected.minus(operation.apply(pair.get(0), pair.get(1))).norm())
            .isLessThan(1e-12 * expected.norm());
      }
    }
    assertThat(a).isEqualTo(a.toDense()).hasSameHashCodeAs(a.toDense()).isNotEqualTo(b);
    assertThat(a.times(b)).isInstanceOf(SparseMatrix.class);
  }

  /** The least eigenvalue of the second difference is 4 sin²(π/(2n + 2)). */
  @Test
  void definitenessIsDecidedAtTheLeastEigenvalue() {
    Matrix difference =
        SparseMatrix.from(
            Matrix.of(SIZE, SIZE, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0));
    double least = 4 * Math.pow(Math.sin(Math.PI / (2 * SIZE + 2)), 2);
    Matrix identity = SparseMatrix.from(Matrix.identity(SIZE));
    assertThat(SparseMatrix.from(difference.plus(-0.999 * least, identity)).isDefinite()).isTrue();
    assertThat(SparseMatrix.from(difference.plus(-1.001 * least, identity)).isDefinite()).isFalse();
  }

  @Test
  void aSingularMatrixIsNotSolved() {
    assertThatThrownBy(
            () -> SparseMatrix.ofDiagonal(Vectors.of(SIZE, i -> i)).solve(Matrix.zeros(SIZE, 1)))
        .isInstanceOf(ComputationException.class);
  }
}
