package org.phdmd.core.internal.pencil;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;

/**
 * A computed matrix with an estimate of the round-off in each entry, by which a zero is told from a
 * small number whatever the units.
 *
 * @param variance of each entry's error, over the square of the machine precision
 */
record Inexact(Matrix value, Matrix variance) {
  /**
   * A number within so many times its estimated round-off is zero. The factor covers the sums by
   * which a user's matrices were made.
   */
  static final double ZERO = 200 * Vectors.EPSILON;

  /** With entries that are each rounded once. */
  static Inexact of(Matrix value) {
    return new Inexact(value, squared(value));
  }

  static Matrix squared(Matrix a) {
    if (!(a instanceof SparseMatrix sparse)) {
      return a.hadamard(a);
    }
    SparseMatrix.Builder squares = new SparseMatrix.Builder(a.rows(), a.columns());
    sparse.forEach((i, j, entry) -> squares.add(i, j, entry * entry));
    return squares.build();
  }

  Inexact block(int top, int bottom, int left, int right) {
    return new Inexact(
        value.block(top, bottom, left, right), variance.block(top, bottom, left, right));
  }

  Inexact times(Inexact other) {
    return new Inexact(
        value.times(other.value),
        variance.times(squared(other.value)).plus(squared(value).times(other.variance)));
  }

  /** Uᵀ·this·V. */
  Inexact transformed(Matrix left, Matrix right) {
    return new Inexact(
        left.transposeTimes(value.times(right)),
        squared(left).transposeTimes(variance.times(squared(right))));
  }

  /** With the entries that are round-off set to zero. */
  Inexact cleaned() {
    return new Inexact(
        Matrix.of(
            value.rows(),
            value.columns(),
            (i, j) ->
                Math.abs(value.get(i, j)) <= ZERO * Math.sqrt(variance.get(i, j))
                    ? 0
                    : value.get(i, j)),
        variance);
  }
}
