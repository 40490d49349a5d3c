package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.cache.Memo;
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
  /**
   * The samples in the past and in the future: usually the first number, but no more signals than
   * the second in each, and so many for each state.
   */
  private static final int HORIZON = 30;

  private static final int MOST_SIGNALS = 160;
  private static final int PER_STATE = 3;

  /** The factorisation needs so many times as many columns as it has rows. */
  private static final double SPARE = 1.2;

  private static final int BLOCK = 2048;

  /** A sampled mode that keeps less than this in a step is as fast as can be told. */
  private static final double FASTEST = 1e-4;

  /** The least decay of a start, relative to its pole or to one over the duration. */
  private static final double SLOWEST = 1e-6;

  /** What a negative one is taken to keep. */
  private static final double NEGATIVE = 0.1;

  /** The gain of a start, whose B is yet to be solved for. */
  private static final double FAINT = 1e-6;

  private final PortRecords records;
  private final int rate;
  private final List<Matrix> signals;
  private final Memo<Integer, Matrix> observability = new Memo<>();

  /**
   * From the means over so many samples, and perhaps from the outputs' differences. Either keeps
   * the poles.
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
                    : records.outputScales[i - inputs] / records.spread(i - inputs));
    signals =
        records.runs.stream()
            .map(
                run ->
                    EvenSamples.of(
                            DelayedInputs.of(
                                run,
                                Math.floor(delay / records.step) * records.step,
                                Sampling.HELD),
                            records.step,
                            rate)
                        .scaleRows(units))
            .map(
                even ->
                    !differenced || even.columns() == 0
                        ? even
                        : Matrix.of(
                            even.rows(),
                            even.columns() - 1,
                            (i, k) ->
                                i < inputs || i >= inputs + ports
                                    ? even.get(i, k)
                                    : even.get(i, k + 1) - even.get(i, k)))
            .toList();
  }

  /**
   * The usual start, and further ones where the records are sampled much faster than they change,
   * or integrated.
   */
  static List<SubspaceStarts> all(PortRecords records, double delay) {
    int slowest = records.memory() / 4;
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
                      System.arraycopy(
                          rows[i],
                          first + lag,
                          entries,
                          (future + lag * (m + p) + i) * count,
                          count);
                      System.arraycopy(
                          rows[i],
                          first + horizon + lag,
                          entries,
                          (i < m ? 1 + lag * m + i : known + lag * p + i - m) * count,
                          count);
                    }
                  }
                }));
      }
    }
    return Svd.of(compressed.factor().block(known, known + horizon * p, future, known)).left();
  }

  /** Stable, with some B; empty if the records are too short for that order, or do not have it. */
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
      Matrix a =
          Matrix.of(
              order,
              order,
              (i, j) ->
                  i == j
                      ? poles.get(i).getReal()
                      : j == i + (int) Math.signum(poles.get(i).getImaginary())
                          ? poles.get(i).getImaginary()
                          : 0);
      Matrix c =
          seen.rowRange(0, p).times(modes.vectors()).scaleRows(Vectors.of(p, records::spread));
      Matrix b =
          RandomRange.probes(order, ports.inputs())
              .scaleRows(Vectors.of(order, i -> -poles.get(i).getReal()));
      return Optional.of(
              Cascade.of(
                  LtiSystem.of(
                      a,
                      b.times(FAINT / (b.norm() * c.norm() * records.step)),
                      c,
                      Matrix.zeros(p, ports.inputs())),
                  ports))
          .filter(cascade -> cascade.order() == order);
    } catch (ComputationException none) {
      return Optional.empty();
    }
  }

  /** An unstable pole is mirrored, and a negative one becomes a fast one. */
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
