package org.phdmd.core.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.phdmd.core.matrix.Exponential;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** Exact steps of ż = A z + B u of any lengths, for an input that is a polynomial in each. */
final class PolynomialSteps implements Stepper {
  /**
   * Up to this ‖A‖·h, Taylor's series loses under two digits, and costs less than an exponential.
   */
  private static final double LONGEST_SERIES = 4;

  private static final int MOST_TERMS = 40;

  /**
   * Steps that differ only in so many last bits are one, and get a response once they have come so
   * often, beyond the order.
   */
  private static final int ROUNDED_BITS = 16;

  private static final int OFTEN = 50;

  private final Matrix a;
  private final Matrix b;
  private final int points;
  private final double norm;

  /** The polynomial goes through so many samples. */
  PolynomialSteps(Matrix a, Matrix b, int points) {
    this.a = a;
    this.b = b;
    this.points = points;
    norm = a.norm();
  }

  /** For a constant step, and an input that is held (one point) or straight (two). */
  static Stepper even(Matrix a, Matrix b, int points, double step) {
    int n = a.rows();
    Matrix response = response(a, b, points, step);
    return new Recurrence(
        response.columnRange(0, n),
        response.columnRange(n, response.columns()),
        0,
        u -> {
          Matrix before = u.columnRange(0, u.columns() - 1);
          return points == 1
              ? before
              : Matrix.above(before, u.columnRange(1, u.columns()).minus(before));
        });
  }

  /**
   * [Φ Γ₀ Γ₁ …], where Γⱼ is the response after one step to the input sʲ/j!, with s from 0 to 1.
   */
  static Matrix response(Matrix a, Matrix b, int terms, double step) {
    int n = a.rows();
    int m = b.columns();
    // They are in the exponential of [hA B 0; 0 0 I; 0 0 0], where the columns of B get norm 1.
    double[] sizes = Vectors.map(b.transpose().rowNorms(), size -> size == 0 ? 1 : size);
    Matrix drive =
        Matrix.beside(b.scaleColumns(Vectors.reciprocals(sizes)), Matrix.zeros(n, (terms - 1) * m));
    Matrix shift = Matrix.of(terms * m, terms * m, (i, j) -> j == i + m ? 1 : 0);
    return Exponential.of(Matrix.blocks(a.times(step), drive, Matrix.zeros(terms * m, n), shift))
        .rowRange(0, n)
        .scaleColumns(Vectors.of(n + terms * m, j -> j < n ? 1 : step * sizes[(j - n) % m]));
  }

  @Override
  public int margin() {
    return points - 1;
  }

  @Override
  public Matrix advance(double[] start, double[] times, Matrix inputs, int from, int to) {
    Interpolation input = new Interpolation(times, inputs, points);
    int n = start.length;
    // Steps often repeat. Where a series would do, their response must be as accurate as that.
    Map<Double, Matrix> responses = new HashMap<>();
    Map<Double, Integer> counts = new HashMap<>();
    return Matrix.build(
        n,
        to - from,
        states -> {
          double[] z = start;
          System.arraycopy(z, 0, states, 0, n);
          for (int k = from; k + 1 < to; k++) {
            double step = times[k + 1] - times[k];
            double[][] terms = input.polynomial(k);
            boolean series = norm * step <= LONGEST_SERIES;
            double key =
                series
                    ? Double.longBitsToDouble(Double.doubleToLongBits(step) & -(1L << ROUNDED_BITS))
                    : (float) step;
            z =
                series && counts.merge(key, 1, Integer::sum) < n + OFTEN
                    ? bySeries(z, terms, step)
                    : byResponse(
                        z,
                        terms,
                        responses.computeIfAbsent(key, unused -> response(a, b, points, step)));
            System.arraycopy(z, 0, states, (k + 1 - from) * n, n);
          }
        });
  }

  private double[] bySeries(double[] start, double[][] input, double step) {
    double[] sum = start.clone();
    double[] term = start;
    for (int j = 0;
        j < MOST_TERMS
            && (j < input.length || Vectors.maxAbs(term) > Vectors.EPSILON * Vectors.maxAbs(sum));
        j++) {
      double[] rate = a.times(term);
      if (j < input.length) {
        Vectors.addMultiple(rate, 1, b.times(input[j]));
      }
      term = new double[rate.length];
      Vectors.addMultiple(term, step / (j + 1), rate);
      Vectors.addMultiple(sum, 1, term);
    }
    return sum;
  }

  private static double[] byResponse(double[] start, double[][] input, Matrix response) {
    double[] both = Arrays.copyOf(start, response.columns());
    double factorial = 1;
    for (int j = 0; j < input.length; factorial *= ++j) {
      for (int i = 0; i < input[j].length; i++) {
        both[start.length + j * input[j].length + i] = factorial * input[j][i];
      }
    }
    return response.times(both);
  }
}
