package org.phdmd.solvers.internal.noise;

import java.util.List;
import java.util.function.Function;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * Evenly sampled records whose signals are to be predicted.
 *
 * @param runs the samples that count, each within its whole record
 * @param signals those of a block, with a row for each
 * @param sizes by which the signals are divided
 * @param count the number of samples by which likelihoods are compared. It is the same for
 *     hypotheses that leave out a few samples at the ends
 * @param floor the least prediction error of a signal, which bounds its weight. A column that is a
 *     copy of another would have none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Observed(
    List<Segment> runs,
    Function<Trajectory, Matrix> signals,
    double[] sizes,
    long count,
    double floor) {

  /** Steps count as even if the longest is at most this many times the shortest. */
  private static final double JITTER = 1.25;

  /** Whether one filter in discrete time can serve all these records. */
  public static boolean areEven(List<? extends Samples> records) {
    return records.stream().mapToDouble(run -> run.steps().longest()).max().orElseThrow()
        <= JITTER * records.stream().mapToDouble(run -> run.steps().shortest()).min().orElseThrow();
  }

  public Observed withFloor(double least) {
    return new Observed(runs, signals, sizes, count, least);
  }

  /** The seconds between samples. */
  public double step() {
    return Best.longest(runs.stream().map(Segment::whole).toList()).steps().mean();
  }

  int longest() {
    return runs.stream().mapToInt(Segment::size).max().orElseThrow();
  }

  int inputs() {
    return runs.get(0).whole().inputCount();
  }

  /** The signals of a block over their sizes. */
  Matrix scaled(Trajectory block) {
    return signals.apply(block).scaleRows(Vectors.reciprocals(sizes));
  }
}
