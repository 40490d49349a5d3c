package org.phdmd.solvers.internal.diagnosis;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;

/** Regressions between signals that stand in rows. */
final class LeastSquares {
  /** Regressors that are dependent to within this, each scaled to norm 1, count once. */
  private static final double DEPENDENT = 1e-12;

  private LeastSquares() {}

  /** Orthonormal columns that span the rows. */
  static Matrix span(Matrix regressors) {
    return Svd.of(regressors.scaleRows(Vectors.reciprocals(regressors.rowNorms())))
        .cut(DEPENDENT)
        .right();
  }

  /** What of each signal the regressors leave. */
  static Matrix residual(Matrix signals, Matrix regressors) {
    Matrix basis = span(regressors);
    return signals.minus(signals.times(basis).timesTranspose(basis));
  }
}
