package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.List;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Vector functions that are each a·f + b·g, for two vectors a and b and two of a list of scalar
 * functions f and g. Their inner products follow from those of the scalar functions.
 */
final class Mixing {
  private final int[] first;
  private final int[] second;

  /** The vectors a and b, with a row for each vector function. */
  private final Matrix ofFirst;

  private final Matrix ofSecond;

  /**
   * The states of modes, and then so many unit vectors times the last scalar function.
   *
   * @param places for each mode, that of its first scalar function, and then that of the last
   */
  Mixing(List<Mode> modes, int[] places, int m, int constants) {
    int count = Mode.states(modes) + constants;
    first = new int[count];
    second = new int[count];
    double[][] a = new double[count][m];
    double[][] b = new double[count][m];
    int state = 0;
    for (int k = 0; k < modes.size(); k++) {
      Mode mode = modes.get(k);
      Arrays.fill(first, state, state + mode.states(), places[k]);
      Arrays.fill(second, state, state + mode.states(), places[k] + mode.states() - 1);
      a[state] = mode.real();
      if (mode.states() == 2) {
        b[state] = Vectors.map(mode.imaginary(), entry -> -entry);
        a[state + 1] = mode.imaginary();
        b[state + 1] = mode.real();
      }
      state += mode.states();
    }
    for (int j = 0; j < constants; j++) {
      first[state + j] = places[modes.size()];
      a[state + j][j] = 1;
    }
    ofFirst = Matrix.of(count, m, (i, j) -> a[i][j]);
    ofSecond = Matrix.of(count, m, (i, j) -> b[i][j]);
  }

  /** The inner products with other vector functions, from those of both lists of scalar ones. */
  Matrix products(Matrix ofScalars, Mixing others) {
    double[] scalar = ofScalars.toArray();
    double[] aa = ofFirst.timesTranspose(others.ofFirst).toArray();
    double[] ab = ofFirst.timesTranspose(others.ofSecond).toArray();
    double[] ba = ofSecond.timesTranspose(others.ofFirst).toArray();
    double[] bb = ofSecond.timesTranspose(others.ofSecond).toArray();
    return Matrix.build(
        first.length,
        others.first.length,
        out -> {
          for (int j = 0; j < others.first.length; j++) {
            int one = others.first[j] * ofScalars.rows();
            int other = others.second[j] * ofScalars.rows();
            for (int i = 0, at = j * first.length; i < first.length; i++, at++) {
              out[at] =
                  aa[at] * scalar[one + first[i]]
                      + ab[at] * scalar[other + first[i]]
                      + ba[at] * scalar[one + second[i]]
                      + bb[at] * scalar[other + second[i]];
            }
          }
        });
  }

  /**
   * The factor of each of so many scalar functions in some combinations of the vector functions.
   * Entry j of combination i has the column i + j·(the number of combinations).
   */
  Matrix spread(Matrix combinations, int scalars) {
    int p = combinations.columns();
    return Matrix.build(
        scalars,
        p * ofFirst.columns(),
        out -> {
          for (int column = 0; column < p * ofFirst.columns(); column++) {
            for (int k = 0; k < first.length; k++) {
              double factor = combinations.get(k, column % p);
              out[column * scalars + first[k]] += factor * ofFirst.get(k, column / p);
              out[column * scalars + second[k]] += factor * ofSecond.get(k, column / p);
            }
          }
        });
  }

  /** The transpose of {@link #spread}. */
  Matrix gather(Matrix factors) {
    int m = ofFirst.columns();
    int p = factors.columns() / m;
    return Matrix.of(
        first.length,
        p,
        (k, i) -> {
          double sum = 0;
          for (int j = 0; j < m; j++) {
            sum +=
                ofFirst.get(k, j) * factors.get(first[k], i + j * p)
                    + ofSecond.get(k, j) * factors.get(second[k], i + j * p);
          }
          return sum;
        });
  }
}
