package org.phdmd.solvers.internal.ports;

import java.util.stream.IntStream;

/** The size of one signal and how fast it changes, as it streams by. */
final class SignalSummary {
  /** Changes are summed over this many lags: 1, 2, 4, … samples. */
  private static final int LAGS = 24;

  /** A smooth input is interpolated through this many samples. */
  private static final int DEGREE = 12;

  /** The interpolation errs by this factor times the input's difference of that order. */
  private static final double INTERPOLATION_ERROR = 5.5e-5;

  private final double[] last = new double[LAGS];
  private final double[] changes = new double[LAGS];
  private final long[] pairs = new long[LAGS];
  private final double[] differences = new double[DEGREE];
  private double highDifferences;
  private long count;
  private long inRun;
  private long repeats;
  private double mean;
  private double squares;

  /** Adds the next values of a record, or with {@code newRecord} the first of another. */
  void add(double[] values, boolean newRecord) {
    inRun = newRecord ? 0 : inRun;
    for (double value : values) {
      double off = value - mean;
      mean += off / (double) ++count;
      squares += off * (value - mean);
      repeats += inRun > 0 && value == last[0] ? 1 : 0;
      for (int level = 0; level < LAGS && (inRun & ((1L << level) - 1)) == 0; level++) {
        if (inRun > 0) {
          changes[level] += (value - last[level]) * (value - last[level]);
          pairs[level]++;
        }
        last[level] = value;
      }
      double difference = value;
      for (int order = 0; order < DEGREE; order++) {
        double before = differences[order];
        differences[order] = difference;
        difference -= before;
      }
      highDifferences += inRun++ < DEGREE ? 0 : difference * difference;
    }
  }

  double mean() {
    return mean;
  }

  /** The standard deviation. */
  double deviation() {
    return Math.sqrt(squares / (double) count);
  }

  /** The root mean square. */
  double size() {
    return Math.hypot(mean, deviation());
  }

  /** The share of the samples that equal the one before. */
  double repeated() {
    return (double) repeats / (double) Math.max(1, pairs[0]);
  }

  /**
   * The mean square of a step over that of two; ¼ for a smooth signal, ½ for one that jumps, and 1
   * for white noise.
   */
  double roughness() {
    return change(1) > 0 ? change(0) / change(1) : 1;
  }

  /** How far, relative to its deviation, the interpolation of a smooth signal is off. */
  double interpolationError() {
    return squares == 0 ? 0 : INTERPOLATION_ERROR * Math.sqrt(highDifferences / squares);
  }

  /** The root mean square of its angular frequency, in radians for each step. */
  double bandwidth() {
    return squares == 0 ? Math.PI : Math.sqrt(change(0) * (double) count / squares);
  }

  private double change(int level) {
    return pairs[level] == 0 ? 0 : changes[level] / (double) pairs[level];
  }

  /** About the lag in samples at which the signal, without its noise, is half decorrelated. */
  int correlationLength() {
    double half = (change(0) + 2 * squares / (double) count) / 2;
    return 1
        << IntStream.range(0, LAGS)
            .filter(
                level -> level + 1 == LAGS || pairs[level + 1] < 4 || change(level) >= 0.8 * half)
            .findFirst()
            .orElseThrow();
  }
}
