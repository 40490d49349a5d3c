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
    int spare = values.length - length;
    int segments = (spare - 1) / (length / 2) + 2;
    double[] window = Vectors.of(length, k -> 1 - Math.cos(2 * Math.PI * k / length));
    double scale = 2 * step * length / Vectors.dot(window, window) / segments;
    double[] density = new double[length];
    for (int segment = 0; segment < segments; segment++) {
      int from = (int) ((long) spare * segment / (segments - 1));
      double[] piece = Vectors.centred(Arrays.copyOfRange(values, from, from + length));
      Vectors.scale(piece, window);
      Vectors.addMultiple(density, scale, Fourier.powers(piece));
    }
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
}
