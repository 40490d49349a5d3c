package org.phdmd.solvers.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;

/** The samples of a trajectory from {@code from} up to {@code to}. */
public record Stretch(Samples whole, int from, int to) {
  /** A step this many times as long as each of its neighbours is a gap. */
  private static final double GAP = 3.5;

  private static final int NEIGHBOURS = 3;

  /** The stretches between the gaps, across which the input is not known. */
  public static List<Stretch> between(List<Samples> trajectories) {
    List<Stretch> stretches = new ArrayList<>();
    for (Samples run : trajectories) {
      int start = 0;
      for (int from = 0;
          from < run.size() && run.steps().longest() > GAP * run.steps().shortest();
          from += run.blockSize()) {
        int low = Math.max(0, from - NEIGHBOURS - 1);
        double[] times =
            run.read(low, Math.min(run.size(), from + run.blockSize() + NEIGHBOURS)).times();
        for (int k = Math.max(1, from); k < Math.min(run.size(), from + run.blockSize()); k++) {
          if (isGap(times, k - low)) {
            stretches.add(new Stretch(run, start, k));
            start = k;
          }
        }
      }
      stretches.add(new Stretch(run, start, run.size()));
    }
    return stretches;
  }

  private static boolean isGap(double[] times, int end) {
    for (int k = Math.max(1, end - NEIGHBOURS);
        k < Math.min(times.length, end + NEIGHBOURS + 1);
        k++) {
      if (k != end && times[end] - times[end - 1] <= GAP * (times[k] - times[k - 1])) {
        return false;
      }
    }
    return times.length > 2;
  }

  public int size() {
    return to - from;
  }

  public Samples samples() {
    return size() == whole.size() ? whole : whole.slice(from, to);
  }

  /**
   * Evenly spaced pieces of about so many samples in all, each at most that part of them, and at
   * most so many.
   */
  public static List<Stretch> spread(List<Stretch> all, int budget, int parts, int most) {
    if (all.stream().mapToLong(Stretch::size).sum() <= budget && all.size() <= most) {
      return all;
    }
    List<Stretch> pieces = new ArrayList<>();
    for (Stretch stretch : all) {
      int count = (stretch.size() - 1) / (budget / parts) + 1;
      IntUnaryOperator edge = k -> stretch.from() + (int) ((long) stretch.size() * k / count);
      IntStream.range(0, count)
          .forEach(
              k ->
                  pieces.add(
                      new Stretch(stretch.whole(), edge.applyAsInt(k), edge.applyAsInt(k + 1))));
    }
    int kept =
        (int)
            Math.min(
                Math.min(pieces.size(), most),
                Math.round(
                    budget / pieces.stream().mapToInt(Stretch::size).average().orElseThrow()));
    return IntStream.range(0, kept)
        .mapToObj(k -> pieces.get((int) ((long) pieces.size() * k / kept)))
        .toList();
  }
}
