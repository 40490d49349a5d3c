package org.phdmd.solvers.internal.cascade;

import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;

/**
 * The strictly proper response of a cascade at one frequency after another, with its derivatives,
 * at O(n·m²) for each entry. Complex numbers are pairs of doubles. Not for several threads.
 */
final class CascadeResponse {
  private final Cascade cascade;
  private final int n;
  private final int m;

  /** (iω − A)⁻¹B, and the transpose of C(iω − A)⁻¹. */
  private final Side right;

  private final Side left;

  /**
   * A solution x (n×m, by rows), with the sums Σⱼ Uᵢⱼ Lⱼ꜀ xⱼ for each state i and column c of L.
   */
  private final class Side {
    private final double[] drive;
    private final boolean transposed;
    private final double[] x = new double[2 * n * m];
    private final double[] sums = new double[2 * n * m * m];

    Side(Matrix drive, boolean transposed) {
      this.drive = drive.transpose().toArray();
      this.transposed = transposed;
    }

    void solve(double omega) {
      double[] l = cascade.numbers;
      int blocks = cascade.starts.length - 1;
      double[] passed = new double[2 * m * m];
      for (int k = 0; k < blocks; k++) {
        int block = transposed ? k : blocks - 1 - k;
        int from = cascade.starts[block];
        int to = cascade.starts[block + 1];
        for (int i = from; i < to; i++) {
          for (int port = 0; port < m; port++) {
            double re = drive[i * m + port];
            double im = 0;
            for (int c = 0; c < m; c++) {
              re -= 2 * l[i * m + c] * passed[2 * (c * m + port)];
              im -= 2 * l[i * m + c] * passed[2 * (c * m + port) + 1];
            }
            x[2 * (i * m + port)] = re;
            x[2 * (i * m + port) + 1] = im;
          }
        }
        divide(block, omega);
        for (int c = 0; c < m; c++) {
          for (int part = 0; part < 2 * m; part++) {
            double own = 0;
            for (int i = from; i < to; i++) {
              own += l[i * m + c] * x[2 * i * m + part];
            }
            for (int i = from; i < to; i++) {
              sums[2 * (i * m + c) * m + part] = 2 * passed[2 * c * m + part] + own;
            }
            passed[2 * c * m + part] += own;
          }
        }
      }
    }

    /** Divides a block's rows of x by iω minus its diagonal block of A. */
    private void divide(int block, double omega) {
      int i = cascade.starts[block];
      boolean single = cascade.starts[block + 1] == i + 1;
      double first = cascade.loss(i, i);
      double second = single ? 0 : cascade.loss(i + 1, i + 1);
      double cross = single ? 0 : cascade.loss(i, i + 1);
      double turn = transposed ? -cascade.turn(block) : cascade.turn(block);
      double detRe = single ? first : cascade.determinant(block) - omega * omega;
      double detIm = single ? omega : omega * (first + second);
      double inverse = 1 / (detRe * detRe + detIm * detIm);
      for (int at = 2 * i * m; at < 2 * (i + 1) * m; at += 2) {
        double re = x[at];
        double im = x[at + 1];
        if (!single) {
          int next = at + 2 * m;
          double lowerRe = first * x[next] - omega * x[next + 1] - (turn + cross) * re;
          double lowerIm = first * x[next + 1] + omega * x[next] - (turn + cross) * im;
          re = second * x[at] - omega * x[at + 1] + (turn - cross) * x[next];
          im = second * x[at + 1] + omega * x[at] + (turn - cross) * x[next + 1];
          x[next] = (lowerRe * detRe + lowerIm * detIm) * inverse;
          x[next + 1] = (lowerIm * detRe - lowerRe * detIm) * inverse;
        }
        x[at] = (re * detRe + im * detIm) * inverse;
        x[at + 1] = (im * detRe - re * detIm) * inverse;
      }
    }
  }

  CascadeResponse(Cascade cascade) {
    this.cascade = cascade;
    n = cascade.n;
    m = cascade.m;
    right = new Side(cascade.b(), false);
    left = new Side(cascade.b().plus(2, cascade.l().times(cascade.root)), true);
  }

  void moveTo(double omega, boolean withDerivatives) {
    right.solve(omega);
    if (withDerivatives) {
      left.solve(omega);
    }
  }

  Complex value(int output, int input) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < n; i++) {
      re += left.drive[i * m + output] * right.x[2 * (i * m + input)];
      im += left.drive[i * m + output] * right.x[2 * (i * m + input) + 1];
    }
    return new Complex(re, im);
  }

  /**
   * Writes a multiple of an entry's derivatives by the unknowns from an offset on: their real
   * parts, and then their imaginary ones.
   */
  void derivatives(int output, int input, double weight, double[] out, int offset) {
    int imaginary = offset + cascade.unknowns();
    for (int i = 0; i < n; i++) {
      double ur = weight * right.x[2 * (i * m + input)];
      double ui = weight * right.x[2 * (i * m + input) + 1];
      double vr = weight * left.x[2 * (i * m + output)];
      double vi = weight * left.x[2 * (i * m + output) + 1];
      for (int c = 0; c < m; c++) {
        int sum = 2 * (i * m + c) * m;
        double ar = right.sums[sum + 2 * input];
        double ai = right.sums[sum + 2 * input + 1];
        double br = left.sums[sum + 2 * output] - 2 * cascade.root.get(output, c);
        double bi = left.sums[sum + 2 * output + 1];
        out[offset + i * m + c] = vi * ai - vr * ar + bi * ui - br * ur;
        out[imaginary + i * m + c] = -(vr * ai + vi * ar + br * ui + bi * ur);
        out[offset + (n + i) * m + c] = (c == input ? vr : 0) + (c == output ? ur : 0);
        out[imaginary + (n + i) * m + c] = (c == input ? vi : 0) + (c == output ? ui : 0);
      }
    }
    double[] u = right.x;
    double[] v = left.x;
    for (int block = 0; block + 1 < cascade.starts.length; block++) {
      if (cascade.starts[block + 1] - cascade.starts[block] == 2) {
        int u0 = 2 * (cascade.starts[block] * m + input);
        int v0 = 2 * (cascade.starts[block] * m + output);
        int u1 = u0 + 2 * m;
        int v1 = v0 + 2 * m;
        out[offset + 2 * n * m + block] =
            weight
                * (v[v0] * u[u1] - v[v0 + 1] * u[u1 + 1] - v[v1] * u[u0] + v[v1 + 1] * u[u0 + 1]);
        out[imaginary + 2 * n * m + block] =
            weight
                * (v[v0] * u[u1 + 1] + v[v0 + 1] * u[u1] - v[v1] * u[u0 + 1] - v[v1 + 1] * u[u0]);
      }
    }
  }
}
