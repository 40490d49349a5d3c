package org.phdmd.solvers.internal.cascade;

import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.cascade.CascadePorts.Entry;

/**
 * Evaluates the response of a cascade and its derivatives at one point after another. Each entry
 * costs O(n) times the columns of L. Complex numbers are stored as pairs of doubles. Not for
 * several threads.
 */
public final class CascadeResponse {
  private final Cascade cascade;
  private final int n;
  private final int width;
  private final Matrix d;

  /** (sI − A)⁻¹B, and the transpose of C(sI − A)⁻¹. */
  private final Side right;

  private final Side left;

  /** One entry's derivatives by B and by C: their real parts, and then their imaginary ones. */
  private final double[][] parts;

  private final Diagonal[] diagonals;

  /** A diagonal block of −A: the entries of its symmetric part, that of Ω, and its determinant. */
  private record Diagonal(
      double first, double second, double cross, double rotation, double determinant) {}

  /**
   * A solution x (n×m, by rows), with the sums Σⱼ Uᵢⱼ Lⱼ꜀ xⱼ for each state i and column c of L.
   */
  private final class Side {
    private final int m;
    private final double[] drive;
    private final boolean transposed;
    private final double[] x;
    private final double[] sums;

    Side(Matrix drive, boolean transposed) {
      m = drive.columns();
      this.drive = drive.transpose().toArray();
      this.transposed = transposed;
      x = new double[2 * n * m];
      sums = new double[2 * n * width * m];
    }

    void solve(double real, double omega, boolean withSums) {
      double[] l = cascade.numbers;
      int blocks = cascade.blocks();
      int row = 2 * m;
      double[] passed = new double[width * row];
      for (int k = 0; k < blocks; k++) {
        int block = transposed ? k : blocks - 1 - k;
        int from = cascade.starts[block];
        int last = cascade.starts[block + 1] - 1;
        for (int i = from; i <= last; i++) {
          for (int port = 0; port < m; port++) {
            double re = 0;
            double im = 0;
            for (int c = 0, at = 2 * port; c < width; c++, at += row) {
              re += l[i * width + c] * passed[at];
              im += l[i * width + c] * passed[at + 1];
            }
            x[i * row + 2 * port] = drive[i * m + port] - 2 * re;
            x[i * row + 2 * port + 1] = -2 * im;
          }
        }
        divide(block, real, omega);
        for (int c = 0; c < width; c++) {
          double upper = l[from * width + c];
          double lower = last > from ? l[last * width + c] : 0;
          for (int part = 0; part < row; part++) {
            double before = passed[c * row + part];
            double own = upper * x[from * row + part] + lower * x[last * row + part];
            passed[c * row + part] = before + own;
            if (withSums) {
              sums[(from * width + c) * row + part] = 2 * before + own;
              sums[(last * width + c) * row + part] = 2 * before + own;
            }
          }
        }
      }
    }

    /** Divides a block's rows of x by s minus its diagonal block of A. */
    private void divide(int block, double real, double omega) {
      int i = cascade.starts[block];
      boolean single = cascade.starts[block + 1] == i + 1;
      Diagonal own = diagonals[block];
      double first = own.first + real;
      double second = own.second + real;
      double cross = own.cross;
      double rotation = transposed ? -own.rotation : own.rotation;
      double detRe =
          single ? first : own.determinant - omega * omega + real * (first + second - real);
      double detIm = single ? omega : omega * (first + second);
      double inverse = 1 / (detRe * detRe + detIm * detIm);
      for (int at = 2 * i * m; at < 2 * (i + 1) * m; at += 2) {
        double re = x[at];
        double im = x[at + 1];
        if (!single) {
          int next = at + 2 * m;
          double lowerRe = first * x[next] - omega * x[next + 1] - (rotation + cross) * re;
          double lowerIm = first * x[next + 1] + omega * x[next] - (rotation + cross) * im;
          re = second * x[at] - omega * x[at + 1] + (rotation - cross) * x[next];
          im = second * x[at + 1] + omega * x[at] + (rotation - cross) * x[next + 1];
          x[next] = (lowerRe * detRe + lowerIm * detIm) * inverse;
          x[next + 1] = (lowerIm * detRe - lowerRe * detIm) * inverse;
        }
        x[at] = (re * detRe + im * detIm) * inverse;
        x[at + 1] = (im * detRe - re * detIm) * inverse;
      }
    }

    Complex at(int state, int column) {
      return new Complex(x[2 * (state * m + column)], x[2 * (state * m + column) + 1]);
    }
  }

  public CascadeResponse(Cascade cascade) {
    this(cascade, Matrix.zeros(cascade.n, 0));
  }

  /** With initial states, n×k, whose free motions count as further inputs. */
  public CascadeResponse(Cascade cascade, Matrix initialStates) {
    this.cascade = cascade;
    n = cascade.n;
    width = cascade.width;
    d = cascade.ports().d(cascade);
    right = new Side(Matrix.beside(cascade.ports().b(cascade), initialStates), false);
    left = new Side(cascade.ports().c(cascade).transpose(), true);
    parts = new double[4][n];
    diagonals =
        IntStream.range(0, cascade.blocks()).mapToObj(this::diagonal).toArray(Diagonal[]::new);
  }

  private Diagonal diagonal(int block) {
    int i = cascade.starts[block];
    return cascade.starts[block + 1] == i + 1
        ? new Diagonal(cascade.loss(i, i), 0, 0, 0, 0)
        : new Diagonal(
            cascade.loss(i, i),
            cascade.loss(i + 1, i + 1),
            cascade.loss(i, i + 1),
            cascade.rotation(block),
            cascade.determinant(block));
  }

  /** Evaluates at s = real + i·omega, with or without what the derivatives need. */
  public void moveTo(double real, double omega, boolean withDerivatives) {
    right.solve(real, omega, withDerivatives);
    if (withDerivatives) {
      left.solve(real, omega, true);
    }
  }

  /** One entry of the strictly proper part of the response. */
  public Complex value(int output, int input) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < n; i++) {
      re += left.drive[i * left.m + output] * right.x[2 * (i * right.m + input)];
      im += left.drive[i * left.m + output] * right.x[2 * (i * right.m + input) + 1];
    }
    return new Complex(re, im);
  }

  public double feedthrough(int output, int input) {
    return d.get(output, input);
  }

  /** An entry of C(sI − A)⁻¹. The point must have been evaluated with derivatives. */
  public Complex outputResolvent(int output, int state) {
    return left.at(state, output);
  }

  /**
   * Writes the derivatives of an entry by the unknowns into zeros, from an offset on: their real
   * parts, and then their imaginary ones.
   *
   * @param weight the factor of the strictly proper part
   * @param direct that of D
   */
  public void derivatives(
      int output, int input, Complex weight, Complex direct, double[] out, int offset) {
    int imaginary = offset + cascade.unknowns();
    int firstRotation = cascade.firstRotation();
    double wr = weight.getReal();
    double wi = weight.getImaginary();
    for (int i = 0; i < n; i++) {
      int u = 2 * (i * right.m + input);
      int v = 2 * (i * left.m + output);
      double ur = wr * right.x[u] - wi * right.x[u + 1];
      double ui = wr * right.x[u + 1] + wi * right.x[u];
      double vr = wr * left.x[v] - wi * left.x[v + 1];
      double vi = wr * left.x[v + 1] + wi * left.x[v];
      parts[0][i] = vr;
      parts[1][i] = ur;
      parts[2][i] = vi;
      parts[3][i] = ui;
      for (int c = 0; c < width; c++) {
        int a = 2 * ((i * width + c) * right.m + input);
        int b = 2 * ((i * width + c) * left.m + output);
        out[offset + i * width + c] =
            vi * right.sums[a + 1] - vr * right.sums[a] + left.sums[b + 1] * ui - left.sums[b] * ur;
        out[imaginary + i * width + c] =
            -(vr * right.sums[a + 1]
                + vi * right.sums[a]
                + left.sums[b] * ui
                + left.sums[b + 1] * ur);
      }
    }
    for (int block = 0; block < cascade.blocks(); block++) {
      int i = cascade.starts[block];
      if (cascade.starts[block + 1] == i + 2) {
        double[] u = right.x;
        int u0 = 2 * (i * right.m + input);
        int u1 = u0 + 2 * right.m;
        double[] vr = parts[0];
        double[] vi = parts[2];
        out[offset + firstRotation + block] =
            vr[i] * u[u1] - vi[i] * u[u1 + 1] - vr[i + 1] * u[u0] + vi[i + 1] * u[u0 + 1];
        out[imaginary + firstRotation + block] =
            vr[i] * u[u1 + 1] + vi[i] * u[u1] - vr[i + 1] * u[u0 + 1] - vi[i + 1] * u[u0];
      }
    }
    CascadePorts ports = cascade.ports();
    ports.chain(
        cascade, new Entry(output, input, parts[0], parts[1], direct.getReal()), out, offset);
    ports.chain(
        cascade,
        new Entry(output, input, parts[2], parts[3], direct.getImaginary()),
        out,
        imaginary);
  }
}
