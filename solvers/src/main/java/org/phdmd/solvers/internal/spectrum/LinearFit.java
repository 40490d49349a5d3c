package org.phdmd.solvers.internal.spectrum;

import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** A least-squares solution, by QR on columns of norm 1, with a ridge at the level of round-off. */
record LinearFit(Matrix solution, Matrix residual) {
  private static final double RIDGE = 1e-14;

  static LinearFit of(Matrix columns, Matrix wanted) {
    int n = columns.columns();
    double[] units = Vectors.reciprocals(columns.transpose().rowNorms());
    BlockQr compressed = new BlockQr(n + wanted.columns());
    compressed.addTransposed(
        Matrix.above(
            Matrix.beside(columns.scaleColumns(units), wanted),
            Matrix.beside(Matrix.identity(n).times(RIDGE), Matrix.zeros(n, wanted.columns()))));
    Matrix factor = compressed.factor().transpose();
    Matrix solution =
        factor.block(0, n, 0, n).solve(factor.block(0, n, n, factor.columns())).scaleRows(units);
    return new LinearFit(solution, wanted.minus(columns.times(solution)));
  }
}
