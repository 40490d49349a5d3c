package org.phdmd.core.simulation;

import java.util.Arrays;
import org.phdmd.core.NotApi;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Sampling;

/**
 * Samples whose inputs are those of so many seconds earlier. Before the record, the input is taken
 * to have had its first value.
 */
@NotApi
public record DelayedInputs(Samples samples, double delay, Sampling sampling)
    implements SampleView {
  /** The samples themselves if there is no delay. */
  public static Samples of(Samples samples, double delay, Sampling sampling) {
    return delay == 0 || samples.size() < 2 ? samples : new DelayedInputs(samples, delay, sampling);
  }

  /** How many samples at the start depend on inputs before the record. */
  public static int unknownSamples(Samples samples, double delay) {
    if (delay == 0 || samples.size() < 2) {
      return 0;
    }
    Steps steps = samples.steps();
    if (steps.isEven()) {
      return (int)
          Math.min(samples.size(), Math.ceil(delay / steps.mean() - Interpolation.AT_SAMPLE));
    }
    double[] times =
        samples.read(0, (int) Math.min(samples.size(), delay / steps.shortest() + 1)).times();
    return (int) Arrays.stream(times).filter(time -> time - times[0] < delay).count();
  }

  /**
   * The share of a step after which a delayed input that is held takes its next value; 1 if that is
   * at the next sample.
   */
  public static double switchingShare(double delay, double step) {
    return delay == 0
        ? 1
        : Math.min(1, delay / step - Math.ceil(delay / step - Interpolation.AT_SAMPLE) + 1);
  }

  /**
   * Samples from {@code first} on, with the times that count for them: those of an even clock, if
   * they only jitter about one.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record History(int first, Trajectory block, double[] clock) {}

  /** All that the inputs at the samples from {@code from} up to {@code to} depend on. */
  History history(int from, int to) {
    int points = Interpolation.points(sampling, steps().isEven());
    for (double back = delay / steps().mean() + points + 1; ; back *= 2) {
      int first = (int) Math.max(0, from - back);
      Trajectory block = samples.read(first, Math.min(size(), to + points));
      double[] clock =
          steps().isEven()
              ? Vectors.of(block.size(), k -> (first + k) * steps().mean())
              : block.times();
      if (first == 0 || clock[Math.min(points, clock.length - 1)] <= clock[from - first] - delay) {
        return new History(first, block, clock);
      }
    }
  }

  /** The inputs that act at ascending times of the history's clock. */
  Matrix acting(History history, double[] times) {
    return new Interpolation(
            history.clock, history.block.inputs(), Interpolation.points(sampling, steps().isEven()))
        .at(Vectors.map(times, time -> time - delay));
  }

  @Override
  public Trajectory read(int from, int to) {
    History history = history(from, to);
    return history
        .block
        .read(from - history.first, to - history.first)
        .withInputs(
            acting(
                history,
                Arrays.copyOfRange(history.clock, from - history.first, to - history.first)));
  }
}
