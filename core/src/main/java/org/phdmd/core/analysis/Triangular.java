package org.phdmd.core.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;

/**
 * A strictly proper system (T, B, C) with a complex upper triangular T, held as the columns of [T
 * B; C 0] with real and imaginary parts apart. It is changed only while it is being built.
 */
final class Triangular {

  final int n;
  final int inputs;
  final int outputs;
  final double[][] re;
  final double[][] im;
  private final Resolvent resolvent = new Resolvent(this);

  private Triangular(int n, int inputs, int outputs) {
    this.n = n;
    this.inputs = inputs;
    this.outputs = outputs;
    re = new double[n + inputs][n + outputs];
    im = new double[n + inputs][n + outputs];
  }

  /** Splits each 2×2 block of a real Schur form by a rotation. Poles keep their places. */
  static Triangular of(Schur schur, Matrix b, Matrix c) {
    int n = b.rows();
    Triangular form = new Triangular(n, b.columns(), c.rows());
    Matrix all =
        Matrix.blocks(
            schur.t(),
            schur.q().transposeTimes(b),
            c.times(schur.q()),
            Matrix.zeros(c.rows(), b.columns()));
    Arrays.setAll(form.re, all::column);
    for (int k = 0; k + 1 < n; k++) {
      double below = all.get(k + 1, k);
      if (below != 0) {
        double half = (all.get(k, k) - all.get(k + 1, k + 1)) / 2;
        Complex pole =
            new Complex(
                all.get(k + 1, k + 1) + half,
                Math.sqrt(Math.abs(half * half + below * all.get(k, k + 1))));
        form.rotate(
            k, new Complex(half, pole.getImaginary()), new Complex(below), pole, pole.conjugate());
      }
    }
    return form;
  }

  Complex get(int i, int j) {
    return new Complex(re[j][i], im[j][i]);
  }

  void set(int i, int j, Complex value) {
    re[j][i] = value.getReal();
    im[j][i] = value.getImaginary();
  }

  List<Complex> poles() {
    return IntStream.range(0, n).mapToObj(k -> get(k, k)).toList();
  }

  /** How far the poles i and j are apart. */
  double distance(int i, int j) {
    return Math.abs(re[i][i] - re[j][j]) + Math.abs(im[i][i] - im[j][j]);
  }

  /** Exchanges the poles k and k+1. */
  void swap(int k) {
    Complex first = get(k, k);
    Complex second = get(k + 1, k + 1);
    if (!first.equals(second)) {
      rotate(k, get(k, k + 1), second.subtract(first), second, first);
    }
  }

  /** The unitary change of states k and k+1 that starts with the eigenvector (top, bottom). */
  private void rotate(int k, Complex top, Complex bottom, Complex first, Complex second) {
    double size = Math.hypot(top.norm(), bottom.norm());
    double ar = top.getReal() / size;
    double ai = top.getImaginary() / size;
    double br = bottom.getReal() / size;
    double bi = bottom.getImaginary() / size;
    for (int j = k; j < n + inputs; j++) {
      Vectors.rotate(re[j], im[j], k, re[j], im[j], k + 1, ar, -ai, br, -bi);
    }
    for (int i = 0; i < n + outputs; i++) {
      if (i < k + 2 || i >= n) {
        Vectors.rotate(re[k], im[k], i, re[k + 1], im[k + 1], i, ar, ai, br, bi);
      }
    }
    set(k, k, first);
    set(k + 1, k + 1, second);
    set(k + 1, k, Complex.ZERO);
  }

  /**
   * A copy of the states from {@code from} up to {@code to}, with all inputs and the first outputs
   * given.
   */
  Triangular part(int from, int to, int firstOutput, int outputCount) {
    Triangular part = new Triangular(to - from, inputs, outputCount);
    for (int j = 0; j < part.n + inputs; j++) {
      int source = j < part.n ? from + j : n + j - part.n;
      System.arraycopy(re[source], from, part.re[j], 0, part.n);
      System.arraycopy(im[source], from, part.im[j], 0, part.n);
      System.arraycopy(re[source], n + firstOutput, part.re[j], part.n, outputCount);
      System.arraycopy(im[source], n + firstOutput, part.im[j], part.n, outputCount);
    }
    return part;
  }

  /** Replaces the first entries of x by (T + shift·I)⁻¹x, on the leading size×size block. */
  void solve(int size, double shiftRe, double shiftIm, double[] xr, double[] xi) {
    for (int j = size - 1; j >= 0; j--) {
      double dr = re[j][j] + shiftRe;
      double di = im[j][j] + shiftIm;
      double inverse = 1 / (dr * dr + di * di);
      double vr = (xr[j] * dr + xi[j] * di) * inverse;
      double vi = (xi[j] * dr - xr[j] * di) * inverse;
      xr[j] = vr;
      xi[j] = vi;
      addMultiple(j, -vr, -vi, re[j], im[j], xr, xi);
    }
  }

  /** y += factor·x on the first entries. */
  static void addMultiple(
      int count,
      double factorRe,
      double factorIm,
      double[] xr,
      double[] xi,
      double[] yr,
      double[] yi) {
    for (int i = 0; i < count; i++) {
      double r = xr[i];
      double s = xi[i];
      yr[i] += factorRe * r - factorIm * s;
      yi[i] += factorRe * s + factorIm * r;
    }
  }

  /** y += C·x, where x holds the first states. */
  void observe(int count, double[] xr, double[] xi, double[] yr, double[] yi) {
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < outputs; i++) {
        yr[i] += re[j][n + i] * xr[j] - im[j][n + i] * xi[j];
        yi[i] += re[j][n + i] * xi[j] + im[j][n + i] * xr[j];
      }
    }
  }

  /** C (sI − T)⁻¹ B + D at the points s. */
  TransferValues at(double[] sr, double[] si, Matrix d) {
    return resolvent.at(sr, si, d);
  }

  /**
   * A real system of twice the order with the same transfer function, given that this one's is
   * real.
   */
  Realization real(Matrix d) {
    Matrix a =
        Matrix.of(
            2 * n,
            2 * n,
            (i, j) -> i / n == j / n ? re[j % n][i % n] : (i < n ? -1 : 1) * im[j % n][i % n]);
    Matrix b = Matrix.of(2 * n, inputs, (i, j) -> i < n ? re[n + j][i] : im[n + j][i - n]);
    Matrix c = Matrix.of(outputs, 2 * n, (i, j) -> j < n ? re[j][n + i] : -im[j - n][n + i]);
    return new Realization(a, b, c, d, z -> z);
  }

  /** The Frobenius norm of a block of [T B; C 0]. */
  double norm(int top, int bottom, int left, int right) {
    return Matrix.of(
            2 * (bottom - top),
            right - left,
            (i, j) -> (i % 2 == 0 ? re : im)[left + j][top + i / 2])
        .norm();
  }
}
