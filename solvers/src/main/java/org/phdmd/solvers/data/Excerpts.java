package org.phdmd.solvers.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.InputRates;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.statistics.Autocorrelation;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Stretches from all over some trajectories, side by side in memory, with the regression of their
 * states on their inputs and a constant.
 */
final class Excerpts {
  /** The excerpts hold about this many numbers in all. */
  private static final int NUMBERS = 2_000_000;

  private static final int STRETCHES = 8;
  private static final int SHORTEST = 64;

  /** A direction of the regressors below this share of the largest is round-off. */
  private static final double DEPENDENT = 1e-13;

  /** White noise has no significant correlation at any of the first so many lags. */
  private static final int LAGS = 8;

  private final List<Trajectory> stretches = new ArrayList<>();
  private final List<Matrix> given = new ArrayList<>();
  private final Matrix states;
  private final Matrix inputs;
  private final Matrix gains;
  private final Matrix rest;

  /** Reads the excerpts, and multiplies their states by the map. */
  Excerpts(List<Samples> runs, Matrix map) {
    long total = runs.stream().mapToLong(Samples::size).sum();
    int length =
        Math.max(SHORTEST, NUMBERS / STRETCHES / (map.columns() + 2 * runs.get(0).inputCount()));
    boolean whole = total <= (long) STRETCHES * length;
    long spacing = total / STRETCHES;
    long passed = 0;
    for (Samples run : runs) {
      for (long from = whole ? 0 : Math.floorMod(-passed, spacing);
          from < run.size();
          from += whole ? run.size() : spacing) {
        Trajectory block =
            run.read((int) from, whole ? run.size() : (int) Math.min(run.size(), from + length));
        stretches.add(block.withStates(map.times(block.states())));
        given.add(
            map.rows() <= InputConstraints.MOST_COMBINED
                ? block.states()
                : Matrix.zeros(0, block.size()));
      }
      passed += run.size();
    }
    states = joined(Trajectory::states);
    inputs = centred(joined(Trajectory::inputs));
    Matrix moving = centred(states);
    gains = LeastSquares.coefficients(moving, inputs, DEPENDENT);
    rest = moving.minus(gains.times(inputs));
  }

  private Matrix joined(Function<Trajectory, Matrix> part) {
    return Matrix.beside(stretches.stream().map(part).toArray(Matrix[]::new));
  }

  /** Subtracts each row's mean. A row that is constant up to round-off becomes zero. */
  private static Matrix centred(Matrix rows) {
    double[] means = rows.times(Vectors.of(rows.columns(), k -> 1.0 / rows.columns()));
    Matrix moving = Matrix.of(rows.rows(), rows.columns(), (i, k) -> rows.get(i, k) - means[i]);
    double[] before = rows.rowNorms();
    double[] after = moving.rowNorms();
    return moving.scaleRows(
        Vectors.of(
            before.length,
            i -> after[i] > DEPENDENT * Math.sqrt(rows.columns()) * before[i] ? 1 : 0));
  }

  /** The number of samples. */
  int size() {
    return states.columns();
  }

  /** The norm of each state over all samples. */
  double[] sizesOfStates() {
    return states.rowNorms();
  }

  /** The least-squares coefficients of the states on the inputs, n×m. */
  Matrix gainsOnInputs() {
    return gains;
  }

  /** The part of the states that the inputs and a constant do not explain. */
  Matrix restOfStates() {
    return rest;
  }

  /** A matrix with m rows and the same Gram matrix as the inputs less their means. */
  Matrix inputSpread() {
    Svd svd = Svd.of(inputs);
    return svd.left().scaleColumns(svd.values());
  }

  /** The states before they were mapped; no rows if there are too many for a regression. */
  Matrix givenStates() {
    return Matrix.beside(given.toArray(Matrix[]::new));
  }

  Matrix outputs() {
    return joined(Trajectory::outputs);
  }

  /** The derivative of the inputs under that sampling. */
  Matrix rates(Sampling sampling) {
    return joined(block -> InputRates.of(block.times(), block.inputs(), sampling));
  }

  /**
   * The sums of the products of signals at neighbouring samples, made symmetric. The few pairs
   * across two stretches do no harm.
   */
  Matrix lagOneCovariance(Matrix signals) {
    return signals.columnRange(1, size()).timesTranspose(signals.columnRange(0, size() - 1)).sym();
  }

  /**
   * Whether a signal has no correlation from one sample to the next. With too few samples to tell,
   * it counts as correlated.
   */
  boolean isWhite(double[] signal) {
    double chance = Significance.STRICT.standardErrors() / Math.sqrt(size());
    Autocorrelation correlation = new Autocorrelation();
    correlation.add(signal, true);
    return chance < 1
        && Vectors.maxAbs(signal) > 0
        && IntStream.rangeClosed(1, LAGS).allMatch(lag -> Math.abs(correlation.at(lag)) < chance);
  }

  /**
   * For each signal, the residual of its regression on the states, the inputs and further
   * regressors, relative to the outputs. Means of neighbouring samples are used, since the midpoint
   * rule does not determine a part that alternates.
   */
  double[] unexplained(Matrix signals, Matrix further) {
    double[] left = residuals(signals, further).rowNorms();
    Vectors.scale(left, Vectors.reciprocals(outputs().rowNorms()));
    return left;
  }

  /** The residuals of that regression, at the middle of each step. */
  Matrix residuals(Matrix signals, Matrix further) {
    int[] pairs = pairs();
    int[] next = Arrays.stream(pairs).map(k -> k + 1).toArray();
    UnaryOperator<Matrix> means =
        rows ->
            centred(
                Submatrices.rows(rows.transpose(), pairs)
                    .plus(Submatrices.rows(rows.transpose(), next))
                    .transpose()
                    .times(0.5));
    Matrix regressors = means.apply(Matrix.above(states, inputs, further));
    Matrix wanted = means.apply(signals);
    return wanted.minus(LeastSquares.coefficients(wanted, regressors, DEPENDENT).times(regressors));
  }

  /** The samples whose next one is in the same stretch. */
  private int[] pairs() {
    int[] ends = stretches.stream().mapToInt(Trajectory::size).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    return Submatrices.others(size(), Arrays.stream(ends).map(end -> end - 1).toArray());
  }
}
