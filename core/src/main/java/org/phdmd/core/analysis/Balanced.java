package org.phdmd.core.analysis;

import java.util.Arrays;
import org.phdmd.core.NotApi;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/**
 * The balanced form of a stable system, in which both Gramians are the diagonal of the Hankel
 * singular values (Moore, IEEE Trans. Automat. Control 26, 1981). States that the ports see no
 * better than round-off are left out, so it is minimal.
 */
public final class Balanced {
  /** A Hankel singular value below this, relative to the largest, is round-off. */
  private static final double NEGLIGIBLE = 1e-13;

  /** The cut rises by this factor while round-off leaves a state unstable. */
  private static final double RAISE = 10;

  private final LtiSystem system;
  private final double[] values;

  private Balanced(LtiSystem system, double[] values) {
    this.system = system;
    this.values = values;
  }

  static Balanced of(Realization stable) {
    Matrix reach = gramianFactor(stable.a(), stable.b());
    Matrix sight = gramianFactor(stable.a().transpose(), stable.c().transpose());
    LtiSystem plain = LtiSystem.of(stable.a(), stable.b(), stable.c(), stable.d());
    Balanced all = of(plain, reach, sight);
    double cut = NEGLIGIBLE;
    Balanced kept = all;
    while (Schur.eigenvalues(kept.system.a()).stream().anyMatch(pole -> pole.getReal() >= 0)) {
      cut *= RAISE;
      double least = cut * all.values[0];
      int order = (int) Arrays.stream(all.values).filter(value -> value > least).count();
      kept = new Balanced(all.truncated(order), Arrays.copyOf(all.values, order));
    }
    return kept;
  }

  /**
   * The form of a system with E = I in which two other Gramians, given by factors with n rows, are
   * equal and diagonal.
   */
  @NotApi
  public static Balanced of(LtiSystem system, Matrix reach, Matrix sight) {
    Svd svd = Svd.of(sight.transposeTimes(reach)).cut(NEGLIGIBLE);
    double[] scales = Vectors.map(svd.values(), value -> 1 / Math.sqrt(value));
    Matrix right = reach.times(svd.right()).scaleColumns(scales);
    Matrix left = sight.times(svd.left()).scaleColumns(scales);
    return new Balanced(
        LtiSystem.of(
            left.transposeTimes(system.a().times(right)),
            left.transposeTimes(system.b()),
            system.c().times(right),
            system.d()),
        svd.values());
  }

  private static Matrix gramianFactor(Matrix a, Matrix b) {
    return new GramianFactor(Triangular.of(Schur.of(a), b, Matrix.identity(a.rows())))
        .seen(a.rows());
  }

  /** In continuous time, with E = I. It has no states if the transfer function is constant. */
  public LtiSystem system() {
    return system;
  }

  /** One for each state, descending. */
  public double[] values() {
    return values.clone();
  }

  /**
   * The first so many states, or all if there are fewer. The H∞ error is at most twice the sum of
   * the other values.
   */
  public LtiSystem truncated(int order) {
    int kept = Math.min(order, values.length);
    return LtiSystem.of(
        system.a().block(0, kept, 0, kept),
        system.b().rowRange(0, kept),
        system.c().columnRange(0, kept),
        system.d());
  }
}
