package org.phdmd.solvers.internal.statistics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;

/** The samples of a trajectory from {@code from} up to {@code to}. */
public record Segment(Samples whole, int from, int to) {
  /** A step is a gap in the record if it is this many times as long as each of its neighbours. */
  private static final double GAP = 3.5;

  private static final int NEIGHBOURS = 3;

  /** The segments between the gaps, across which the input is not known. */
  public static List<Segment> between(List<Samples> trajectories) {
    List<Segment> segments = new ArrayList<>();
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
            segments.add(new Segment(run, start, k));
            start = k;
          }
        }
      }
      segments.add(new Segment(run, start, run.size()));
    }
    return segments;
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
   * At most {@code most} evenly spaced pieces, with about {@code budget} samples in all. No piece
   * has more than one of so many parts of the budget.
   */
  public static List<Segment> spread(List<Segment> all, int budget, int parts, int most) {
    if (all.stream().mapToLong(Segment::size).sum() <= budget && all.size() <= most) {
      return all;
    }
    List<Segment> pieces = new ArrayList<>();
    for (Segment segment : all) {
      int count = (segment.size() - 1) / (budget / parts) + 1;
      IntUnaryOperator edge = k -> segment.from() + (int) ((long) segment.size() * k / count);
      IntStream.range(0, count)
          .forEach(
              k ->
                  pieces.add(
                      new Segment(segment.whole(), edge.applyAsInt(k), edge.applyAsInt(k + 1))));
    }
    int kept =
        (int)
            Math.min(
                Math.min(pieces.size(), most),
                Math.round(
                    budget / pieces.stream().mapToInt(Segment::size).average().orElseThrow()));
    return IntStream.range(0, kept)
        .mapToObj(k -> pieces.get((int) ((long) pieces.size() * k / kept)))
        .toList();
  }
}
