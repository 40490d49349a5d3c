package org.phdmd.core.analysis;

import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/**
 * G = C (zE − A)⁻¹ B + D at one point, solved from the matrices as they were given, with a bound on
 * what round-off can do to it. It costs O(n³), and checks what the Schur form suggests.
 *
 * @param value [Re G, −Im G; Im G, Re G]
 * @param error for each of those entries, to first order: the residual of the solve, and the
 *     rounding of each entry of the system
 */
record PointValue(Matrix value, Matrix error) {
  /** The relative error of an entry of the system, and of the sums that it enters. */
  private static final double ROUNDING = 4 * Vectors.EPSILON;

  /** Empty at a pole. */
  static Optional<PointValue> at(LtiSystem system, Complex z) {
    Matrix turn = system.e().times(z.getImaginary());
    Matrix shifted = system.e().times(z.getReal()).minus(system.a());
    Matrix pencil = Matrix.blocks(shifted, turn.times(-1), turn, shifted);
    // Scaled rows keep the choice of pivots independent of the units of the states.
    double[] units = Vectors.reciprocals(pencil.rowNorms());
    Matrix b = twice(system.b());
    Matrix c = twice(system.c());
    Matrix right;
    Matrix left;
    try {
      Matrix scaled = pencil.scaleRows(units);
      right = scaled.solve(b.scaleRows(units));
      right = right.plus(scaled.solve(b.minus(pencil.times(right)).scaleRows(units)));
      left = sizes(scaled.transpose().solve(c.transpose()).scaleRows(units));
    } catch (ComputationException singular) {
      return Optional.empty();
    }
    Matrix x = sizes(right);
    Matrix entries = sizes(system.a()).plus(Math.abs(z.getReal()), sizes(system.e()));
    Matrix rounded =
        Matrix.blocks(entries, sizes(turn), sizes(turn), entries).times(x).plus(sizes(b));
    Matrix error =
        left.transposeTimes(sizes(b.minus(pencil.times(right))).plus(ROUNDING, rounded))
            .plus(ROUNDING, sizes(c).times(x).plus(sizes(twice(system.d()))));
    Matrix value = c.times(right).plus(twice(system.d()));
    return value.isFinite() && error.isFinite()
        ? Optional.of(new PointValue(value, error))
        : Optional.empty();
  }

  /** The value at infinity of a continuous system. */
  static PointValue feedthrough(LtiSystem system) {
    return new PointValue(twice(system.d()), sizes(twice(system.d())).times(ROUNDING));
  }

  private static Matrix twice(Matrix a) {
    return Matrix.blockDiagonal(a, a);
  }

  private static Matrix sizes(Matrix a) {
    return Matrix.of(a.rows(), a.columns(), (i, j) -> Math.abs(a.get(i, j)));
  }
}
