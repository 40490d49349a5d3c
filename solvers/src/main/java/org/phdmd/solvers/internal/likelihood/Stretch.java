package org.phdmd.solvers.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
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
}
