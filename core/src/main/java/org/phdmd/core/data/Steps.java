package org.phdmd.core.data;

import org.phdmd.core.text.Words;

/**
 * The shortest, longest and mean time between the samples of a trajectory; all 0 for a single
 * sample.
 */
public final class Steps {
  /**
   * How far a step may differ from the mean, relative to it, and still count as the jitter of an
   * even clock.
   */
  private static final double JITTER = 0.025;

  /**
   * The spread of the steps, in units of the last place of the times, that rounding the times
   * explains.
   */
  private static final double ROUNDING = 4;

  private final double shortest;
  private final double longest;
  private final double mean;
  private final double resolution;

  private Steps(double shortest, double longest, double first, double last, int count) {
    this.shortest = count < 2 ? 0 : shortest;
    this.longest = longest;
    mean = count < 2 ? 0 : (last - first) / (count - 1);
    resolution = Math.ulp(Math.max(Math.abs(first), Math.abs(last)));
  }

  /** Reads all samples once. */
  public static Steps of(Samples samples) {
    double shortest = Double.POSITIVE_INFINITY;
    double longest = 0;
    double first = 0;
    double last = 0;
    for (int from = 0; from < samples.size(); from += samples.blockSize()) {
      double[] times =
          samples.read(from, Math.min(samples.size(), from + samples.blockSize())).times();
      for (int i = 0; i < times.length; i++) {
        if (from + i == 0) {
          first = times[0];
        } else {
          shortest = Math.min(shortest, times[i] - last);
          longest = Math.max(longest, times[i] - last);
        }
        last = times[i];
      }
    }
    return new Steps(shortest, longest, first, last, samples.size());
  }

  public double shortest() {
    return shortest;
  }

  public double longest() {
    return longest;
  }

  public double mean() {
    return mean;
  }

  /** Whether the steps differ only by the rounding of the times. The mean is then the step. */
  public boolean isConstant() {
    return longest - shortest <= ROUNDING * resolution;
  }

  /** Whether every step is within 2.5% of the mean. */
  public boolean isEven() {
    return matches(mean);
  }

  /** Whether every step is within 2.5% of the given one. */
  public boolean matches(double step) {
    return mean == 0 || Math.max(longest - step, step - shortest) <= JITTER * step;
  }

  @Override
  public String toString() {
    return isEven()
        ? "a step of " + Words.number(mean)
        : "steps from " + Words.number(shortest) + " to " + Words.number(longest);
  }
}
