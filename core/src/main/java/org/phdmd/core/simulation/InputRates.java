package org.phdmd.core.simulation;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.phdmd.core.NotApi;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Sampling;

/**
 * The derivative of a sampled input at its samples, which the states and outputs of a system of
 * index 2 follow.
 */
@NotApi
public final class InputRates {
  /**
   * A smooth input on an even clock is differentiated through so many samples, and the midpoint
   * rule's start is taken from as many.
   */
  private static final int POINTS = 12;

  /**
   * The rates count as alternating if that part is above this share of their size. A sine reaches
   * it with five samples to a period.
   */
  private static final double ROUGH = 0.02;

  /** The order of the difference that measures that part. */
  private static final int ROUGHNESS_ORDER = 8;

  private InputRates() {}

  /**
   * For values m×k. A held input has the rate 0 between its jumps, and a straight one that of the
   * step after the sample. Under the midpoint rule the mean of two neighbouring rates is the
   * difference quotient, and the first rate is the one with which they do not alternate.
   */
  public static Matrix of(double[] times, Matrix values, Sampling sampling) {
    int m = values.rows();
    int count = times.length;
    if (count < 2 || m == 0 || sampling == Sampling.HELD) {
      return Matrix.zeros(m, count);
    }
    Matrix none = Matrix.zeros(0, count);
    Steps steps = Trajectory.of(times, none, none, none).steps();
    IntToDoubleFunction step = k -> steps.isConstant() ? steps.mean() : times[k + 1] - times[k];
    if (sampling == Sampling.MIDPOINT) {
      return Matrix.ofRows(
          IntStream.range(0, m)
              .mapToObj(i -> ofMidpoints(values.row(i), step))
              .toArray(double[][]::new));
    }
    Interpolation input =
        new Interpolation(
            times,
            values,
            sampling == Sampling.CONTINUOUS && steps.isEven()
                ? POINTS
                : Interpolation.points(sampling, false));
    return Matrix.build(
        m,
        count,
        rates -> {
          for (int k = 0; k < count; k++) {
            int interval = Math.min(k, count - 2);
            double[][] terms = input.polynomial(interval);
            // The last sample is at the end of its interval, where all powers count.
            for (int power = 1; power < (k == interval ? 2 : terms.length); power++) {
              for (int i = 0; i < m; i++) {
                rates[k * m + i] += power * terms[power][i] / step.applyAsDouble(interval);
              }
            }
          }
        });
  }

  private static double[] ofMidpoints(double[] values, IntToDoubleFunction step) {
    double[] rates = new double[values.length];
    for (int k = 1; k < values.length; k++) {
      rates[k] = 2 * (values[k] - values[k - 1]) / step.applyAsDouble(k - 1) - rates[k - 1];
    }
    double first =
        alternatingPart(
            Arrays.copyOf(rates, Math.min(POINTS + 1, rates.length)),
            Math.min(POINTS, rates.length - 1))[0];
    return Vectors.of(rates.length, k -> k % 2 == 0 ? rates[k] - first : rates[k] + first);
  }

  /**
   * Differences of that order, scaled so that they keep a sequence c·(−1)ᵏ as it is. Of a smooth
   * sequence they leave almost nothing.
   */
  public static double[] alternatingPart(double[] values, int order) {
    double[] part = values;
    for (int done = 0; done < order && part.length > 1; done++) {
      double[] before = part;
      part = Vectors.of(before.length - 1, k -> (before[k] - before[k + 1]) / 2);
    }
    return part;
  }

  /**
   * Whether some row of rates jumps back and forth from sample to sample, as those of the midpoint
   * rule do after a jump or a kink of the input.
   */
  static boolean alternate(Matrix rates) {
    return rates.columns() > 2 * ROUGHNESS_ORDER
        && IntStream.range(0, rates.rows())
            .mapToObj(rates::row)
            .anyMatch(
                row ->
                    Vectors.norm(alternatingPart(row, ROUGHNESS_ORDER))
                        > ROUGH * Vectors.norm(row));
  }
}
