package org.phdmd.core.analysis;

import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;

/**
 * A continuous-time system whose poles all decay.
 *
 * @param form its triangular form
 * @param real a real form with the same transfer function, perhaps with hidden poles that do not
 *     decay
 * @param impulse a form whose continuous H2 norm is the H2 norm in the system's own time domain
 */
record StableSystem(Triangular form, Realization real, Triangular impulse) {
  /**
   * The image of a stable discrete system under s = (2/h)(z − 1)/(z + 1), which keeps the Gramians
   * and the H∞ norm.
   */
  static StableSystem bilinear(Realization discrete, double step) {
    Matrix identity = Matrix.identity(discrete.order());
    Matrix inverse = discrete.a().plus(identity).solve(identity);
    double factor = 2 / Math.sqrt(step);
    Matrix reach = inverse.times(discrete.b());
    Realization real =
        new Realization(
            inverse.times(discrete.a().minus(identity)).times(2 / step),
            reach.times(factor),
            discrete.c().times(inverse).times(factor),
            discrete.d().minus(discrete.c().times(reach)),
            z -> z);
    int p = discrete.c().rows();
    Triangular both =
        Triangular.of(Schur.of(real.a()), real.b(), Matrix.above(real.c(), discrete.c()));
    return new StableSystem(both.part(0, both.n, 0, p), real, both.part(0, both.n, p, p));
  }

  TransferValues at(double[] frequencies) {
    return form.at(new double[frequencies.length], frequencies, real.d());
  }
}
