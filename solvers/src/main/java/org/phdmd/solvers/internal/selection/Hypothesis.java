package org.phdmd.solvers.internal.selection;

import java.util.function.IntUnaryOperator;
import org.phdmd.core.data.Samples;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * One way in which records may have come about.
 *
 * @param atRest whether each record begins with all states zero
 */
public record Hypothesis(Sampling sampling, double delay, boolean offsets, boolean atRest) {
  /** A smooth input is interpolated from so many samples on each side. */
  private static final int SMOOTH_MARGIN = 6;

  public Hypothesis withSampling(Sampling other) {
    return new Hypothesis(other, delay, offsets, atRest);
  }

  public Hypothesis withDelay(double seconds) {
    return new Hypothesis(sampling, seconds, offsets, atRest);
  }

  public Hypothesis withOffsets(boolean fitted) {
    return new Hypothesis(sampling, delay, fitted, atRest);
  }

  public Hypothesis startingAtRest(boolean rest) {
    return new Hypothesis(sampling, delay, offsets, rest);
  }

  /** The sampling, offsets and delay, as an experiment has them. */
  public Conditions conditions() {
    return Conditions.open().withSampling(sampling).withOffsets(offsets).withDelay(delay);
  }

  /** The first samples of a record, which depend on inputs before it. */
  private int skipped(Samples run) {
    return Math.min(
        run.size(), DelayedInputs.unknownSamples(run, delay) + (atRest ? 0 : margin(run)));
  }

  /** Up to where the samples count, since the last may depend on inputs after the record. */
  private int end(Samples run) {
    return Math.max(skipped(run), run.size() - margin(run));
  }

  private int margin(Samples run) {
    return sampling == Sampling.CONTINUOUS ? Math.min(SMOOTH_MARGIN, run.size() / 8) : 0;
  }

  /**
   * The samples of a record that count, among so many from {@code first} on, as places among those.
   */
  public Segment counted(Samples run, int first, int count) {
    IntUnaryOperator place = sample -> Math.max(0, Math.min(count, sample - first));
    return new Segment(run, place.applyAsInt(skipped(run)), place.applyAsInt(end(run)));
  }
}
