package org.phdmd.core.simulation;

import java.util.Arrays;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;

/**
 * The implicit midpoint rule with a step of its own for each interval, at O(n²) a step in Schur
 * coordinates.
 */
final class UnevenMidpoint implements Stepper {
  private final Schur schur;
  private final double[][] columns;
  private final Matrix b;

  UnevenMidpoint(Matrix a, Matrix b) {
    schur = Schur.of(a);
    columns = new double[a.rows()][];
    Arrays.setAll(columns, schur.t()::column);
    this.b = schur.q().transposeTimes(b);
  }

  @Override
  public Matrix advance(double[] start, double[] times, Matrix inputs, int from, int to) {
    int n = start.length;
    Matrix forced = b.times(inputs);
    double[] x = schur.q().transposeTimes(Matrix.ofColumn(start)).column(0);
    return schur
        .q()
        .times(
            Matrix.build(
                n,
                to - from,
                states -> {
                  System.arraycopy(x, 0, states, 0, n);
                  double[] middle = new double[n];
                  for (int k = from; k + 1 < to; k++) {
                    double half = (times[k + 1] - times[k]) / 2;
                    for (int i = 0; i < n; i++) {
                      middle[i] = x[i] + half * (forced.get(i, k) + forced.get(i, k + 1)) / 2;
                    }
                    solve(half, middle);
                    for (int i = 0; i < n; i++) {
                      x[i] = 2 * middle[i] - x[i];
                    }
                    System.arraycopy(x, 0, states, (k + 1 - from) * n, n);
                  }
                }));
  }

  /** Replaces v by (I − half·T)⁻¹v. */
  private void solve(double half, double[] v) {
    int j = v.length - 1;
    while (j >= 0) {
      int first = j > 0 && columns[j - 1][j] != 0 ? j - 1 : j;
      double d = 1 - half * columns[j][j];
      if (first == j) {
        v[j] /= d;
      } else {
        double a = 1 - half * columns[first][first];
        double above = half * columns[j][first];
        double below = half * columns[first][j];
        double determinant = a * d - above * below;
        double top = (d * v[first] + above * v[j]) / determinant;
        v[j] = (below * v[first] + a * v[j]) / determinant;
        v[first] = top;
      }
      for (int k = first; k <= j; k++) {
        double factor = half * v[k];
        double[] column = columns[k];
        for (int i = 0; i < first; i++) {
          v[i] += factor * column[i];
        }
      }
      j = first - 1;
    }
  }
}
