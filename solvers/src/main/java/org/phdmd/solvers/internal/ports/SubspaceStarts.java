package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.FreePorts;

/**
 * Poles and output directions of every order from one factorisation, by PO-MOESP (Verhaegen,
 * Automatica 30, 1994): the future outputs, without what the future inputs explain, are projected
 * on the past.
 */
final class SubspaceStarts {
  /** The usual number of samples in the past and in the future. */
  private static final int HORIZON = 30;

  /** With many signals the horizon is shorter, so that it holds at most this many values. */
  private static final int MOST_SIGNALS = 160;

  /** The future holds at least this many output values for each state. */
  private static final int PER_STATE = 3;

  /** The factorisation needs this many times as many columns as it has rows. */
  private static final double SPARE = 1.2;

  private static final int BLOCK = 2048;

  /** A sampled pole of smaller modulus cannot be resolved, and is raised to this. */
  private static final double FASTEST = 1e-4;

  /** The least decay rate of a start, relative to its pole or to one over the duration. */
  private static final double SLOWEST = 1e-6;

  /** A negative sampled pole has no real logarithm, and is replaced by this. */
  private static final double NEGATIVE = 0.1;

  /** The small gain that a start has until its B is solved for. */
  private static final double FIRST_GAIN = 1e-6;

  private final PortRecords records;
  private final int rate;
  private final List<Matrix> signals;
  private final Memo<Integer, Matrix> observability = new Memo<>();

  /**
   * Uses means over so many samples, and perhaps the outputs' differences. Neither moves a pole.
   */
  SubspaceStarts(PortRecords records, double delay, int rate, boolean differenced) {
    this.records = records;
    this.rate = rate;
    int inputs = records.inputs.size();
    int ports = records.signals.outputs();
    double[] units =
        Vectors.of(
            inputs + records.outputs.size(),
            i ->
                i < inputs
                    ? records.inputScales[i]
                    : records.outputScales[i - inputs] / records.deviation(i - inputs));
    signals = new ArrayList<>();
    double wholeSteps = Math.floor(delay / records.step) * records.step;
    for (Samples run : records.runs) {
      Samples delayed = DelayedInputs.of(run, wholeSteps, Sampling.HELD);
      Matrix even = EvenSamples.of(delayed, records.step, rate).scaleRows(units);
      Matrix.Entries change =
          (i, k) ->
              i < inputs || i >= inputs + ports
                  ? even.get(i, k)
                  : even.get(i, k + 1) - even.get(i, k);
      boolean plain = !differenced || even.columns() == 0;
      signals.add(plain ? even : Matrix.of(even.rows(), even.columns() - 1, change));
    }
  }

  /**
   * The usual start, and further ones where the records are sampled much faster than they change,
   * or integrated.
   */
  static List<SubspaceStarts> all(PortRecords records, double delay) {
    int slowest = records.correlationLength() / 4;
    return IntStream.of(1, slowest >= 16 ? (int) Math.sqrt(slowest) : 1, slowest >= 4 ? slowest : 1)
        .distinct()
        .boxed()
        .flatMap(
            rate ->
                (records.form == OutputForm.INTEGRAL ? Stream.of(false, true) : Stream.of(false))
                    .map(differenced -> new SubspaceStarts(records, delay, rate, differenced)))
        .toList();
  }

  private int horizon(int order) {
    int all = records.inputs.size() + records.outputs.size();
    int wanted = Math.max(4, Math.min(HORIZON, MOST_SIGNALS / all));
    while (wanted * records.outputs.size() < PER_STATE * order) {
      wanted *= 2;
    }
    return IntStream.iterate(wanted, horizon -> horizon > 0, horizon -> horizon - 1)
        .filter(
            horizon ->
                signals.stream().mapToInt(run -> Math.max(0, run.columns() - 2 * horizon + 1)).sum()
                    >= SPARE * (2 * horizon * all + 1))
        .findFirst()
        .orElse(0);
  }

  private Matrix factorise(int horizon) {
    int m = records.inputs.size();
    int p = records.outputs.size();
    int future = 1 + horizon * m;
    int known = future + horizon * (m + p);
    BlockQr compressed = new BlockQr(known + horizon * p);
    for (Matrix run : signals) {
      double[][] rows = IntStream.range(0, m + p).mapToObj(run::row).toArray(double[][]::new);
      for (int from = 0; from + 2 * horizon <= run.columns(); from += BLOCK) {
        int first = from;
        int count = Math.min(BLOCK, run.columns() - 2 * horizon + 1 - from);
        compressed.addTransposed(
            Matrix.build(
                count,
                known + horizon * p,
                entries -> {
                  Arrays.fill(entries, 0, count, 1);
                  for (int lag = 0; lag < horizon; lag++) {
                    for (int i = 0; i < m + p; i++) {
                      int past = future + lag * (m + p) + i;
                      System.arraycopy(rows[i], first + lag, entries, past * count, count);
                      int later = i < m ? 1 + lag * m + i : known + lag * p + i - m;
                      System.arraycopy(
                          rows[i], first + horizon + lag, entries, later * count, count);
                    }
                  }
                }));
      }
    }
    return Svd.of(compressed.factor().block(known, known + horizon * p, future, known)).left();
  }

  /** A stable start with an arbitrary B; empty if the records do not give that order. */
  Optional<Cascade> at(int order, Sampling sampling, FreePorts ports) {
    int p = records.outputs.size();
    int horizon = horizon(order);
    if ((horizon - 1) * p < order) {
      return Optional.empty();
    }
    Matrix seen = observability.get(horizon, () -> factorise(horizon)).columnRange(0, order);
    Matrix shift =
        Svd.of(seen.rowRange(0, seen.rows() - p).transpose())
            .cut(Vectors.EPSILON)
            .rightDivide(seen.rowRange(p, seen.rows()).transpose())
            .transpose();
    try {
      ModalForm modes = ModalForm.near(shift);
      List<Complex> poles = modes.poles().stream().map(pole -> continuous(pole, sampling)).toList();
      double[] turns = Vectors.of(order, i -> poles.get(i).getImaginary());
      Matrix a =
          Matrix.diagonal(Vectors.of(order, i -> poles.get(i).getReal()))
              .plus(
                  Matrix.of(
                      order, order, (i, j) -> j == i + (int) Math.signum(turns[i]) ? turns[i] : 0));
      Matrix c =
          seen.rowRange(0, p).times(modes.vectors()).scaleRows(Vectors.of(p, records::deviation));
      Matrix b =
          RandomRange.probes(order, ports.inputs())
              .scaleRows(Vectors.of(order, i -> -poles.get(i).getReal()));
      Matrix faint = b.times(FIRST_GAIN / (b.norm() * c.norm() * records.step));
      if (!faint.isFinite()) {
        // The inputs explain all of the outputs, so no state is seen.
        return Optional.empty();
      }
      LtiSystem system = LtiSystem.of(a, faint, c, Matrix.zeros(p, ports.inputs()));
      return Optional.of(Cascade.of(system, ports)).filter(cascade -> cascade.order() == order);
    } catch (ComputationException none) {
      return Optional.empty();
    }
  }

  /** The stable continuous pole for a sampled one. An unstable pole is mirrored. */
  private Complex continuous(Complex sampled, Sampling sampling) {
    Complex own =
        sampled.getImaginary() == 0 && sampling != Sampling.MIDPOINT
            ? new Complex(Math.max(FASTEST, sampled.getReal() > 0 ? sampled.getReal() : NEGATIVE))
            : sampled;
    Complex pole =
        (sampling == Sampling.MIDPOINT && rate == 1
                ? own.subtract(1).divide(own.add(1)).multiply(2)
                : own.log())
            .divide(rate * records.step);
    return new Complex(
        -Math.max(Math.abs(pole.getReal()), SLOWEST * Math.max(pole.norm(), 1 / records.duration)),
        sampled.getImaginary() == 0 ? 0 : pole.getImaginary());
  }
}
