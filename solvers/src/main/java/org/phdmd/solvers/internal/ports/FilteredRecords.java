package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.solvers.internal.Systems;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * The records, compressed by one pass of a {@link FilterBank} to a few rows. On those, each model
 * with the bank's poles has the same simulation error as on all samples. Memory does not grow with
 * the samples.
 */
final class FilteredRecords {
  /** A constant drive of this relative size keeps decaying states out of slow subnormal numbers. */
  private static final double TINY_DRIVE = 1e-60;

  /** A free motion is over once it has decayed to this share of its start. */
  private static final double DECAYED = 1e-18;

  final PortRecords records;
  final Hypothesis hypothesis;
  final FilterBank bank;

  /** The rows that each record's initial state reaches, if it is fitted, and last all others. */
  final List<Rows> rows = new ArrayList<>();

  private final int size;
  private final int inputs;

  /** The number of filters for the free motion; 0 if the records start at rest. */
  private final int motions;

  private long count;

  /**
   * Equations for the values of a response at the nodes, by their real and imaginary parts.
   *
   * @param motion the factors of the free motion's values
   * @param driven those of the values for one input after another
   * @param constant those of an offset, and of an offset that is integrated
   * @param seen the outputs
   */
  record Rows(Matrix motion, Matrix driven, Matrix constant, Matrix seen) {}

  FilteredRecords(PortRecords records, Hypothesis hypothesis, FilterBank bank) {
    this.records = records;
    this.hypothesis = hypothesis;
    this.bank = bank;
    size = bank.size();
    inputs = records.inputs.size();
    motions = hypothesis.atRest() && records.form != OutputForm.INTEGRAL ? 0 : size;
    int height = inputs * (size + 1) + 2 + records.outputs.size();
    Simulator simulator = new Simulator(filters());
    Matrix start = Matrix.above(bank.b.rowRange(0, motions), Matrix.zeros(inputs * size, 1));
    BlockQr shared = new BlockQr(height);
    for (Samples run : records.runs) {
      BlockQr own = new BlockQr(motions + height);
      double origin = run.read(0, 1).times()[0];
      AtomicInteger done = new AtomicInteger();
      simulator.runFrom(
          run,
          0,
          start,
          response -> {
            Matrix signals = signals(response, origin);
            Segment counted =
                hypothesis.counted(run, done.getAndAdd(signals.rows()), signals.rows());
            int over = Math.min(counted.to(), Math.max(counted.from(), moving(response.states())));
            own.addTransposed(signals.rowRange(counted.from(), over));
            shared.addTransposed(signals.block(over, counted.to(), motions, motions + height));
            count += counted.size();
          });
      if (motions > 0) {
        Matrix factor = own.factor().transpose();
        rows.add(rows(factor.rowRange(0, motions)));
        shared.addTransposed(factor.block(motions, motions + height, motions, motions + height));
      }
    }
    rows.add(rows(Matrix.beside(Matrix.zeros(height, motions), shared.factor().transpose())));
  }

  /** One copy of the bank for the free motion, and one for each input. */
  private Model filters() {
    int n = motions + inputs * size;
    int ports = records.signals.inputs();
    Matrix a = Matrix.of(n, n, (i, j) -> i / size == j / size ? bank.a.get(i % size, j % size) : 0);
    IntToDoubleFunction gain =
        j -> j == inputs ? TINY_DRIVE / records.step : records.inputScales[j];
    Matrix.Entries drives =
        (i, j) ->
            j == inputs || (i >= motions && (i - motions) / size == j) ? gain.applyAsDouble(j) : 0;
    Matrix b = Matrix.of(n, inputs + 1, (i, j) -> bank.b.get(i % size, 0) * drives.at(i, j));
    return Systems.withoutOutputs(a, b, ports, true)
        .withSampling(hypothesis.sampling())
        .withDelay(hypothesis.delay());
  }

  /** A row for each sample: the filters' states, the inputs, a 1, the time, and the outputs. */
  private Matrix signals(Response response, double origin) {
    return Matrix.beside(
        response.states().transpose(),
        response
            .drive()
            .transpose()
            .scaleColumns(Vectors.of(inputs + 1, j -> j < inputs ? records.inputScales[j] : 1)),
        Matrix.ofColumn(Vectors.map(response.samples().times(), time -> time - origin)),
        PortRecords.seen(response.samples()).transpose().scaleColumns(records.outputScales));
  }

  /** How many samples of a block pass until the free motion is over. */
  private int moving(Matrix states) {
    double least = DECAYED * bank.b.norm();
    int end = states.columns();
    while (end > 0 && states.block(0, motions, end - 1, end).maxAbs() <= least) {
      end = end * 3 / 4;
    }
    return end == 0 && states.block(0, motions, 0, 1).maxAbs() <= least
        ? 0
        : Math.min(states.columns(), 4 * end / 3 + 2);
  }

  private Rows rows(Matrix factor) {
    int direct = motions + inputs * size;
    Matrix[] driven = new Matrix[inputs];
    for (int j = 0; j < inputs; j++) {
      Matrix filtered = factor.columnRange(motions + j * size, motions + (j + 1) * size);
      Matrix input = factor.columnRange(direct + j, direct + j + 1);
      driven[j] = Matrix.beside(filtered, input).times(bank.coefficients);
    }
    return new Rows(
        factor.columnRange(0, motions).times(bank.coefficients.rowRange(0, motions)),
        Matrix.beside(driven),
        factor.columnRange(direct + inputs, direct + inputs + 2),
        factor.columnRange(direct + inputs + 2, factor.columns()));
  }

  /** The number of samples that enter the error. */
  long count() {
    return count;
  }
}
