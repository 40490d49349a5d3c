package org.phdmd.solvers.internal.statistics;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.Dataset;

/**
 * Finds the band of frequencies that records cover: that in which their inputs have their power.
 */
public final class InputBand {
  /** The band leaves out this share of an input's power at each end. */
  private static final double TAIL = 0.005;

  /** The spectrum is taken of at most so many samples, from a few parts of the records. */
  private static final int MOST_SAMPLES = 1 << 16;

  private static final int PARTS = 4;
  private static final int MOST_SEGMENTS = 16;

  /** Steps that differ by more than this factor have no spectrum to speak of. */
  private static final double UNEVEN = 1.5;

  /** This share of a segment is faded in and out, so that its ends add no power. */
  private static final double TAPER = 0.05;

  private InputBand() {}

  /**
   * From 1/T, for the duration T of the longest record, to the Nyquist frequency, or the part of
   * that which all inputs excite. A step or a free motion covers all of it.
   */
  public static FrequencyBand of(Dataset data) {
    List<Segment> all =
        Segment.between(data.trajectories()).stream().filter(run -> run.size() > 1).toList();
    List<Samples> runs = all.stream().map(Segment::samples).toList();
    double lowest =
        1
            / runs.stream()
                .mapToDouble(run -> run.steps().mean() * (run.size() - 1))
                .max()
                .orElseThrow();
    double nyquist =
        Math.PI / runs.stream().mapToDouble(run -> run.steps().shortest()).min().orElseThrow();
    if (runs.stream().anyMatch(run -> run.steps().longest() > UNEVEN * run.steps().shortest())) {
      return new FrequencyBand(lowest, nyquist);
    }
    List<Trajectory> parts =
        Segment.spread(all, MOST_SAMPLES, PARTS, MOST_SEGMENTS).stream()
            .map(part -> part.samples().withoutStates().read(0, part.size()))
            .toList();
    double from = lowest;
    double to = nyquist;
    for (int input = 0; input < data.inputCount(); input++) {
      NavigableMap<Double, Double> power = new TreeMap<>();
      for (Trajectory part : parts) {
        addSpectrum(part.inputs().row(input), part.steps().mean(), power);
      }
      // An input that is constant was switched on, or does nothing.
      if (!power.isEmpty()) {
        from = Math.max(from, edge(power));
        to = Math.min(to, edge(power.descendingMap()));
      }
    }
    // Inputs in bands of their own cover what lies between those, at best.
    return new FrequencyBand(
        Math.min(from, to), Math.max(Math.max(from, to), Math.min(from, to) + lowest));
  }

  /** The first frequency in the map's order at which the power so far exceeds the tail. */
  private static double edge(NavigableMap<Double, Double> power) {
    double left = TAIL * power.values().stream().mapToDouble(own -> own).sum();
    for (Map.Entry<Double, Double> line : power.entrySet()) {
      left -= line.getValue();
      if (left < 0) {
        return line.getKey();
      }
    }
    return power.lastKey();
  }

  private static void addSpectrum(double[] values, double step, Map<Double, Double> power) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    if (range.getMax() > range.getMin()) {
      double[] faded = new double[values.length];
      double size = Math.max(range.getMax(), -range.getMin());
      for (int k = 0; k < values.length; k++) {
        double fade =
            Math.min(1, (Math.min(k, values.length - 1 - k) + 1) / (TAPER * values.length));
        faded[k] = fade * (values[k] - range.getAverage()) / size;
      }
      double[] lines = Fourier.powers(faded);
      for (int k = 1; k <= lines.length / 2; k++) {
        power.merge(2 * Math.PI * k / (lines.length * step), lines[k], Double::sum);
      }
    }
  }
}
