package org.phdmd.solvers.internal.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Thresholds;

/** Finds the runs of one signal that jump away from their neighbours and back. */
final class Spikes {
  /** A run of outliers has at most this many samples. */
  static final int LONGEST_RUN = 200;

  /** Instruments write 9.9e37 for an overload. */
  private static final double OVERLOAD = 9e37;

  /** A run of more samples than this must be stuck at one value, or far outside the range. */
  private static final int SHORT_RUN = 3;

  /** At an end of the record, a jump must be this many times the steps beside it. */
  private static final double ABOVE_TRANSIENT = 100;

  /** A signal has come back if it is within this share of the jumps from where it left. */
  private static final double BACK = 0.3;

  /** Quantiles are estimated from this many samples. */
  private static final int PROBES = 257;

  /**
   * The upper quartile of a third difference of white noise, over the deviation of a first:
   * 1.15·√10.
   */
  private static final double THIRD_DIFFERENCE = 3.64;

  private static final int REACH = 3;

  private final double[] x;
  private final double range;
  private final double threshold;

  /** The samples from {@code from} up to {@code to}, and the lesser of their two jumps. */
  record Run(int from, int to, double height) {}

  /** Searches a signal, in which no jump below {@code least} counts. */
  Spikes(double[] x, double least) {
    this.x = x;
    range = quantile(k -> x[k], 0.9) - quantile(k -> x[k], 0.1);
    double resolution = Double.POSITIVE_INFINITY;
    int changes = 0;
    for (int k = 1; k < x.length; k++) {
      if (x[k] != x[k - 1]) {
        resolution = Math.min(resolution, Math.abs(x[k] - x[k - 1]));
        changes++;
      }
    }
    // A signal with few levels is smooth nearly everywhere, and its flicker is no spike.
    threshold =
        Math.max(
            Math.max(least, Thresholds.LEAST_JUMP * range),
            Thresholds.JUMP_TO_USUAL_STEP
                * Math.max(
                    Math.max(quantile(k -> Math.abs(jump(k)), 0.75), noise()),
                    changes > 4 * REACH ? resolution / 2 : 0));
  }

  private double quantile(IntToDoubleFunction value, double level) {
    int count = Math.min(PROBES, x.length);
    // The stride is uneven, so that it does not lock onto a period.
    double[] sorted =
        Vectors.of(
            count,
            k ->
                value.applyAsDouble(
                    (int) ((k + (count < x.length ? k * 0.618 % 1 : 0)) * x.length / count)));
    Arrays.sort(sorted);
    return sorted[(int) (level * (count - 1))];
  }

  /**
   * The deviation of a step under white noise, from third differences. Where the signal curves, the
   * jumps alone would show too little of it.
   */
  private double noise() {
    return quantile(k -> k < 3 ? 0 : Math.abs(x[k] - 3 * x[k - 1] + 3 * x[k - 2] - x[k - 3]), 0.75)
        / THIRD_DIFFERENCE;
  }

  /** The step to sample k, less the median of those around it. */
  private double jump(int k) {
    return k < 1 || k >= x.length ? 0 : step(k) - slope(k);
  }

  private double slope(int k) {
    int low = Math.max(1, Math.min(k - REACH, x.length - 2 * REACH - 1));
    double[] steps =
        Vectors.of(Math.min(2 * REACH + 1, x.length - low), j -> x[low + j] - x[low + j - 1]);
    Arrays.sort(steps);
    return steps[steps.length / 2];
  }

  boolean jumpsAt(int k) {
    if (k < 1 || k >= x.length) {
      return false;
    }
    double step = x[k] - x[k - 1];
    // These two differences clear most samples, and cost far less than a median.
    return (k < 2
            || k + 1 == x.length
            || Math.max(Math.abs(step - x[k - 1] + x[k - 2]), Math.abs(step - x[k + 1] + x[k]))
                > threshold / 2)
        && Math.abs(jump(k)) > threshold;
  }

  boolean isBrief(Run run) {
    return run.to - run.from <= SHORT_RUN;
  }

  /** Whether a run is long, and keeps one value. */
  boolean isStuck(Run run) {
    return !isBrief(run) && IntStream.range(run.from, run.to).allMatch(k -> x[k] == x[run.from]);
  }

  boolean isOutside(Run run) {
    return run.height > Thresholds.OUTSIDE_THE_RANGE * range;
  }

  boolean isGross(Run run) {
    return isOverload(run.from) || (range > 0 && run.height > Thresholds.GROSS_JUMP * range);
  }

  boolean isOverload(int k) {
    return Math.abs(x[k]) >= OVERLOAD && Math.abs(x[k]) <= 2 * OVERLOAD;
  }

  List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    int k = 0;
    while (k < x.length) {
      Optional<Run> run =
          isOverload(k)
              ? Optional.of(new Run(k, k + 1, OVERLOAD))
              : jumpsAt(k) && !isOverload(k - 1) ? from(k) : Optional.empty();
      run.ifPresent(runs::add);
      k =
          run.isEmpty() || run.get().to <= k
              ? k + 1
              : run.get().to + (run.get().to < x.length && !isOverload(run.get().to) ? 1 : 0);
    }
    return runs;
  }

  private Optional<Run> from(int start) {
    double out = Math.abs(jump(start));
    boolean stuck = true;
    for (int end = start + 1; end < Math.min(x.length, start + LONGEST_RUN + 1); end++) {
      if (jumpsAt(end)) {
        Run run = new Run(start, end, Math.min(out, Math.abs(jump(end))));
        boolean brief = isBrief(run);
        boolean back =
            Math.abs(x[end] - x[start - 1] - (brief ? slope(start) * (end - start + 1) : 0))
                < BACK * run.height;
        if ((back && ((brief && isExcursion(run)) || isOutside(run)))
            || (stuck && !brief && x[start - 1] != x[Math.max(0, start - 2)])) {
          return Optional.of(run).filter(this::standsOut);
        }
      }
      stuck &= x[end] == x[start];
    }
    // At an end of the record there is one jump only, and a fast transient may look like it.
    Run run = start <= SHORT_RUN ? new Run(0, start, out) : new Run(start, x.length, out);
    boolean isolated =
        IntStream.rangeClosed(1, REACH)
            .mapToDouble(j -> Math.abs(step(run.from == 0 ? run.to + j : run.from - j)))
            .allMatch(beside -> run.height > ABOVE_TRANSIENT * beside);
    return isBrief(run) && isGross(run) && isolated ? Optional.of(run) : Optional.empty();
  }

  /** The step to sample k; 0 outside the record. */
  private double step(int k) {
    return k < 1 || k >= x.length ? 0 : x[k] - x[k - 1];
  }

  /**
   * Whether the steps into the run and out of it go opposite ways, each against the step beside it.
   * A bend does not, and in the first samples it may be a transient.
   */
  private boolean isExcursion(Run run) {
    double into = step(run.from) - (run.from > 1 ? step(run.from - 1) : slope(run.from));
    double out = step(run.to) - (run.to + 1 < x.length ? step(run.to + 1) : slope(run.to));
    return into * out < 0
        && Math.min(Math.abs(into), Math.abs(out)) > (1 - BACK) * run.height
        && run.from >= SHORT_RUN;
  }

  /** Whether a run is far above the third largest jump nearby. Two may be another spike's. */
  private boolean standsOut(Run run) {
    double[] nearby =
        Vectors.of(
            4 * REACH,
            j -> Math.abs(jump(j < 2 * REACH ? run.from - 1 - j : run.to + 1 + j - 2 * REACH)));
    Arrays.sort(nearby);
    return run.height > Thresholds.JUMP_TO_NEIGHBOURS * nearby[nearby.length - 3];
  }
}
