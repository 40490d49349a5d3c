package org.phdmd.solvers.internal.frequency;

import java.util.List;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;

/** A least-squares solution, by QR on columns of norm 1, with a ridge at the level of round-off. */
record LinearFit(Matrix solution, Matrix residual) {
  private static final double RIDGE = 1e-14;

  /** With at most this many more right sides than unknowns, one QR without Q does it all. */
  private static final int FEW = 16;

  static LinearFit of(Matrix columns, Matrix wanted) {
    int n = columns.columns();
    double[] units = Vectors.reciprocals(columns.transpose().rowNorms());
    Matrix left = Matrix.above(columns.scaleColumns(units), Matrix.identity(n).times(RIDGE));
    Matrix right = Matrix.above(wanted, Matrix.zeros(n, wanted.columns()));
    Matrix solution =
        (wanted.columns() > n + FEW ? byBasis(left, right) : together(left, right))
            .scaleRows(units);
    return new LinearFit(solution, wanted.minus(columns.times(solution)));
  }

  /** The fits of several right sides as one. */
  static LinearFit beside(List<LinearFit> fits) {
    return new LinearFit(
        Matrix.beside(fits.stream().map(LinearFit::solution).toArray(Matrix[]::new)),
        Matrix.beside(fits.stream().map(LinearFit::residual).toArray(Matrix[]::new)));
  }

  private static Matrix together(Matrix left, Matrix right) {
    int n = left.columns();
    BlockQr compressed = new BlockQr(n + right.columns());
    compressed.addTransposed(Matrix.beside(left, right));
    Matrix factor = compressed.factor().transpose();
    return factor.block(0, n, 0, n).solve(factor.block(0, n, n, factor.columns()));
  }

  private static Matrix byBasis(Matrix left, Matrix right) {
    Qr qr = Qr.of(left);
    return qr.r().solve(qr.q().transposeTimes(right));
  }
}
