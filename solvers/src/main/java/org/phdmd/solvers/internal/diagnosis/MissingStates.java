package org.phdmd.solvers.internal.diagnosis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.likelihood.Measurements;
import org.phdmd.solvers.internal.likelihood.Optimum;

/**
 * Tests whether what the best model leaves is still a linear response to the inputs, which then
 * needs more states.
 */
final class MissingStates {
  /** Stretches of the inputs' past that the residual is regressed on. */
  private static final int TAPS = 40;

  /**
   * A regression has at least so many samples for each of its unknowns, and about this many samples
   * at most.
   */
  private static final int SAMPLES_PER_TAP = 3;

  private static final int MOST_SAMPLES = 2000;

  private MissingStates() {}

  /**
   * The share of the scored residuals' variance that the past of the inputs explains, beyond
   * chance; 1 if there are no inputs that could be to blame.
   */
  static double explained(Optimum free) {
    Measurements data = free.data();
    int run =
        IntStream.range(0, data.runs().size())
            .boxed()
            .max(Comparator.comparingInt(k -> data.runs().get(k).size()))
            .orElseThrow();
    Matrix all = data.residuals(free.estimate()).get(run);
    int[] scored = free.residuals().scored();
    Matrix residuals =
        all.rowRange(scored[0], scored[0] + scored.length)
            .scaleRows(
                Vectors.reciprocals(
                    Arrays.copyOfRange(data.spreads(), scored[0], scored[0] + scored.length)));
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

  /** Each tap is the sum of so many samples. */
  private static double explained(Matrix residuals, Matrix inputs, int taps, int width) {
    int m = inputs.rows();
    double[][] sums = new double[m][];
    Arrays.setAll(sums, inputs::row);
    Arrays.stream(sums).forEach(row -> Arrays.parallelPrefix(row, Double::sum));
    int first = taps * width;
    int stride = (inputs.columns() - first - 1) / MOST_SAMPLES + 1;
    int count = (inputs.columns() - first) / stride;
    Matrix past =
        Matrix.of(
            taps * m,
            count,
            (i, k) ->
                sums[i % m][first + k * stride - i / m * width]
                    - sums[i % m][first + k * stride - (i / m + 1) * width]);
    Matrix now = Matrix.of(residuals.rows(), count, (i, k) -> residuals.get(i, first + k * stride));
    Matrix basis = LeastSquares.span(past);
    double left =
        Math.pow(now.minus(now.times(basis).timesTranspose(basis)).norm() / now.norm(), 2);
    return count > basis.columns() && now.norm() > 0
        ? 1 - left * count / (count - basis.columns())
        : 0;
  }
}
