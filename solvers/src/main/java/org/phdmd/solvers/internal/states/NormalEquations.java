package org.phdmd.solvers.internal.states;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.statistics.ModalJacobian;

/**
 * JᵀJ and Jᵀe of the weighted residuals by the unknowns, with the initial states eliminated. The
 * Jacobian is never formed. In modal coordinates each of its columns is one or two products of a
 * vector over the channels and a scalar signal, so JᵀJ follows from the Gram matrices of the
 * vectors and of the signals, in memory that does not grow with the samples.
 */
final class NormalEquations {
  /** A block is processed in pieces whose signals take at most this many numbers. */
  private static final int PIECE = 1 << 19;

  /** The relative ridge on an initial state's equations, for runs too short to determine it. */
  private static final double START_DAMPING = 1e-12;

  final Unknowns unknowns;
  final ModalForm modes;

  /** JᵀJ, and Jᵀe as a column. */
  final Matrix hessian;

  final Matrix gradient;

  private final int n;
  private final int ofG;
  private final int residualRow;

  /** The columns of J: for the modal G, for O, and for the initial state. */
  private final ModalJacobian jacobian;

  private final List<Start> starts = new ArrayList<>();
  private Matrix gram;
  private Matrix runGram;

  /**
   * For one initial state, the factor L of its equations, and L⁻¹ times their coupling to the
   * entries and to the residuals.
   */
  private record Start(Cholesky factor, Matrix coupling, Matrix gradient) {}

  /**
   * With {@code fromMeasured}, the filters are fed the measured states in place of the simulated
   * ones, as in the iteration of Steiglitz and McBride.
   */
  NormalEquations(
      Estimate at,
      Unknowns unknowns,
      Measurements data,
      ChannelNoise noise,
      boolean fromMeasured,
      DoubleConsumer progress) {
    this.unknowns = unknowns;
    n = at.order();
    int width = at.dynamics().columns();
    ofG = n * width;
    modes = ModalForm.near(at.a());
    Matrix weights = noise.weights();
    jacobian =
        new ModalJacobian(
            modes.poles(),
            weights.times(at.observation().columnRange(0, n)).times(modes.vectors()),
            weights);
    // The signals are those of the filters, the inputs' rates, the regressors and the weighted
    // residuals.
    int regressorRow = ofG + n + at.inputs();
    residualRow = regressorRow + width;
    IntStream.range(0, ofG).forEach(jacobian::addFiltered);
    for (Unknowns.Cell cell : unknowns.cells()) {
      int column = cell.column();
      jacobian.addDirect(
          cell.channel(), column < width ? regressorRow + column : ofG + n + column - width);
    }
    int entries = jacobian.columns();
    IntStream.range(ofG, ofG + n).forEach(jacobian::addFiltered);

    gram = Matrix.zeros(residualRow + weights.rows(), residualRow + weights.rows());
    runGram = gram;
    accumulate(at, data, weights, fromMeasured, progress);

    Matrix couplings = Matrix.above(starts.stream().map(Start::coupling).toArray(Matrix[]::new));
    Matrix startGradients =
        Matrix.above(starts.stream().map(Start::gradient).toArray(Matrix[]::new));
    Matrix byEntry =
        jacobian.products(gram, 0, entries, 0, entries).minus(couplings.transposeTimes(couplings));
    hessian = unknowns.gather(fromModes(unknowns.gather(fromModes(byEntry)).transpose())).sym();
    gradient =
        unknowns.gather(
            fromModes(gradients(gram, 0, entries).minus(couplings.transposeTimes(startGradients))));
    if (!hessian.isFinite() || !gradient.isFinite()) {
      throw new ComputationException("the derivatives of the simulation overflowed");
    }
  }

  private void accumulate(
      Estimate at,
      Measurements data,
      Matrix weights,
      boolean fromMeasured,
      DoubleConsumer progress) {
    Memo<Integer, ModalFilters> filters = new Memo<>();
    int piece = Math.max(256, PIECE / gram.rows());
    AtomicLong done = new AtomicLong();
    data.simulate(
        at,
        block -> {
          if (block.run() > starts.size()) {
            endRun();
          }
          ModalFilters own =
              filters.get(
                  block.run(),
                  () -> new ModalFilters(at, modes.poles(), data.runs().get(block.run()).steps()));
          double[] times = block.samples().times();
          Matrix fed = fromMeasured ? measured(at, block) : block.regressors();
          for (int from = 0; from < times.length; from += piece) {
            int to = Math.min(times.length, from + piece);
            Matrix regressors = block.regressors().columnRange(from, to);
            Matrix signals =
                Matrix.above(
                    own.next(Arrays.copyOfRange(times, from, to), fed.columnRange(from, to)),
                    regressors,
                    weights.times(block.residuals().columnRange(from, to)));
            runGram = runGram.plus(signals.timesTranspose(signals));
          }
          progress.accept((double) done.addAndGet(times.length) / data.count());
        });
    endRun();
  }

  /**
   * The regressors plus the states' residuals of one sample earlier, whose noise is independent of
   * the residual that they are to explain.
   */
  private Matrix measured(Estimate at, Measurements.Block block) {
    Matrix regressors = block.regressors();
    Matrix residuals =
        at.observation()
            .block(0, n, 0, n)
            .solve(block.residuals().block(0, n, 0, regressors.columns() - 1));
    return regressors.plus(
        Matrix.blockDiagonal(
            Matrix.beside(Matrix.zeros(n, 1), residuals), Matrix.zeros(regressors.rows() - n, 0)));
  }

  private void endRun() {
    int all = jacobian.columns();
    Matrix own = jacobian.products(runGram, all - n, all, all - n, all);
    double mean = IntStream.range(0, n).mapToDouble(i -> own.get(i, i)).sum() / n;
    double[] ridge = Vectors.of(n, i -> START_DAMPING * (own.get(i, i) + START_DAMPING * mean));
    Cholesky factor =
        Cholesky.of(own.plus(Matrix.diagonal(ridge)))
            .orElseThrow(
                () ->
                    new ComputationException("a trajectory does not determine its initial state"));
    starts.add(
        new Start(
            factor,
            factor.solveLower(jacobian.products(runGram, all - n, all, 0, all - n)),
            factor.solveLower(gradients(runGram, all - n, all))));
    gram = gram.plus(runGram);
    runGram = Matrix.zeros(gram.rows(), gram.rows());
  }

  /** Some rows of Jᵀe. */
  private Matrix gradients(Matrix signals, int top, int bottom) {
    return jacobian.gradients(
        signals.block(0, residualRow, residualRow, signals.rows()), top, bottom);
  }

  /** Turns derivatives by the modal rows of G, one per row, into those by its own rows. */
  private Matrix fromModes(Matrix byEntry) {
    return inGroups(byEntry, modes.inverse().transpose());
  }

  /** Multiplies each group of n rows that belongs to one column of G. */
  private Matrix inGroups(Matrix values, Matrix factor) {
    Matrix turned = factor.times(values.rowRange(0, ofG).reshaped(n));
    return Matrix.above(turned.reshaped(ofG), values.rowRange(ofG, values.rows()));
  }

  Linearisation linearisation() {
    return new Linearisation(unknowns, modes, hessian, gradient);
  }

  /** What the initial states alone can gain, in −2·log of the likelihood. */
  double startGain() {
    return starts.stream().mapToDouble(start -> start.gradient.dot(start.gradient)).sum();
  }

  /** The estimate after a share of a step of the unknowns, with the initial states that suit it. */
  Estimate moved(double[] step, double share) {
    Matrix entries = inGroups(Matrix.ofColumn(unknowns.scatter(step)), modes.inverse());
    List<Matrix> changes = new ArrayList<>();
    for (Start start : starts) {
      Matrix modal = start.factor.solveUpper(start.gradient.minus(start.coupling.times(entries)));
      changes.add(modes.vectors().times(modal).times(share));
    }
    return unknowns.moved(Vectors.map(step, value -> share * value), changes);
  }
}
