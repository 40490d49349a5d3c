package org.phdmd.core.internal.backend;

import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.numeric.Vectors;

/**
 * The eigenvalues of a Hessenberg matrix with entries of order one, by QR steps with one complex
 * shift. The real double shift of Hipparchus stalls on the clustered pairs ±λ of the Hamiltonian
 * matrices that the H∞ norm needs.
 */
final class ShiftedQr {
  private static final int MOST_STEPS = 300;
  private static final int UNUSUAL_SHIFT_EVERY = 10;

  private final double[][] re;
  private final double[][] im;

  /** Takes over the rows. */
  ShiftedQr(double[][] hessenberg) {
    re = hessenberg;
    im = new double[re.length][re.length];
  }

  /**
   * Complex arithmetic leaves round-off where a real matrix has real eigenvalues and conjugate
   * pairs.
   */
  static void pair(double[] real, double[] imaginary) {
    boolean[] done = new boolean[real.length];
    for (int i = 0; i < real.length; i++) {
      int partner = i;
      double least = 2 * Math.abs(imaginary[i]);
      for (int j = i + 1; j < real.length && !done[i]; j++) {
        double distance = Math.abs(real[j] - real[i]) + Math.abs(imaginary[j] + imaginary[i]);
        if (!done[j] && distance < least) {
          partner = j;
          least = distance;
        }
      }
      if (!done[i]) {
        real[i] = real[partner] = (real[i] + real[partner]) / 2;
        imaginary[i] = (imaginary[i] - imaginary[partner]) / 2;
        imaginary[partner] = 0 - imaginary[i];
        done[partner] = true;
      }
    }
  }

  void eigenvalues(double[] real, double[] imaginary) {
    int steps = 0;
    int last = re.length - 1;
    while (last >= 0) {
      int first = last;
      while (first > 0 && !isNegligible(first, steps)) {
        first--;
      }
      if (first > 0) {
        re[first][first - 1] = 0;
        im[first][first - 1] = 0;
      }
      if (first == last) {
        real[last] = re[last][last];
        imaginary[last] = im[last][last];
        last--;
        steps = 0;
      } else if (++steps > MOST_STEPS) {
        throw new ComputationException("the eigenvalue iteration did not converge");
      } else {
        step(
            first,
            last,
            steps % UNUSUAL_SHIFT_EVERY == 0
                ? at(last, last).add(new Complex(0.75, 0.4).multiply(at(last, last - 1).norm()))
                : shift(last));
      }
    }
  }

  private Complex at(int i, int j) {
    return new Complex(re[i][j], im[i][j]);
  }

  private double size(int i, int j) {
    return Math.abs(re[i][j]) + Math.abs(im[i][j]);
  }

  /** Relative to the neighbours, or to the whole matrix once that proves too strict. */
  private boolean isNegligible(int row, int steps) {
    return size(row, row - 1)
        <= Vectors.EPSILON
            * (size(row, row)
                + size(row - 1, row - 1)
                + (steps > 2 * UNUSUAL_SHIFT_EVERY ? 1 : Vectors.EPSILON));
  }

  /** Wilkinson's: the eigenvalue of the last 2×2 block that is nearer to its last entry. */
  private Complex shift(int last) {
    Complex half = at(last - 1, last - 1).subtract(at(last, last)).multiply(0.5);
    Complex product = at(last, last - 1).multiply(at(last - 1, last));
    Complex root = half.multiply(half).add(product).sqrt();
    Complex larger =
        half.add(root).norm() >= half.subtract(root).norm() ? half.add(root) : half.subtract(root);
    return larger.isZero() ? at(last, last) : at(last, last).subtract(product.divide(larger));
  }

  /** One implicit step on the rows and columns from first to last. */
  private void step(int first, int last, Complex shift) {
    for (int k = first; k < last; k++) {
      Complex top = k == first ? at(k, k).subtract(shift) : at(k, k - 1);
      Complex bottom = at(k + 1, k == first ? k : k - 1);
      double norm = Math.hypot(top.norm(), bottom.norm());
      if (norm == 0) {
        continue;
      }
      double ar = top.getReal() / norm;
      double ai = top.getImaginary() / norm;
      double br = bottom.getReal() / norm;
      double bi = bottom.getImaginary() / norm;
      for (int j = Math.max(first, k - 1); j <= last; j++) {
        Vectors.rotate(re[k], im[k], j, re[k + 1], im[k + 1], j, ar, -ai, br, -bi);
      }
      for (int i = first; i <= Math.min(last, k + 2); i++) {
        Vectors.rotate(re[i], im[i], k, re[i], im[i], k + 1, ar, ai, br, bi);
      }
      if (k > first) {
        re[k + 1][k - 1] = 0;
        im[k + 1][k - 1] = 0;
      }
    }
  }
}
