package org.phdmd.core.data;

import java.util.List;
import java.util.stream.DoubleStream;
import org.phdmd.core.text.Words;

/**
 * How much data there is.
 *
 * @param step the median time between two samples of a trajectory; 0 if there are no two
 * @param duration the sum over the trajectories
 */
public record Extent(long samples, int trajectories, double step, double duration) {
  /** Beyond this many steps, the median is that of evenly spaced ones. */
  private static final int MOST_STEPS = 1 << 20;

  public static Extent of(List<? extends Samples> runs) {
    long samples = runs.stream().mapToLong(Samples::size).sum();
    double duration =
        runs.stream().mapToDouble(run -> time(run, run.size() - 1) - time(run, 0)).sum();
    if (runs.size() == 1 && runs.get(0).steps().isConstant()) {
      return new Extent(samples, 1, runs.get(0).steps().mean(), duration);
    }
    // An odd stride does not lock onto steps that alternate.
    long stride = (samples / MOST_STEPS + 1) | 1;
    DoubleStream.Builder steps = DoubleStream.builder();
    long count = 0;
    for (Samples run : runs) {
      for (int from = 0; from + 1 < run.size(); from += run.blockSize()) {
        double[] times = run.read(from, Math.min(run.size(), from + run.blockSize() + 1)).times();
        for (int k = 1; k < times.length; k++) {
          if (count++ % stride == 0) {
            steps.add(times[k] - times[k - 1]);
          }
        }
      }
    }
    double[] sorted = steps.build().sorted().toArray();
    return new Extent(
        samples,
        runs.size(),
        sorted.length == 0 ? 0 : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2,
        duration);
  }

  private static double time(Samples run, int sample) {
    return run.read(sample, sample + 1).times()[0];
  }

  @Override
  public String toString() {
    return Words.count(samples, "sample")
        + (trajectories > 1 ? " in " + trajectories + " trajectories" : "")
        + ", step "
        + Words.number(step, 6)
        + " s, duration "
        + Words.number(duration, 6)
        + " s";
  }
}
