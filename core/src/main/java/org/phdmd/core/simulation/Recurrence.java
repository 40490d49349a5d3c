package org.phdmd.core.simulation;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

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

  /** From this order on, the back end does a matrix-vector product faster than a loop. */
  private static final int SMALLEST_NATIVE_ORDER = 64;

  private final Matrix phi;
  private final Matrix gamma;
  private final int margin;
  private final UnaryOperator<Matrix> drive;
  private final Lazy<Matrix> both;
  private volatile @Nullable Leap longest;

  /** Φᴸ and [Φᴸ⁻¹Γ … ΦΓ Γ]. */
  private record Leap(int length, Matrix power, Matrix reach) {}

  Recurrence(Matrix phi, Matrix gamma, int margin, UnaryOperator<Matrix> drive) {
    this.phi = phi;
    this.gamma = gamma;
    this.margin = margin;
    this.drive = drive;
    both = new Lazy<>(() -> Matrix.beside(phi, gamma));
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
    Matrix left = Matrix.build(n, n, entries -> combine(e, -step / 2, a, units, entries));
    Matrix both =
        left.solve(
            Matrix.build(
                n,
                n + b.columns(),
                entries -> {
                  combine(e, step / 2, a, units, entries);
                  b.times(step).scaleRows(units).entries().get(entries, n * n, n * b.columns());
                }));
    return new Recurrence(
        both.columnRange(0, n),
        both.columnRange(n, both.columns()),
        0,
        u -> u.columnRange(0, u.columns() - 1).plus(u.columnRange(1, u.columns())).times(0.5));
  }

  /** diag(units)·(E + factor·A). */
  private static void combine(Matrix e, double factor, Matrix a, double[] units, double[] target) {
    for (int j = 0; j < units.length; j++) {
      double[] column = e.column(j);
      Vectors.addMultiple(column, factor, a.column(j));
      Vectors.scale(column, units);
      System.arraycopy(column, 0, target, j * units.length, units.length);
    }
  }

  @Override
  public int margin() {
    // Twice as many, so that a short last block still has enough samples to extrapolate from.
    return 2 * margin;
  }

  @Override
  public Matrix advance(double[] start, double[] times, Matrix inputs, int from, int to) {
    int left = from < margin ? margin : 0;
    Matrix v =
        drive.apply(
            SmoothInput.extend(inputs, left, to + margin > times.length ? margin : 0)
                .columnRange(from + left - margin, to + left + margin));
    int n = start.length;
    int count = v.columns();
    if (n >= SMALLEST_BLOCKED_ORDER && count >= SMALLEST_BLOCKED_RUN) {
      Leap leap = leap(count > 4096 ? 32 : 8);
      if (leap.power.isFinite()) {
        return inStretches(start, v, leap);
      }
    }
    return oneByOne(phi, start, gamma.times(v));
  }

  private static Matrix oneByOne(Matrix transition, double[] start, Matrix forced) {
    int n = start.length;
    double[][] columns = new double[n < SMALLEST_NATIVE_ORDER ? n : 0][];
    Arrays.setAll(columns, transition::column);
    return Matrix.build(
        n,
        forced.columns() + 1,
        states -> {
          System.arraycopy(start, 0, states, 0, n);
          double[] x = start;
          for (int k = 0; k < forced.columns(); k++) {
            x =
                n < SMALLEST_NATIVE_ORDER
                    ? step(columns, x, forced.column(k))
                    : transition
                        .times(Matrix.ofColumn(x))
                        .plus(forced.columnRange(k, k + 1))
                        .column(0);
            System.arraycopy(x, 0, states, (k + 1) * n, n);
          }
        });
  }

  private static double[] step(double[][] columns, double[] x, double[] next) {
    for (int j = 0; j < x.length; j++) {
      Vectors.addMultiple(next, x[j], columns[j]);
    }
    return next;
  }

  /** Of at least that length, since one that is at hand costs less than a new one. */
  private Leap leap(int length) {
    Leap known = longest;
    if (known != null && known.length >= length) {
      return known;
    }
    Matrix power = phi;
    Matrix reach = gamma;
    for (int done = 1; done < length; done *= 2) {
      reach = Matrix.beside(power.times(reach), reach);
      power = power.times(power);
    }
    known = new Leap(length, power, reach);
    longest = known;
    return known;
  }

  private Matrix inStretches(double[] start, Matrix v, Leap leap) {
    int length = leap.length;
    int n = start.length;
    int q = v.rows();
    int count = v.columns();
    int stretches = (count + length - 1) / length;
    Matrix grouped =
        Matrix.build(q * length, stretches, entries -> v.entries().get(entries, 0, q * count));
    Matrix starts = oneByOne(leap.power, start, leap.reach.times(grouped));
    return Matrix.build(
        n,
        count + 1,
        states -> {
          for (int j = 0; j < length; j++) {
            int done = j - 1;
            // [x; v] of each stretch is gathered from the states that are already written.
            Matrix x =
                j == 0
                    ? starts
                    : both.get()
                        .times(
                            Matrix.build(
                                n + q,
                                (count - j) / length + 1,
                                entries -> {
                                  DoubleBuffer drives = v.entries();
                                  for (int k = done; k < count; k += length) {
                                    System.arraycopy(
                                        states, k * n, entries, k / length * (n + q), n);
                                    drives.get(k * q, entries, k / length * (n + q) + n, q);
                                  }
                                }));
            DoubleBuffer source = x.entries();
            for (int k = j; k <= count; k += length) {
              source.get(states, k * n, n);
            }
          }
        });
  }
}
