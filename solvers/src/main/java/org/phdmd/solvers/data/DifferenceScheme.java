package org.phdmd.solvers.data;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Decline;

/**
 * Turns runs of samples into columns (x̂, û, ẋ, ŷ). Every scheme multiplies the samples by a matrix
 * from the right, so a linear law between the four survives. Only full windows are used, and none
 * spans two trajectories.
 *
 * @param window the samples that one column is made of, before smoothing
 */
record DifferenceScheme(Kind kind, int window, int smoothing) {
  /** Discrete time, without smoothing. */
  static final DifferenceScheme SHIFT = new DifferenceScheme(Kind.SHIFT, 2, 1);

  /** The power in the test function (1 − z²)⁸. */
  private static final int POWER = 8;

  private static final int LONG_COLUMN = 32;

  /** SHIFT is discrete time: xₖ₊₁ stands in the place of ẋ. */
  enum Kind {
    MIDPOINT,
    WEAK,
    GIVEN,
    SHIFT
  }

  /** A block of columns. */
  record Block(Matrix states, Matrix inputs, Matrix derivatives, Matrix outputs) {
    Block plus(Block other) {
      return new Block(
          states.plus(other.states),
          inputs.plus(other.inputs),
          derivatives.plus(other.derivatives),
          outputs.plus(other.outputs));
    }

    Block map(UnaryOperator<Matrix> change) {
      return new Block(
          change.apply(states),
          change.apply(inputs),
          change.apply(derivatives),
          change.apply(outputs));
    }
  }

  /** The number of samples that one smoothed column is made of. */
  long span() {
    return window + (smoothing - 1L);
  }

  long columnCount(List<Samples> trajectories) {
    return trajectories.stream()
        .mapToLong(samples -> Math.max(0, samples.size() - span() + 1))
        .sum();
  }

  /** Declines data that this scheme cannot use, and returns a warning for those that it skips. */
  List<Diagnostic> check(List<Samples> trajectories) {
    for (Samples samples : trajectories) {
      if (kind == Kind.WEAK && !samples.steps().isEven()) {
        throw new DeclinedException(
            "derivative: weak needs evenly spaced samples, but the data have "
                + samples.steps()
                + "; use derivative: midpoint");
      }
      if (kind == Kind.GIVEN && !samples.hasDerivatives()) {
        throw Decline.because(
            "no-derivatives",
            "derivative: given needs derivatives in the data: a variable dX, or columns dx1,"
                + " dx2, ... or those named by ",
            Setting.of("derivatives"));
      }
    }
    String needs =
        (kind == Kind.WEAK ? "window: " + window + (smoothing > 1 ? " with " : "") : "")
            + (smoothing > 1 ? "smoothing: " + smoothing : kind == Kind.WEAK ? "" : "a difference")
            + " needs "
            + span()
            + " samples in a row";
    long shorter = trajectories.stream().filter(samples -> samples.size() < span()).count();
    if (shorter == trajectories.size()) {
      throw new DeclinedException(
          needs
              + ", but the longest trajectory has "
              + trajectories.stream().mapToInt(Samples::size).max().orElse(0));
    }
    String text =
        String.format(
            "%s, so %s of the %s trajectories are too short and were left out",
            needs, shorter, trajectories.size());
    return shorter == 0 ? List.of() : List.of(Diagnostic.of("short-trajectories", text));
  }

  /**
   * Samples of a trajectory from {@code from} up to {@code to}, whose windows are numbered from
   * {@code first} among those of all trajectories.
   */
  record Run(Samples whole, int from, int to, long first) {
    Trajectory read() {
      return whole.read(from, to);
    }
  }

  /** Runs of a few megabytes, such that any {@code span} samples in a row are in exactly one. */
  static List<Run> runs(List<Samples> trajectories, long span) {
    List<Run> runs = new ArrayList<>();
    long before = 0;
    for (Samples samples : trajectories) {
      long columns = Math.max(0, samples.size() - span + 1);
      for (long from = 0; from < columns; from += samples.blockSize()) {
        long to = Math.min(columns, from + samples.blockSize()) + span - 1;
        runs.add(new Run(samples, (int) from, (int) to, before + from));
      }
      before += columns;
    }
    return runs;
  }

  /** The columns of a run, after mapping states and given derivatives with {@code project}. */
  Block block(Run run, UnaryOperator<Matrix> project) {
    return block(run.read(), run.whole.steps(), project);
  }

  /** The columns of samples that are in memory, from a trajectory with those steps. */
  Block block(Trajectory samples, Steps steps, UnaryOperator<Matrix> project) {
    Block block = columns(samples, steps, project);
    return smoothing == 1 ? block : block.map(values -> filter(values, hann()));
  }

  /** Further signals of the same samples, made into columns as the inputs are. */
  Matrix like(Matrix values) {
    Matrix columns =
        switch (kind) {
          case MIDPOINT -> filter(values, new double[] {0.5, 0.5});
          case WEAK -> filter(values, testFunction());
          case GIVEN -> values;
          case SHIFT -> values.columnRange(0, values.columns() - 1);
        };
    return smoothing == 1 ? columns : filter(columns, hann());
  }

  /** The changes of signals over each step, smoothed as the other columns are. */
  Matrix changes(Matrix values) {
    Matrix columns = filter(values, new double[] {-1, 1});
    return smoothing == 1 ? columns : filter(columns, hann());
  }

  private Block columns(Trajectory run, Steps steps, UnaryOperator<Matrix> project) {
    Matrix x = project.apply(run.states());
    double[] times = run.times();
    int count = run.size() - window + 1;
    if (kind == Kind.GIVEN) {
      return new Block(
          x, run.inputs(), project.apply(run.derivatives().orElseThrow()), run.outputs());
    }
    if (kind == Kind.SHIFT) {
      return new Block(
          x.columnRange(0, count),
          run.inputs().columnRange(0, count),
          x.columnRange(1, count + 1),
          run.outputs().columnRange(0, count));
    }
    double[] average = kind == Kind.WEAK ? testFunction() : new double[] {0.5, 0.5};
    double[] difference = kind == Kind.WEAK ? testSlope() : new double[] {-1, 1};
    IntToDoubleFunction uneven = k -> (window - 1) / (times[k + window - 1] - times[k]);
    double[] rates = Vectors.of(count, steps.isConstant() ? k -> 1 / steps.mean() : uneven);
    return new Block(
        filter(x, average),
        filter(run.inputs(), average),
        filter(x, difference, rates),
        filter(run.outputs(), average));
  }

  private double position(int sample) {
    return 2.0 * sample / (window - 1) - 1;
  }

  /** The test function φ at the samples of a window, scaled to the sum 1. */
  private double[] testFunction() {
    return normalised(
        Vectors.of(window, k -> Math.pow(1 - position(k) * position(k), POWER)), k -> 1);
  }

  /** −φ′ per sample, scaled to be exact on a straight line. */
  private double[] testSlope() {
    return normalised(
        Vectors.of(window, k -> position(k) * Math.pow(1 - position(k) * position(k), POWER - 1)),
        k -> k - (window - 1) / 2.0);
  }

  private double[] hann() {
    return normalised(
        Vectors.of(smoothing, k -> Math.pow(Math.sin(Math.PI * (k + 1) / (smoothing + 1)), 2)),
        k -> 1);
  }

  private static double[] normalised(double[] weights, IntToDoubleFunction probe) {
    double response = Vectors.dot(weights, Vectors.of(weights.length, probe));
    return Vectors.map(weights, weight -> weight / response);
  }

  private static Matrix filter(Matrix values, double[] weights) {
    return filter(values, weights, new double[0]);
  }

  /** Column k becomes Σ weights[l]·column(k + l), times its factor if there are any. */
  private static Matrix filter(Matrix values, double[] weights, double[] factors) {
    int rows = values.rows();
    if (weights.length == 2 && rows >= LONG_COLUMN) {
      return twoTaps(values, weights, factors);
    }
    return Matrix.build(
        rows,
        values.columns() - weights.length + 1,
        sums -> {
          double[] run = new double[Math.min(sums.length, 2048)];
          double[] sum = new double[run.length];
          DoubleBuffer source = values.entries();
          for (int from = 0; from < sums.length; from += run.length) {
            int count = Math.min(run.length, sums.length - from);
            Arrays.fill(sum, 0);
            for (int l = 0; l < weights.length; l++) {
              source.get(from + l * rows, run, 0, count);
              Vectors.addMultiple(sum, weights[l], run);
            }
            System.arraycopy(sum, 0, sums, from, count);
          }
          for (int k = 0; k < factors.length; k++) {
            scale(sums, k * rows, (k + 1) * rows, factors[k]);
          }
        });
  }

  /** The midpoint rule on long columns, in one pass. */
  private static Matrix twoTaps(Matrix values, double[] weights, double[] factors) {
    int rows = values.rows();
    return Matrix.build(
        rows,
        values.columns() - 1,
        sums -> {
          DoubleBuffer source = values.entries();
          double[][] pair = new double[2][rows];
          source.get(pair[0]);
          for (int k = 0; k + 1 < values.columns(); k++) {
            source.get(pair[(k + 1) % 2]);
            double factor = factors.length == 0 ? 1 : factors[k];
            mix(weights[0], pair[k % 2], weights[1], pair[(k + 1) % 2], factor);
            System.arraycopy(pair[k % 2], 0, sums, k * rows, rows);
          }
        });
  }

  private static void mix(double a, double[] x, double b, double[] y, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] = (a * x[i] + b * y[i]) * factor;
    }
  }

  private static void scale(double[] values, int from, int to, double factor) {
    for (int i = from; i < to; i++) {
      values[i] *= factor;
    }
  }
}
