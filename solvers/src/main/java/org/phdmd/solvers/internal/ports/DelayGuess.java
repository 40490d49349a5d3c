package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.statistics.Significance;

/** A first guess of a delay, from a regression of an output on past inputs and outputs. */
final class DelayGuess {
  /** The regression has at most this many lags of the inputs. */
  private static final int MOST_LAGS = 120;

  /** The regression has this many lags of the output. */
  private static final int OWN_LAGS = 12;

  /** A lag counts if it is significant, and its t value is at least this share of the largest. */
  private static final double SHARE = 0.05;

  /** The ridge of the regression, which takes all weight from lags that the others repeat. */
  private static final double RIDGE = 1e-7;

  private DelayGuess() {}

  /** The first lag at which a rough input explains an output beyond its own past; or else 0. */
  static int firstLag(PortRecords records) {
    Matrix even = EvenSamples.of(Best.longest(records.runs), records.step, 1);
    int lags = Math.min(MOST_LAGS, even.columns() / 8 / records.inputs.size());
    if (lags < OWN_LAGS || PortProblem.isSmooth(records)) {
      return 0;
    }
    int m = records.inputs.size();
    int count = Math.min(even.columns() - lags, 40 * lags);
    int columns = m * lags + OWN_LAGS + 1;
    double[] tValues = new double[lags];
    double[][] rows = IntStream.range(0, m + 1).mapToObj(even::row).toArray(double[][]::new);
    Matrix regressors =
        Matrix.build(
                count,
                columns + 1,
                entries -> {
                  for (int j = 0; j < columns - 1; j++) {
                    System.arraycopy(
                        j < m * lags ? rows[j % m] : rows[m],
                        j < m * lags ? lags - j / m : lags - 1 - (j - m * lags),
                        entries,
                        j * count,
                        count);
                  }
                  Arrays.fill(entries, (columns - 1) * count, columns * count, 1);
                  System.arraycopy(rows[m], lags, entries, columns * count, count);
                })
            .transpose();
    Matrix scaled = regressors.scaleRows(Vectors.reciprocals(regressors.rowNorms()));
    Cholesky.of(
            scaled
                .timesTranspose(scaled)
                .plus(RIDGE * RIDGE * columns, Matrix.identity(columns + 1)))
        .ifPresent(
            factor -> {
              // Off its diagonal, the inverse of the Gram matrix holds the partial correlations.
              Matrix inverse = factor.solve(Matrix.identity(columns + 1));
              Arrays.setAll(
                  tValues,
                  lag ->
                      Math.abs(inverse.get(lag * m, columns))
                          / Math.sqrt(
                              inverse.get(lag * m, lag * m)
                                  * inverse.get(columns, columns)
                                  / count));
            });
    double least = Math.max(Significance.STRICT.standardErrors(), SHARE * Vectors.maxAbs(tValues));
    return IntStream.range(0, lags).filter(lag -> tValues[lag] > least).findFirst().orElse(0);
  }
}
