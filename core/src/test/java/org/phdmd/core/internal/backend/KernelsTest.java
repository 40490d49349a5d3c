package org.phdmd.core.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.phdmd.core.Fixtures.gaussian;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * One contract for both back ends. Products are checked by plain loops, and the rest by identities.
 */
class KernelsTest {
  static Stream<Arguments> cases() {
    return Stream.of(new OpenBlasKernels(), new HipparchusKernels())
        .flatMap(
            kernels ->
                Stream.of(1, 2, 7, 40)
                    .flatMap(
                        n ->
                            Stream.of(1.0, 1e-14, 1e14)
                                .map(
                                    scale ->
                                        Arguments.of(
                                            kernels,
                                            n,
                                            gaussian(new Random(n), n + 3, n).times(scale)))));
  }

  private static Matrix matrix(int rows, double[] entries) {
    return Matrix.of(rows, entries.length / rows, (i, j) -> entries[i + j * rows]);
  }

  private static Matrix product(Matrix a, Matrix b) {
    return Matrix.of(
        a.rows(),
        b.columns(),
        (i, j) ->
            IntStream.range(0, a.columns()).mapToDouble(k -> a.get(i, k) * b.get(k, j)).sum());
  }

  private static void assertSame(Matrix actual, Matrix expected) {
    assertThat(actual.minus(expected).norm()).isLessThanOrEqualTo(1e-13 * expected.norm());
  }

  private static void assertOrthonormal(Matrix q) {
    assertSame(product(q.transpose(), q), Matrix.identity(q.columns()));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void multiplies(Kernels kernels, int n, Matrix a) {
    Matrix b = gaussian(new Random(1), n, 2);
    for (int flags = 0; flags < 4; flags++) {
      double[] c = new double[2 * a.rows()];
      kernels.multiply(
          flags > 1,
          flags % 2 == 1,
          a.rows(),
          2,
          n,
          (flags > 1 ? a.transpose() : a).toArray(),
          (flags % 2 == 1 ? b.transpose() : b).toArray(),
          c);
      assertSame(matrix(a.rows(), c), product(a, b));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void singularValuesReconstruct(Kernels kernels, int n, Matrix tall) {
    for (Matrix a : List.of(tall, tall.transpose())) {
      double[] u = new double[a.rows() * n];
      double[] vt = new double[n * a.columns()];
      double[] values = kernels.svd(a.rows(), a.columns(), a.toArray(), u, vt);
      assertSame(product(matrix(a.rows(), u).scaleColumns(values), matrix(n, vt)), a);
      assertOrthonormal(matrix(a.rows(), u));
      assertThat(Vectors.map(values, value -> -value)).isSorted();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void symmetricEigenvaluesReconstruct(Kernels kernels, int n, Matrix tall) {
    Matrix a = tall.rowRange(0, n).sym();
    double[] v = a.toArray();
    double[] values = kernels.symmetricEigen(n, v);
    assertSame(product(matrix(n, v).scaleColumns(values), matrix(n, v).transpose()), a);
    assertThat(values).isSorted();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void schurFormReconstructs(Kernels kernels, int n, Matrix tall) {
    Matrix a = tall.rowRange(0, n);
    double[] t = a.toArray();
    double[] q = new double[n * n];
    kernels.schur(n, t, q);
    assertSame(product(product(matrix(n, q), matrix(n, t)), matrix(n, q).transpose()), a);
    assertOrthonormal(matrix(n, q));
    for (int j = 0; j + 2 < n; j++) {
      assertThat(t[j + 1 + j * n] == 0 || t[j + 2 + (j + 1) * n] == 0).isTrue();
    }

    double[] real = new double[n];
    double[] imaginary = new double[n];
    kernels.eigenvalues(n, a.toArray(), real, imaginary);
    assertThat(Vectors.dot(real, real) - Vectors.dot(imaginary, imaginary))
        .as("trace of the square")
        .isCloseTo(a.dot(a.transpose()), within(1e-12 * a.dot(a)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void solves(Kernels kernels, int n, Matrix tall) {
    Matrix a = product(tall.transpose(), tall).plus(tall.dot(tall), Matrix.identity(n));
    Matrix x = gaussian(new Random(2), n, 3);
    double[] b = product(a, x).toArray();
    assertThat(kernels.solve(n, 3, a.toArray(), b)).isTrue();
    assertSame(matrix(n, b), x);

    double[] l = a.toArray();
    b = product(a, x).toArray();
    assertThat(kernels.cholesky(n, l)).isTrue();
    kernels.solveLower(false, n, 3, l, b);
    kernels.solveLower(true, n, 3, l, b);
    assertSame(matrix(n, b), x);
    assertThat(kernels.cholesky(n, a.times(-1).toArray())).isFalse();
    assertThat(kernels.solve(n, 3, new double[n * n], b)).isFalse();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void qrFactorsAlsoDependentColumns(Kernels kernels, int n, Matrix tall) {
    for (Matrix a :
        List.of(tall, Matrix.of(tall.rows(), n, (i, j) -> j == 1 ? 0 : tall.get(i, 0)))) {
      double[] q = a.toArray();
      double[] r = new double[n * n];
      kernels.qr(a.rows(), n, q, r);
      assertSame(product(matrix(a.rows(), q), matrix(n, r)), a);
      assertOrthonormal(matrix(a.rows(), q));

      kernels.updateTriangle(n, r, a.rows(), a.toArray());
      assertSame(
          product(matrix(n, r).transpose(), matrix(n, r)), product(a.transpose(), a).times(2));
    }
  }
}
