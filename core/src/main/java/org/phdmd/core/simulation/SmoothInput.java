package org.phdmd.core.simulation;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Exact steps of ż = A z + B u for an input that is the polynomial through the 12 samples around
 * each step. The error falls with the 12th power of the step on a smooth input.
 */
final class SmoothInput {
  private static final int POINTS = 12;
  private static final int MARGIN = POINTS / 2 - 1;

  private SmoothInput() {}

  static Stepper stepper(Matrix a, Matrix b, double step) {
    int n = a.rows();
    int m = b.columns();
    Matrix response = PolynomialSteps.response(a, b, POINTS, step);
    double[][] derivatives = lagrangeDerivatives();
    Matrix weights =
        Matrix.of(POINTS * m, POINTS * m, (i, j) -> i % m == j % m ? derivatives[j / m][i / m] : 0);
    return new Recurrence(
        response.columnRange(0, n),
        response.columnRange(n, n + POINTS * m).times(weights),
        MARGIN,
        u -> Matrix.of(POINTS * m, u.columns() - POINTS + 1, (i, k) -> u.get(i % m, k + i / m)));
  }

  /** Entry [j][k] is the k-th derivative at 0 of the Lagrange polynomial of node j − MARGIN. */
  private static double[][] lagrangeDerivatives() {
    double[][] result = new double[POINTS][POINTS];
    for (int j = 0; j < POINTS; j++) {
      double[] p = result[j];
      p[0] = 1;
      for (int other = 0; other < POINTS; other++) {
        for (int k = POINTS - 1; k >= 0 && other != j; k--) {
          p[k] = ((k > 0 ? k * p[k - 1] : 0) - (other - MARGIN) * p[k]) / (j - other);
        }
      }
    }
    return result;
  }

  /** The inputs, continued by the given numbers of samples on the left and on the right. */
  static Matrix extend(Matrix inputs, int left, int right) {
    if (left + right == 0 || inputs.rows() == 0) {
      return Matrix.beside(Matrix.zeros(inputs.rows(), left + right), inputs);
    }
    int count = inputs.columns();
    int known = Math.min(POINTS, count);
    double[][] before = new double[inputs.rows()][];
    double[][] after = new double[inputs.rows()][];
    for (int i = 0; i < inputs.rows(); i++) {
      double[] row = inputs.row(i);
      before[i] = extrapolate(Vectors.of(known, k -> row[k]), left);
      after[i] = extrapolate(Vectors.of(known, k -> row[count - 1 - k]), right);
    }
    return Matrix.beside(
        Matrix.of(inputs.rows(), left, (i, k) -> before[i][left - 1 - k]),
        inputs,
        Matrix.of(inputs.rows(), right, (i, k) -> after[i][k]));
  }

  /**
   * Continues samples that are listed from the end inwards. Newton's series stops before its
   * smallest differences, so that a smooth signal gets a high degree, and a jump or noise a low
   * one.
   */
  private static double[] extrapolate(double[] inwards, int count) {
    double[] differences = inwards.clone();
    int terms = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int order = 1; order < differences.length; order++) {
      for (int k = differences.length - 1; k >= order; k--) {
        differences[k] = differences[k - 1] - differences[k];
      }
      double size =
          Math.abs(differences[order])
              + Math.abs(differences[Math.min(order + 1, differences.length - 1)]);
      if (size < least) {
        least = size;
        terms = order;
      }
    }
    double[] result = new double[count];
    for (int k = 0; k < count; k++) {
      for (int order = terms - 2; order >= 0; order--) {
        differences[order] += differences[order + 1];
      }
      result[k] = differences[0];
    }
    return result;
  }
}
