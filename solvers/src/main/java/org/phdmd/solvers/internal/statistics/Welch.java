package org.phdmd.solvers.internal.statistics;

import java.util.Arrays;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.numeric.Vectors;

/** Welch's estimate of a power density, for a logarithmic axis of frequency. */
public final class Welch {
  /**
   * Neighbouring frequencies are averaged over this share of their value. That steadies the upper
   * decades, and limits a curve to a few hundred points.
   */
  private static final double RELATIVE_WIDTH = 0.015;

  private Welch() {}

  /**
   * The one-sided density in the values' squared unit per Hz, against the frequency in Hz, between
   * 0 and the Nyquist frequency. The segments are a quarter to a half of the record long, so that
   * slow drift shows. They overlap by at least half, lose their means, and get a Hann window.
   *
   * @param values at least 8 samples
   * @param step in seconds
   */
  public static Curve density(double[] values, double step) {
    int length = Integer.highestOneBit(values.length - 1) / 2;
    double[] density = Vectors.map(powers(values, length), power -> 2 * step * power);
    double[] frequencies = new double[length / 2];
    double[] means = new double[length / 2];
    int count = 0;
    for (int from = 1; from < length / 2; ) {
      int to = Math.min(length / 2, from + 1 + (int) (RELATIVE_WIDTH * from));
      double sum = 0;
      for (int k = from; k < to; k++) {
        sum += density[k];
      }
      frequencies[count] = (from + to - 1) / (2.0 * length * step);
      means[count++] = sum / (to - from);
      from = to;
    }
    return new Curve(Arrays.copyOf(frequencies, count), Arrays.copyOf(means, count));
  }

  /**
   * The power at each multiple of one over the length of the segments, from 0 Hz up to the Nyquist
   * frequency. White noise has its variance throughout.
   *
   * @param length a power of 2, below the number of values
   */
  public static double[] powers(double[] values, int length) {
    return crossPowers(values, values, length)[0];
  }

  /** The real and the imaginary part of the same for the product of two signals. */
  public static double[][] crossPowers(double[] one, double[] other, int length) {
    int spare = one.length - length;
    int segments = (spare - 1) / (length / 2) + 2;
    double[] window = Vectors.of(length, k -> 1 - Math.cos(2 * Math.PI * k / length));
    double scale = length / Vectors.dot(window, window) / segments;
    double[][] sums = new double[2][length / 2 + 1];
    for (int segment = 0; segment < segments; segment++) {
      int from = (int) ((long) spare * segment / (segments - 1));
      double[][] x = transformed(one, from, window);
      double[][] y = one == other ? x : transformed(other, from, window);
      for (int k = 0; k <= length / 2; k++) {
        sums[0][k] += scale * (x[0][k] * y[0][k] + x[1][k] * y[1][k]);
        sums[1][k] += scale * (x[0][k] * y[1][k] - x[1][k] * y[0][k]);
      }
    }
    return sums;
  }

  private static double[][] transformed(double[] values, int from, double[] window) {
    double[] piece = Vectors.centred(Arrays.copyOfRange(values, from, from + window.length));
    Vectors.scale(piece, window);
    return Fourier.transformed(piece);
  }
}
