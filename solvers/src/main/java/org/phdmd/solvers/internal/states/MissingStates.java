package org.phdmd.solvers.internal.states;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.statistics.LeastSquares;

/** Tests whether the residuals are still a linear response, which would need more states. */
final class MissingStates {
  /** The residual is regressed on this many stretches of the inputs' past. */
  private static final int TAPS = 40;

  /** A regression has at least this many samples for each unknown. */
  private static final int SAMPLES_PER_TAP = 3;

  /** The record is thinned to about this many samples. */
  private static final int MOST_SAMPLES = 2000;

  private MissingStates() {}

  /** The share of the residuals' variance that past inputs explain; 1 if these are constant. */
  static double explained(Optimum free) {
    Measurements data = free.data();
    int run =
        IntStream.range(0, data.runs().size())
            .boxed()
            .max(Comparator.comparingInt(k -> data.runs().get(k).size()))
            .orElseThrow();
    Matrix all = data.residuals(free.estimate()).get(run);
    double[] units = Vectors.reciprocals(data.standardDeviations());
    Matrix residuals = all.scaleRows(units).rowRange(free.firstScored(), free.endOfScored());
    Matrix inputs =
        data.runs().get(run).read(data.first(run), data.runs().get(run).size()).inputs();
    if (inputs
        .columnRange(1, inputs.columns())
        .equals(inputs.columnRange(0, inputs.columns() - 1))) {
      return 1;
    }
    int taps = Math.min(TAPS, inputs.columns() / (SAMPLES_PER_TAP * inputs.rows() + 1));
    return IntStream.iterate(
            1,
            width -> taps > 0 && (width == 1 || 3 * taps * width < inputs.columns()),
            width -> 2 * width)
        .mapToDouble(width -> explained(residuals, inputs, taps, width))
        .max()
        .orElse(0);
  }

  /** The same with taps that are each the sum of so many samples. */
  private static double explained(Matrix residuals, Matrix inputs, int taps, int width) {
    int m = inputs.rows();
    double[][] sums = new double[m][];
    Arrays.setAll(sums, inputs::row);
    Arrays.stream(sums).forEach(row -> Arrays.parallelPrefix(row, Double::sum));
    int first = taps * width;
    int stride = (inputs.columns() - first - 1) / MOST_SAMPLES + 1;
    int count = (inputs.columns() - first) / stride;
    Matrix.Entries before = (i, k) -> sums[i % m][first + k * stride - i / m * width];
    Matrix past = Matrix.of(taps * m, count, (i, k) -> before.at(i, k) - before.at(i + m, k));
    Matrix now = Matrix.of(residuals.rows(), count, (i, k) -> residuals.get(i, first + k * stride));
    Matrix basis = LeastSquares.span(past);
    double left =
        Math.pow(now.minus(now.times(basis).timesTranspose(basis)).norm() / now.norm(), 2);
    return count > basis.columns() && now.norm() > 0
        ? 1 - left * count / (count - basis.columns())
        : 0;
  }
}
