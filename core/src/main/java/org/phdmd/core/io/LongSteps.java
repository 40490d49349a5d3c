package org.phdmd.core.io;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the steps that are far above those around them. The neighbours decide, and not the whole
 * record, so that a logarithmic grid, an adaptive solver's steps or a change of rate are no gaps.
 */
final class LongSteps {
  /** How many steps on each side are neighbours. */
  private static final int REACH = 10;

  /**
   * A step is long above this multiple of its neighbours' upper quartile: from three lost samples
   * on.
   */
  private static final double FAR_ABOVE = 3.5;

  private static final int FEWEST_NEIGHBOURS = 3;
  private static final int WINDOW = 2 * REACH + 1;

  /**
   * A long step.
   *
   * @param index of the sample after it, among those kept
   * @param place of that sample in the file
   */
  record Gap(int index, long place, double step, double usual) {}

  private final double[] steps = new double[WINDOW];
  private final int[] indices = new int[WINDOW];
  private final long[] places = new long[WINDOW];
  private final List<Gap> gaps = new ArrayList<>();
  private int count;

  void add(double step, int index, long place) {
    steps[count % WINDOW] = step;
    indices[count % WINDOW] = index;
    places[count % WINDOW] = place;
    if (++count > REACH) {
      judge(count - 1 - REACH);
    }
  }

  /** Ends the adding. */
  List<Gap> finish() {
    IntStream.range(Math.max(0, count - REACH), count).forEach(this::judge);
    return gaps;
  }

  private void judge(int at) {
    int from = Math.max(0, at - REACH);
    int to = Math.min(count, at + REACH + 1);
    double step = steps[at % WINDOW];
    int shorter = 0;
    for (int k = from; k < to; k++) {
      shorter += FAR_ABOVE * steps[k % WINDOW] < step ? 1 : 0;
    }
    int neighbours = to - from - 1;
    // Where steps grow steadily, the last is far above most of the earlier ones, but not above the
    // one before it.
    boolean sudden =
        FAR_ABOVE
                * Math.min(
                    steps[Math.max(from, at - 1) % WINDOW],
                    steps[Math.min(to - 1, at + 1) % WINDOW])
            < step;
    if (neighbours >= FEWEST_NEIGHBOURS && 4 * shorter >= 3 * neighbours && sudden) {
      double usual =
          IntStream.range(from, to)
              .mapToDouble(k -> steps[k % WINDOW])
              .sorted()
              .toArray()[neighbours / 2];
      gaps.add(new Gap(indices[at % WINDOW], places[at % WINDOW], step, usual));
    }
  }
}
