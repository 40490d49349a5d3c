package org.phdmd.core.io;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Words;

/**
 * Follows a file's samples: refuses time that does not advance, and refuses gaps or cuts the
 * trajectory at them.
 */
final class Gaps {
  private final boolean split;
  private final List<Integer> starts = new ArrayList<>();
  private final List<Integer> ends = new ArrayList<>();
  private boolean open;
  private double last = Double.NEGATIVE_INFINITY;
  private long dropped;

  Gaps(DataLayout layout) {
    split = layout.splitAtGaps;
  }

  void missing(String problem) {
    if (!split) {
      throw new InvalidInputException(
          problem
              + ". Mend the file, or give --split-at-gaps (in a study, split-at-gaps: true) to drop"
              + " such samples and start a new trajectory after them");
    }
    open = false;
    dropped++;
  }

  /**
   * A whole sample, which is stored at {@code index} and stands at the given line or sample of the
   * file.
   */
  void sample(double time, int index, String noun, long place) {
    if (!(time > last)) {
      throw new InvalidInputException(
          noun
              + " "
              + place
              + ": time "
              + (time == last
                  ? "stands still at "
                  : "runs backwards, from " + Words.number(last, 15) + " to ")
              + Words.number(time, 15)
              + "; it must increase, and each trajectory needs a file of its own");
    }
    last = time;
    if (!open) {
      starts.add(index);
      ends.add(index);
      open = true;
    }
    ends.set(ends.size() - 1, index + 1);
  }

  List<Samples> cut(Samples all, List<String> notes) {
    return cut(all::slice, notes);
  }

  /** The runs of two or more samples. */
  List<Samples> cut(BiFunction<Integer, Integer, Samples> slice, List<String> notes) {
    List<Samples> runs =
        IntStream.range(0, starts.size())
            .filter(k -> ends.get(k) - starts.get(k) > 1)
            .mapToObj(k -> slice.apply(starts.get(k), ends.get(k)))
            .toList();
    if (runs.isEmpty()) {
      throw new InvalidInputException("at least two whole samples in a row are needed");
    }
    if (dropped > 0) {
      notes.add(
          "dropped "
              + Words.count(dropped + starts.size() - runs.size(), "sample")
              + " at gaps, which leaves "
              + Words.count(runs.size(), "run")
              + " of samples");
    }
    return runs;
  }
}
