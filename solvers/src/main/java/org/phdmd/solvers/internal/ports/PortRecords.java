package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.OutputForm;
import org.phdmd.solvers.internal.cascade.PolePrior;
import org.phdmd.solvers.internal.cascade.Signals;
import org.phdmd.solvers.internal.statistics.ResidualSums;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * Records of inputs and outputs, with the factors that bring all signals to one size. A port's two
 * factors are reciprocal, which keeps its power. Inputs include the disturbances, and outputs the
 * sensors.
 */
final class PortRecords {
  /** An excerpt has at least this many samples. */
  private static final int EXCERPT = 30_000;

  /** An excerpt spans at least this many correlation lengths of the outputs. */
  private static final int EXCERPT_CORRELATION_LENGTHS = 200;

  /** An excerpt has this many evenly spaced segments, so that all of a sweep is seen. */
  private static final int EXCERPT_PARTS = 4;

  private static final int MOST_EXCERPT_RUNS = 24;

  final List<Samples> runs;
  final OutputForm form;

  /** The numbers of signals of each kind, here without a feedthrough. */
  final Signals signals;

  final List<SignalSummary> inputs;
  final List<SignalSummary> outputs;
  final double[] inputScales;
  final double[] outputScales;
  final long count;

  /** The mean step, and the duration of the longest record. */
  final double step;

  final double duration;

  /** Reads all samples once. */
  PortRecords(List<Samples> runs, OutputForm form) {
    Samples first = runs.get(0);
    this.runs = runs;
    this.form = form;
    signals =
        new Signals(
            first.inputCount(),
            first.disturbanceCount(),
            first.outputCount(),
            first.sensorCount(),
            false);
    inputs = summarise(PortRecords::driving);
    outputs = summarise(PortRecords::seen);
    count = runs.stream().mapToLong(Samples::size).sum();
    step =
        runs.stream().mapToDouble(PortRecords::duration).sum()
            / (double) Math.max(1, count - runs.size());
    duration = runs.stream().mapToDouble(PortRecords::duration).max().orElseThrow();
    double time = step * correlationLength();
    double factor =
        switch (form) {
          case DIRECT -> 1;
          case INTEGRAL -> 1 / time;
          case DERIVATIVE -> time;
        };
    double[] in = Vectors.of(inputs.size(), j -> deviation(inputs.get(j)));
    double[] out =
        Vectors.of(
            outputs.size(), i -> deviation(outputs.get(i)) * (i < signals.outputs() ? factor : 1));
    int ports = Math.min(signals.inputs(), signals.outputs());
    IntToDoubleFunction size =
        k -> Math.sqrt(in[k < ports ? k : 0]) * Math.sqrt(out[k < ports ? k : 0]);
    inputScales = Vectors.of(in.length, j -> size.applyAsDouble(j) / in[j]);
    outputScales = Vectors.of(out.length, i -> size.applyAsDouble(i) / out[i]);
  }

  private PortRecords(PortRecords whole, List<Samples> runs, boolean filtered) {
    this.runs = runs;
    form = whole.form;
    signals = whole.signals;
    inputs = whole.inputs;
    outputs = filtered ? summarise(PortRecords::seen) : whole.outputs;
    inputScales = whole.inputScales;
    outputScales = whole.outputScales;
    step = whole.step;
    count = runs.stream().mapToLong(Samples::size).sum();
    duration = runs.stream().mapToDouble(PortRecords::duration).max().orElseThrow();
  }

  static Matrix driving(Trajectory block) {
    return Matrix.above(block.inputs(), block.disturbances());
  }

  static Matrix seen(Trajectory block) {
    return Matrix.above(block.outputs(), block.sensors());
  }

  private static double duration(Samples run) {
    return run.steps().mean() * (run.size() - 1);
  }

  private static double deviation(SignalSummary signal) {
    return signal.size() == 0
        ? 1
        : Math.max(signal.deviation(), ResidualSums.LEAST_DEVIATION * signal.size());
  }

  private List<SignalSummary> summarise(Function<Trajectory, Matrix> kind) {
    List<SignalSummary> all =
        Stream.generate(SignalSummary::new)
            .limit(kind.apply(runs.get(0).read(0, 1)).rows())
            .toList();
    for (Samples run : runs) {
      boolean newRecord = true;
      for (Trajectory block : run.blocks()) {
        Matrix values = kind.apply(block);
        for (int i = 0; i < all.size(); i++) {
          all.get(i).add(values.row(i), newRecord);
        }
        newRecord = false;
      }
    }
    return all;
  }

  /** The standard deviation of an output after its scaling. */
  double deviation(int output) {
    return outputScales[output] * deviation(outputs.get(output));
  }

  /** The least {@link SignalSummary#correlationLength} of the ports' outputs. */
  int correlationLength() {
    return outputs.stream()
        .limit(signals.outputs())
        .mapToInt(SignalSummary::correlationLength)
        .min()
        .orElse(1);
  }

  /** The highest angular frequency that the samples hold. */
  double nyquist() {
    return Math.PI / step;
  }

  PolePrior prior() {
    return new PolePrior(omega -> 1 / duration, nyquist(), 1);
  }

  /** Samples of the same signals after a common filter. They have sizes of their own. */
  PortRecords whitened(List<Samples> others) {
    return new PortRecords(this, others, true);
  }

  /** Other samples of the same signals, with the same scaling. */
  PortRecords with(List<Samples> others) {
    return new PortRecords(this, others, false);
  }

  /** A part of the records on which many models can be tried; empty if they are that short. */
  Optional<PortRecords> excerpt() {
    long budget = Math.max(EXCERPT, (long) EXCERPT_CORRELATION_LENGTHS * correlationLength());
    if (count <= 3 * budget / 2 && runs.size() <= 2 * MOST_EXCERPT_RUNS) {
      return Optional.empty();
    }
    List<Segment> all = runs.stream().map(run -> new Segment(run, 0, run.size())).toList();
    List<Segment> parts =
        Segment.spread(all, (int) Math.min(count, budget), EXCERPT_PARTS, MOST_EXCERPT_RUNS);
    return Optional.of(with(parts.stream().map(Segment::samples).toList()));
  }
}
