package org.phdmd.solvers.internal.cascade;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/** The feedthrough D of a passive system, whose symmetric part is semidefinite. */
public final class Feedthrough {
  /** A negative eigenvalue of this size is round-off, with each port's diagonal scaled to 1. */
  private static final double ROUND_OFF = 1e-14;

  private Feedthrough() {}

  /** D itself if D + Dᵀ is semidefinite, and otherwise the nearest such matrix. */
  public static Matrix nearest(Matrix d) {
    double[] units =
        Vectors.reciprocals(Vectors.of(d.rows(), i -> Math.sqrt(Math.abs(d.get(i, i)))));
    if (SymmetricEigen.of(d.scaleRows(units).scaleColumns(units)).values()[0] >= -ROUND_OFF) {
      return d;
    }
    Matrix factor = SymmetricEigen.of(d).positiveFactor();
    return d.skew().plus(factor.timesTranspose(factor).sym());
  }

  /** The symmetric M with M² = sym(D). */
  public static Matrix root(Matrix d) {
    SymmetricEigen eigen = SymmetricEigen.of(d);
    return eigen
        .vectors()
        .scaleColumns(Vectors.map(eigen.values(), value -> Math.sqrt(Math.max(0, value))))
        .timesTranspose(eigen.vectors())
        .sym();
  }

  public static LtiSystem replaced(LtiSystem system, Matrix d) {
    return LtiSystem.of(system.e(), system.a(), system.b(), system.c(), d);
  }
}
