package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** Where to look for a delay. */
final class DelayGuess {
  /** The lags of the inputs that are screened at most, and those of the outputs beside them. */
  private static final int MOST_LAGS = 120;

  private static final int OWN_LAGS = 12;

  /**
   * A lag counts if its coefficient is so many standard errors from zero, and at least that share
   * of the clearest.
   */
  private static final double CLEAR = 5;

  private static final double SHARE = 0.05;

  /** A ridge, relative to each column, which takes all weight from lags that the others repeat. */
  private static final double RIDGE = 1e-7;

  private DelayGuess() {}

  /**
   * The first lag at which a rough input explains an output beyond that output's own past; 0 if
   * none does.
   */
  static int firstLag(PortRecords records) {
    Matrix even =
        EvenSamples.of(
            Collections.max(records.runs, Comparator.comparingInt(Samples::size)), records.step, 1);
    int lags = Math.min(MOST_LAGS, even.columns() / 8 / records.inputs.size());
    if (lags < OWN_LAGS || PortProblem.isSmooth(records)) {
      return 0;
    }
    int m = records.inputs.size();
    int count = Math.min(even.columns() - lags, 40 * lags);
    int columns = m * lags + OWN_LAGS + 1;
    double[] clarity = new double[lags];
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
                  clarity,
                  lag ->
                      Math.abs(inverse.get(lag * m, columns))
                          / Math.sqrt(
                              inverse.get(lag * m, lag * m)
                                  * inverse.get(columns, columns)
                                  / count));
            });
    double least = Math.max(CLEAR, SHARE * Vectors.maxAbs(clarity));
    return IntStream.range(0, lags).filter(lag -> clarity[lag] > least).findFirst().orElse(0);
  }
}
