package org.phdmd.solvers.internal.statistics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.matrix.Matrix;

/**
 * Filters all signals of a record alike, so that only a band of frequencies counts in a fit. A
 * linear system relates the filtered signals as it does the measured ones.
 */
public final class BandFilter {
  /** The dampings of the two sections of a Butterworth filter of order 4. */
  private static final List<Double> DAMPINGS =
      List.of(Math.cos(Math.PI / 8), Math.sin(Math.PI / 8));

  /** The samples are dropped until the filter's own motion has decayed by so many factors e. */
  private static final double SETTLING = 8;

  /** Steps count as even within this share. */
  private static final double EVEN = 0.05;

  private BandFilter() {}

  /**
   * The filtered records, in memory, each from where the filter has settled.
   *
   * @throws InvalidInputException if the steps are uneven, or the records are too short or too
   *     coarse for the band
   */
  public static List<Samples> apply(List<Samples> records, FrequencyBand band) {
    List<Samples> filtered = new ArrayList<>();
    for (Segment segment : Segment.between(records)) {
      Samples run = segment.samples();
      double step = run.steps().mean();
      boolean cutsHigh = band.to() * step < Math.PI;
      if (run.size() < 2 || (!cutsHigh && band.from() == 0)) {
        filtered.add(run);
        continue;
      }
      Require.coded(
          run.steps().longest() - run.steps().shortest() <= 2 * EVEN * step,
          "band",
          Setting.of("band"),
          " filters the samples, which needs even steps");
      Require.coded(
          band.from() * step < Math.PI,
          "band",
          Setting.of("band"),
          " begins above the Nyquist frequency of the samples, "
              + FrequencyUnit.HERTZ.spell(Math.PI / step));
      double lowest = band.from() > 0 ? band.from() : band.to();
      double skipped =
          Math.ceil(SETTLING / (DAMPINGS.get(1) * Math.sin(Math.min(1, lowest * step))));
      if (2 * skipped < run.size()) {
        Memory.requireMatrix(
            3 * (run.stateCount() + run.inputCount() + run.outputCount()),
            run.size(),
            "the filtered samples");
        filtered.add(
            filter(run.read(0, run.size()), signals -> filter(signals, band, step))
                .read((int) skipped, run.size()));
      }
    }
    Require.coded(
        !filtered.isEmpty(),
        "band",
        "the records are too short for ",
        Setting.of("band"),
        ": they need seven periods of its lower end, or of its upper one if it begins at 0");
    return filtered;
  }

  private static Trajectory filter(Trajectory run, UnaryOperator<Matrix> filter) {
    Trajectory plain =
        Trajectory.of(
                run.times(),
                filter.apply(run.states()),
                filter.apply(run.inputs()),
                filter.apply(run.outputs()))
            .withDisturbances(filter.apply(run.disturbances()))
            .withSensors(filter.apply(run.sensors()));
    return run.derivatives().map(filter).map(plain::withDerivatives).orElse(plain);
  }

  private static Matrix filter(Matrix signals, FrequencyBand band, double step) {
    double[][] rows =
        IntStream.range(0, signals.rows()).mapToObj(signals::row).toArray(double[][]::new);
    for (double[] row : rows) {
      for (double damping : DAMPINGS) {
        if (band.to() * step < Math.PI) {
          section(row, band.to() * step, damping, false);
        }
        if (band.from() > 0) {
          section(row, band.from() * step, damping, true);
        }
      }
    }
    return Matrix.of(rows.length, signals.columns(), (i, k) -> rows[i][k]);
  }

  /**
   * A low pass or a high pass of order 2 by the trapezoidal rule, in place. It begins at rest at
   * the first value.
   */
  private static void section(double[] values, double angle, double damping, boolean high) {
    double gain = Math.tan(angle / 2);
    double first = 0;
    double second = values[0];
    for (int k = 0; k < values.length; k++) {
      double top =
          (values[k] - (2 * damping + gain) * first - second) / (1 + gain * (2 * damping + gain));
      double middle = gain * top + first;
      double bottom = gain * middle + second;
      first = gain * top + middle;
      second = gain * middle + bottom;
      values[k] = high ? top : bottom;
    }
  }
}
