package org.phdmd.core.numeric;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** Norms and entrywise maps of plain arrays. */
public final class Vectors {
  /** The spacing of doubles near 1. */
  public static final double EPSILON = Math.ulp(1.0);

  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    // Four sums, because one would wait for each addition to end.
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return first + second + third + fourth;
  }

  /** Whether a sum of squares is clear of underflow and overflow. */
  public static boolean isSafeSquare(double sum) {
    return sum > 1e-280 && sum < 1e280;
  }

  /** The 2-norm, also of entries whose squares are out of range. */
  public static double norm(double[] a) {
    double sum = dot(a, a);
    if (isSafeSquare(sum)) {
      return Math.sqrt(sum);
    }
    double largest = maxAbs(a);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double[] scaled = map(a, value -> value / largest);
    return largest * Math.sqrt(dot(scaled, scaled));
  }

  public static double maxAbs(double[] a) {
    double largest = 0;
    for (double value : a) {
      // Math.max is several times slower. NaN passes this test, and ends the search.
      if (!(Math.abs(value) <= largest)) {
        largest = Math.abs(value);
        if (Double.isNaN(largest)) {
          break;
        }
      }
    }
    return largest;
  }

  public static double[] map(double[] a, DoubleUnaryOperator function) {
    return of(a.length, i -> function.applyAsDouble(a[i]));
  }

  public static double[] of(int length, IntToDoubleFunction entry) {
    double[] result = new double[length];
    Arrays.setAll(result, entry);
    return result;
  }

  /** The values less their mean. */
  public static double[] centred(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += value;
    }
    double mean = sum / a.length;
    return map(a, value -> value - mean);
  }

  /** Entrywise 1/a, and 1 where a is zero. */
  public static double[] reciprocals(double[] a) {
    return map(a, value -> value == 0 ? 1 : 1 / value);
  }

  /** Points from {@code low} to {@code high}, evenly spaced on a logarithmic axis. */
  public static double[] logarithmic(double low, double high, int count) {
    return of(count, i -> low * Math.pow(high / low, i / (count - 1.0)));
  }

  /** sum += factor·x. */
  public static void addMultiple(double[] sum, double factor, double[] x) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  /** Multiplies x entrywise by the factors. */
  public static void scale(double[] x, double[] factors) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factors[i];
    }
  }

  /** The complex pair (xᵢ, yⱼ) becomes (a·x + b·y, ā·y − b̄·x). */
  public static void rotate(
      double[] xr,
      double[] xi,
      int i,
      double[] yr,
      double[] yi,
      int j,
      double ar,
      double ai,
      double br,
      double bi) {
    double pr = xr[i];
    double pi = xi[i];
    double qr = yr[j];
    double qi = yi[j];
    xr[i] = ar * pr - ai * pi + br * qr - bi * qi;
    xi[i] = ar * pi + ai * pr + br * qi + bi * qr;
    yr[j] = ar * qr + ai * qi - br * pr - bi * pi;
    yi[j] = ar * qi - ai * qr - br * pi + bi * pr;
  }
}
