package org.phdmd.core.simulation;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Sampling;

/**
 * A sampled input between its samples, as the polynomial through the nearest few. Before the first
 * sample and after the last it keeps their values.
 */
final class Interpolation {
  /** A time this close to a sample, relative to the step, is at it. */
  static final double AT_SAMPLE = 1e-3;

  /**
   * Beside a step that is this many times longer or shorter, a polynomial would swing, and the
   * input goes straight.
   */
  private static final double UNLIKE_STEPS = 4;

  private final double[] times;
  private final Matrix values;
  private final int points;

  /** Of values m×k. */
  Interpolation(double[] times, Matrix values, int points) {
    this.times = times;
    this.values = values;
    this.points = Math.min(points, times.length);
  }

  /** How many samples make the polynomial. */
  static int points(Sampling sampling, boolean even) {
    return switch (sampling) {
      case HELD -> 1;
      case MIDPOINT, LINEAR -> 2;
      case CONTINUOUS -> even ? 8 : 4;
    };
  }

  /** The values at ascending times. */
  Matrix at(double[] wanted) {
    int m = values.rows();
    return Matrix.build(
        m,
        wanted.length,
        entries -> {
          int k = 0;
          for (int j = 0; j < wanted.length; j++) {
            while (k + 1 < times.length && wanted[j] >= times[k + 1] - AT_SAMPLE * step(k)) {
              k++;
            }
            double share = k + 1 == times.length ? 0 : (wanted[j] - times[k]) / step(k);
            double[] value = values.column(k);
            if (share > AT_SAMPLE) {
              double[][] terms = polynomial(k);
              for (int power = 1; power < terms.length; power++) {
                Vectors.addMultiple(value, Math.pow(share, power), terms[power]);
              }
            }
            System.arraycopy(value, 0, entries, j * m, m);
          }
        });
  }

  private double step(int k) {
    return times[k + 1] - times[k];
  }

  /**
   * Entry j holds the m coefficients of sʲ, where s goes from 0 to 1 between the samples k and k+1.
   */
  double[][] polynomial(int k) {
    int count = points;
    int first = Math.max(0, Math.min(times.length - count, k - (count - 1) / 2));
    for (int j = first; j + 1 < first + count; j++) {
      if (Math.max(step(j) / step(k), step(k) / step(j)) > UNLIKE_STEPS) {
        first = k;
        count = 2;
        break;
      }
    }
    double[][] terms = new double[count][values.rows()];
    for (int j = first; j < first + count; j++) {
      double[] lagrange = new double[count];
      lagrange[0] = 1;
      for (int other = first; other < first + count; other++) {
        for (int power = count - 1; power >= 0 && other != j; power--) {
          lagrange[power] =
              ((power > 0 ? lagrange[power - 1] * step(k) : 0)
                      - (times[other] - times[k]) * lagrange[power])
                  / (times[j] - times[other]);
        }
      }
      double[] value = values.column(j);
      for (int power = 0; power < count; power++) {
        Vectors.addMultiple(terms[power], lagrange[power], value);
      }
    }
    return terms;
  }
}
