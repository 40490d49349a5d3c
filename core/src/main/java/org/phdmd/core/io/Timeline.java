package org.phdmd.core.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.text.Words;

/**
 * Follows a file's samples and cuts them into trajectories. It drops repeated samples, cuts at a
 * simulator's events, and names gaps or cuts at them.
 */
final class Timeline {
  /** Two times are one instant if they are this close, relative to the step before them. */
  private static final double SAME_INSTANT = 1e-9;

  /**
   * A clock is too coarse, and shows no events, if the states change at one instant in this share
   * of the samples.
   */
  private static final double MOST_STATE_JUMPS = 0.05;

  /**
   * Or if the cuts leave this share of the samples without a neighbour, or without states, make as
   * many runs.
   */
  private static final double MOST_ALONE = 0.25;

  private static final int LISTED = 5;
  private static final Setting SPLIT = Setting.of("split-at-gaps", true);

  /** How a sample differs from the one before it. */
  enum Change {
    NONE,
    PORTS,
    STATES;

    /** Between two rows of the time, the states and the other signals. */
    static Change between(double[] before, double[] after, int states) {
      int first =
          IntStream.range(1, after.length).filter(k -> before[k] != after[k]).findFirst().orElse(0);
      return first == 0 ? NONE : first <= states ? STATES : PORTS;
    }
  }

  private final boolean split;
  private final boolean hasStates;
  private final String noun;
  private final NavigableSet<Integer> starts = new TreeSet<>(Set.of(0));
  private final SamplePlaces places;
  private final LongSteps longSteps = new LongSteps();
  private final Places repeats = new Places();
  private final Places events = new Places();
  private final Places restarts = new Places();
  private int size;
  private int stateJumps;
  private long dropped;
  private boolean broken;
  private boolean mayRestart;
  private double last;
  private double lastStep;
  private double firstEvent;

  /** The first few of some places in the file. */
  private final class Places {
    final List<Long> first = new ArrayList<>();
    int count;

    void add(long place) {
      if (++count <= LISTED) {
        first.add(place);
      }
    }

    @Override
    public String toString() {
      return noun
          + (count > 1 ? "s " : " ")
          + first.stream().map(String::valueOf).collect(Collectors.joining(", "))
          + (count > LISTED ? " and " + (count - LISTED) + " more" : "");
    }
  }

  /** The noun is what messages call a place, such as "line". */
  Timeline(DataLayout layout, boolean hasStates, String noun) {
    split = layout.splitAtGaps;
    this.hasStates = hasStates;
    this.noun = noun;
    places = new SamplePlaces(noun);
  }

  /** A sample that lacks a value. */
  void missing(String problem) {
    Require.coded(
        split,
        "missing-value",
        problem + ". Correct the file, or give ",
        SPLIT,
        " to drop such samples and start a new trajectory after them");
    broken = true;
    dropped++;
  }

  /**
   * The header stands in the file again.
   *
   * @param timed whether the next sample has a time of its own, which shows if it goes on from the
   *     last
   */
  void restart(long place, boolean timed) {
    mayRestart = true;
    if (!timed) {
      starts.add(size);
      restarts.add(place);
    }
  }

  /** A whole sample. Returns whether it is to be kept. */
  boolean sample(double time, long place, Supplier<Change> change) {
    double step = time - last;
    boolean sameInstant =
        size > 0 && Math.abs(step) <= Math.max(2 * Math.ulp(time), SAME_INSTANT * lastStep);
    if (sameInstant && !broken) {
      Change kind = change.get();
      if (kind == Change.NONE) {
        repeats.add(place);
        return false;
      }
      firstEvent = events.count == 0 ? time : firstEvent;
      stateJumps += kind == Change.STATES ? 1 : 0;
      events.add(place);
      broken = true;
    } else if (size > 0 && step < 0 && !sameInstant) {
      Require.coded(
          split || mayRestart,
          "time-order",
          noun
              + " "
              + place
              + ": time runs backwards, from "
              + Words.number(last, 15)
              + " to "
              + Words.number(time, 15)
              + "; it must increase. If a new trajectory starts here, or the clock was set back,"
              + " give ",
          SPLIT);
      restarts.add(place);
      broken = true;
    }
    if (broken) {
      starts.add(size);
    } else if (size > 0) {
      longSteps.add(step, size, place);
      lastStep = step;
    }
    broken = false;
    mayRestart = false;
    last = time;
    places.add(size++, place);
    return true;
  }

  /** The runs of two or more samples, as slices of those that were kept. */
  List<Samples> cut(BiFunction<Integer, Integer, Samples> slice, Collection<Diagnostic> notes) {
    noteGaps(notes);
    starts.add(size);
    List<Integer> edges = List.copyOf(starts);
    int[] kept =
        IntStream.range(1, edges.size()).filter(k -> edges.get(k) - edges.get(k - 1) > 1).toArray();
    int alone = edges.size() - 1 - kept.length;
    if (events.count > 0
        && (stateJumps > Math.max(2, MOST_STATE_JUMPS * size)
            || Math.min(events.count, hasStates ? alone : Math.max(alone, events.count - 2))
                > MOST_ALONE * size)) {
      throw new InvalidInputException(
          Diagnostic.of(
              "coarse-clock",
              noun
                  + " "
                  + events.first.get(0)
                  + ": time stands still at "
                  + Words.number(firstEvent, 15)
                  + " while the signals change, and does so in "
                  + events.count
                  + " of "
                  + size
                  + " samples. The clock seems too coarse; write the times with more digits, or"
                  + " give ",
              Setting.of("step")));
    }
    Require.that(
        kept.length > 0,
        "at least two whole samples in a row are needed, with a time that increases");
    if (repeats.count > 0) {
      notes.add(
          Diagnostic.remark(
              "repeated-sample",
              "dropped " + Words.count(repeats.count, "repeated sample") + ", at " + repeats));
    }
    if (events.count > 0) {
      notes.add(
          Diagnostic.remark(
              "jump", "the signals jump at one instant, so a new trajectory starts at " + events));
    }
    if (restarts.count > 0) {
      notes.add(
          Diagnostic.remark(
              "restart", "the time restarts, so a new trajectory begins at " + restarts));
    }
    if (dropped + alone > 0) {
      notes.add(
          Diagnostic.remark(
              "dropped-samples",
              "dropped "
                  + Words.count(dropped + alone, "sample")
                  + (dropped > 0 ? " at gaps" : " without a neighbour")
                  + ", which leaves "
                  + Words.count(kept.length, "run")
                  + " of samples"));
    }
    return Arrays.stream(kept)
        .mapToObj(k -> places.locate(slice.apply(edges.get(k - 1), edges.get(k)), edges.get(k - 1)))
        .toList();
  }

  private void noteGaps(Collection<Diagnostic> notes) {
    List<LongSteps.Gap> gaps = longSteps.finish();
    if (gaps.isEmpty()) {
      return;
    }
    Places others = new Places();
    gaps.stream().skip(1).forEach(gap -> others.add(gap.place()));
    LongSteps.Gap first = gaps.get(0);
    Diagnostic gap =
        Diagnostic.of(
                "gap",
                noun
                    + " "
                    + first.place()
                    + ": a gap of "
                    + Words.number(first.step(), 6)
                    + " s among steps of "
                    + Words.number(first.usual())
                    + " s"
                    + (others.count > 0 ? ", and more at " + others : ""))
            .withFigure("seconds", first.step());
    notes.add(
        split
            ? gap.followedBy("; a new trajectory starts there")
            : gap.followedBy(
                ". If samples were lost or the clock was changed, give ",
                SPLIT,
                " to start a new trajectory there"));
    if (split) {
      gaps.forEach(each -> starts.add(each.index()));
    }
  }
}
