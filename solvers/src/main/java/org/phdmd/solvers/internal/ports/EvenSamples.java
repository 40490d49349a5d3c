package org.phdmd.solvers.internal.ports;

import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;

/** The signals of a record on an even grid, which is accurate enough for a start. */
final class EvenSamples {
  /** At most this many samples of one record are kept. */
  private static final int MOST = 20_000;

  private EvenSamples() {}

  /**
   * The inputs and then the outputs, as means over so many steps. An empty bin repeats the last.
   */
  static Matrix of(Samples run, double step, int rate) {
    boolean even = run.steps().matches(step);
    int count =
        (int)
            Math.min(
                MOST,
                (even ? run.size() : run.steps().mean() * (run.size() - 1) / step + 1) / rate);
    int height = run.inputCount() + run.disturbanceCount() + run.outputCount() + run.sensorCount();
    double origin = run.read(0, 1).times()[0];
    return Matrix.build(
        height,
        count,
        sums -> {
          int[] members = new int[count];
          int sample = 0;
          for (Trajectory block : (even ? run.slice(0, count * rate) : run).blocks()) {
            Matrix values = Matrix.above(PortRecords.driving(block), PortRecords.seen(block));
            double[] times = block.times();
            for (int k = 0; k < times.length; k++, sample++) {
              long bin = (even ? sample : Math.round((times[k] - origin) / step)) / rate;
              for (int i = 0; i < height && bin < count; i++) {
                sums[(int) bin * height + i] += values.get(i, k);
                members[(int) bin] += i == 0 ? 1 : 0;
              }
            }
          }
          for (int at = 0; at < sums.length; at++) {
            sums[at] =
                members[at / height] == 0 ? sums[at - height] : sums[at] / members[at / height];
          }
        });
  }
}
