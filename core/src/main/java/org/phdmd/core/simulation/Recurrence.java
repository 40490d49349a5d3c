package org.phdmd.core.simulation;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.phdmd.core.internal.Memo;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.matrix.Matrix;

/**
 * xₖ₊₁ = Φ xₖ + Γ vₖ, where vₖ is made of the inputs around step k.
 *
 * <p>A long run is cut into stretches of L steps. Their starts follow from Φᴸ, and all stretches
 * then advance together, so that the work is in matrix products, not in one matrix-vector product
 * per step.
 */
final class Recurrence implements Stepper {
  private static final int SMALLEST_BLOCKED_ORDER = 24;
  private static final int SMALLEST_BLOCKED_RUN = 200;

  private final Matrix phi;
  private final Matrix gamma;
  private final int margin;
  private final UnaryOperator<Matrix> drive;
  private final Memo<Integer, Leap> leaps = new Memo<>();

  /** Φᴸ and [Φᴸ⁻¹Γ … ΦΓ Γ]. */
  private record Leap(Matrix power, Matrix reach) {}

  Recurrence(Matrix phi, Matrix gamma, int margin, UnaryOperator<Matrix> drive) {
    this.phi = phi;
    this.gamma = gamma;
    this.margin = margin;
    this.drive = drive;
  }

  /** E xₖ₊₁ = A xₖ + B uₖ, with E already divided out. */
  static Recurrence shift(Matrix a, Matrix b) {
    return new Recurrence(a, b, 0, u -> u.columnRange(0, u.columns() - 1));
  }

  /** (E − h/2·A) xₖ₊₁ = (E + h/2·A) xₖ + h·B (uₖ + uₖ₊₁)/2. */
  static Recurrence midpoint(Matrix e, Matrix a, Matrix b, double step) {
    int n = a.rows();
    // Scaled rows keep the choice of pivots independent of the units of the states.
    double[] units = Vectors.reciprocals(Vectors.of(n, i -> Math.sqrt(Math.abs(e.get(i, i)))));
    Matrix both =
        e.plus(-step / 2, a)
            .scaleRows(units)
            .solve(Matrix.beside(e.plus(step / 2, a), b.times(step)).scaleRows(units));
    return new Recurrence(
        both.columnRange(0, n),
        both.columnRange(n, both.columns()),
        0,
        u -> u.columnRange(0, u.columns() - 1).plus(u.columnRange(1, u.columns())).times(0.5));
  }

  @Override
  public int margin() {
    return margin;
  }

  @Override
  public Matrix advance(double[] start, double[] times, Matrix inputs) {
    Matrix v = drive.apply(inputs);
    int n = start.length;
    int count = v.columns();
    if (n >= SMALLEST_BLOCKED_ORDER && count >= SMALLEST_BLOCKED_RUN) {
      int length = count > 4096 ? 32 : 8;
      Leap leap = leaps.get(length, () -> leap(length));
      if (leap.power.isFinite()) {
        return inStretches(start, v, leap, length);
      }
    }
    return oneByOne(phi, start, gamma.times(v));
  }

  private static Matrix oneByOne(Matrix transition, double[] start, Matrix forced) {
    int n = start.length;
    double[][] columns = new double[n][];
    Arrays.setAll(columns, transition::column);
    return Matrix.build(
        n,
        forced.columns(),
        states -> {
          double[] x = start;
          for (int k = 0; k < forced.columns(); k++) {
            x = step(columns, x, forced.column(k));
            System.arraycopy(x, 0, states, k * n, n);
          }
        });
  }

  private static double[] step(double[][] columns, double[] x, double[] next) {
    for (int j = 0; j < x.length; j++) {
      Vectors.addMultiple(next, x[j], columns[j]);
    }
    return next;
  }

  private Leap leap(int length) {
    Matrix power = phi;
    Matrix reach = gamma;
    for (int done = 1; done < length; done *= 2) {
      reach = Matrix.beside(power.times(reach), reach);
      power = power.times(power);
    }
    return new Leap(power, reach);
  }

  private Matrix inStretches(double[] start, Matrix v, Leap leap, int length) {
    int n = start.length;
    int q = v.rows();
    int count = v.columns();
    int stretches = (count + length - 1) / length;
    Matrix grouped =
        Matrix.build(q * length, stretches, entries -> v.entries().get(entries, 0, q * count));
    Matrix ends = oneByOne(leap.power, start, leap.reach.times(grouped));
    Matrix both = Matrix.beside(phi, gamma);
    return Matrix.build(
        n,
        count,
        states -> {
          Matrix x = Matrix.beside(Matrix.ofColumn(start), ends.columnRange(0, stretches - 1));
          for (int j = 0; j < length; j++) {
            x =
                j == length - 1
                    ? ends
                    : both.times(Matrix.above(x, grouped.rowRange(j * q, (j + 1) * q)));
            DoubleBuffer source = x.entries();
            for (int k = j; k < count; k += length) {
              source.get(states, k * n, n);
            }
          }
        });
  }
}
