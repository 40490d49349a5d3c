package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;

/** The span of some columns, without the directions that are only round-off. */
record ColumnSpace(Matrix basis, Matrix toCoefficients) {
  /** A direction counts if it is above this, with each column scaled by its size. */
  private static final double LEAST = 1e-8;

  static ColumnSpace of(Matrix columns, double[] sizes) {
    if (columns.columns() == 0) {
      return new ColumnSpace(columns, Matrix.zeros(0, 0));
    }
    double[] units = Vectors.reciprocals(sizes);
    Svd svd = Svd.of(columns.scaleColumns(units));
    double[] kept = Arrays.stream(svd.values()).filter(value -> value > LEAST).toArray();
    return new ColumnSpace(
        svd.left().columnRange(0, kept.length),
        svd.right()
            .columnRange(0, kept.length)
            .scaleColumns(Vectors.reciprocals(kept))
            .scaleRows(units));
  }

  /** The coefficients of the columns in the least-squares fit to each column of x. */
  Matrix coefficients(Matrix x) {
    return toCoefficients.times(basis.transposeTimes(x));
  }

  /** The part of each column of x that lies outside the span. */
  Matrix residual(Matrix x) {
    return basis.columns() == 0 ? x : x.minus(basis.times(basis.transposeTimes(x)));
  }

  /** The part of each row of x that lies outside the span. */
  Matrix rowResidual(Matrix x) {
    return basis.columns() == 0 ? x : x.minus(x.times(basis).timesTranspose(basis));
  }
}
