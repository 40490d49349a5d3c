package org.phdmd.solvers.internal.statistics;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;

/** Regressions between signals that stand in rows, whatever their units. */
public final class LeastSquares {
  /** Regressors that are dependent to within this, each scaled to norm 1, count once. */
  private static final double DEPENDENT = 1e-12;

  private LeastSquares() {}

  /** The K with the least ‖signals − K·regressors‖, with the regressors cut at that tolerance. */
  public static Matrix coefficients(Matrix signals, Matrix regressors, double tolerance) {
    double[] units = Vectors.reciprocals(regressors.rowNorms());
    return Svd.of(regressors.scaleRows(units))
        .cut(tolerance)
        .rightDivide(signals)
        .scaleColumns(units);
  }

  /** Orthonormal columns that span the rows. */
  public static Matrix span(Matrix regressors) {
    double[] units = Vectors.reciprocals(regressors.rowNorms());
    return Svd.of(regressors.scaleRows(units)).cut(DEPENDENT).right();
  }

  /** The part of each signal that the regressors do not explain. */
  public static Matrix residual(Matrix signals, Matrix regressors) {
    Matrix basis = span(regressors);
    return signals.minus(signals.times(basis).timesTranspose(basis));
  }
}
