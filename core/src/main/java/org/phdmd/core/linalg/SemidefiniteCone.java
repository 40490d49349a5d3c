package org.phdmd.core.linalg;

import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;

/** What interior-point methods need of the cone of positive semidefinite matrices. */
public final class SemidefiniteCone {
  private SemidefiniteCone() {}

  /**
   * The longest step up to 1 from a definite matrix, given by its factor, that goes at most that
   * share of the way to the cone's boundary.
   */
  public static double reach(Cholesky point, Matrix direction, double share) {
    double least =
        SymmetricEigen.of(point.solveLower(point.solveLower(direction).transpose())).values()[0];
    return least >= -share ? 1 : share / -least;
  }
}
