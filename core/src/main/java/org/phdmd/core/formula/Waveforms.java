package org.phdmd.core.formula;

import java.util.SplittableRandom;

/**
 * The signals that formulas can name. Frequencies are in Hz, and a result is NaN for arguments that
 * make no sense.
 */
final class Waveforms {
  /** A time this close to a multiple of the period, relative to the period, is at the jump. */
  private static final double AT_JUMP = 1e-12;

  private static final int MOST_SINES = 10_000;

  private Waveforms() {}

  static double sawtooth(double time, double period) {
    return 2 * phase(time, period) - 1;
  }

  static double square(double time, double period) {
    return 1 - 2 * Math.floor(2 * phase(time, period) + AT_JUMP);
  }

  /** −1 or 1, drawn anew at each multiple of {@code hold}. */
  static double binary(double time, double hold, double seed) {
    double draw = Math.rint(time / hold - phase(time, hold));
    return Double.isNaN(draw) ? Double.NaN : uniform(seed, (long) draw) < 0.5 ? -1 : 1;
  }

  /** Evenly spaced sines of equal size and random phase, with a root mean square of 1. */
  static double multisine(double time, double low, double high, double count, double seed) {
    if (!(count >= 1 && count <= MOST_SINES && count == Math.rint(count))) {
      return Double.NaN;
    }
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum +=
          Math.sin(
              2
                  * Math.PI
                  * ((low + (high - low) * k / Math.max(1, count - 1)) * time + uniform(seed, k)));
    }
    return sum * Math.sqrt(2 / count);
  }

  /**
   * A sine whose frequency goes linearly from {@code low} at time 0 to {@code high} at the
   * duration.
   */
  static double chirp(double time, double low, double high, double duration) {
    return duration > 0
        ? Math.sin(2 * Math.PI * time * (low + (high - low) * time / (2 * duration)))
        : Double.NaN;
  }

  private static double uniform(double seed, long index) {
    return new SplittableRandom(
            new SplittableRandom(Double.doubleToLongBits(seed)).nextLong() + index)
        .nextDouble();
  }

  /** The part of a period that has passed, from 0 up to 1; NaN unless the period is positive. */
  private static double phase(double time, double period) {
    double periods = period > 0 ? time / period : Double.NaN;
    return Math.max(0, periods - Math.floor(periods + AT_JUMP * Math.max(1, Math.abs(periods))));
  }
}
