package org.phdmd.solvers.internal.ports;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Fourier;

/**
 * An output that repeats itself, and so is a series of sines. Whatever a nonlinear system adds to
 * it repeats too. Further states can match those sines one by one, which lowers the error without
 * end, also on later samples, and says nothing of the system.
 *
 * @param period in seconds
 * @param noise how far the periods differ, relative to the output's deviation
 * @param powers each sine's share of the variance, ascending
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Repetition(double period, double noise, double[] powers) {
  private static final int MOST_SAMPLES = 1 << 16;

  /**
   * Empty unless there is one record with one output, which repeats at least twice to within a
   * large error.
   */
  static Optional<Repetition> of(PortRecords records) {
    Samples run = Best.longest(records.runs);
    if (records.outputs.size() > 1
        || 2L * run.size() < records.count
        || run.size() > MOST_SAMPLES
        || !(run.steps().longest() < 2 * run.steps().shortest())) {
      return Optional.empty();
    }
    SignalSummary summary = records.outputs.get(0);
    double[] values =
        Vectors.map(
            run.read(0, run.size()).outputs().row(0),
            value -> (value - summary.mean()) / summary.deviation());
    double[] products = Fourier.lagProducts(values);
    double[] differences = new double[values.length / 2];
    double squares = 2 * products[0];
    for (int lag = 1; lag < differences.length; lag++) {
      squares -= Math.pow(values[lag - 1], 2) + Math.pow(values[values.length - lag], 2);
      differences[lag] =
          Math.sqrt(Math.max(0, squares - 2 * products[lag]) / (2.0 * (values.length - lag)));
    }
    // The signal must first have left its own values behind.
    return IntStream.range(1, differences.length)
        .dropWhile(lag -> differences[lag] < 1)
        .dropWhile(lag -> differences[lag] > Thresholds.LARGE_ERROR)
        .takeWhile(lag -> differences[lag] < 1)
        .boxed()
        .min(Comparator.comparingDouble(lag -> differences[lag]))
        .map(lag -> new Repetition(lag * records.step, differences[lag], powers(values, lag)));
  }

  /** Those of the last period, which is resampled so that it fills the transform. */
  private static double[] powers(double[] values, int period) {
    int size = Integer.highestOneBit(period);
    double[] all =
        Fourier.powers(
            Vectors.of(
                size,
                k -> {
                  double at = values.length - 1 - period + (double) k * period / size;
                  return values[(int) at]
                      + (at - (int) at) * (values[(int) at + 1] - values[(int) at]);
                }));
    return IntStream.range(1, size / 2).mapToDouble(k -> 2 * all[k] / size).sorted().toArray();
  }

  /**
   * Whether a model leaves an error that repeats too, and has unknowns enough to match the sines
   * above it whatever they are.
   */
  boolean isMatchedByChance(PortEstimate model) {
    double left = model.error() * model.error();
    int below = 0;
    for (; below < powers.length && powers[below] <= left; below++) {
      left -= powers[below];
    }
    return model.error() > noise / Thresholds.HALVED
        && powers.length - below < PortProblem.VALUES_PER_UNKNOWN * model.order();
  }
}
