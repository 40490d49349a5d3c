package org.phdmd.core.internal.backend;

import java.util.Arrays;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.HessenbergTransformer;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SchurTransformer;
import org.hipparchus.linear.SingularValueDecomposition;
import org.phdmd.core.ComputationException;
import org.phdmd.core.numeric.Vectors;

/** The kernels in pure Java. Hipparchus's absolute thresholds are switched off or scaled away. */
final class HipparchusKernels implements Kernels {
  private static final int LARGEST_SHIFT = 20;

  /**
   * The Schur iteration skips steps whose entries are below an absolute threshold, and then stalls.
   */
  private static final double MAGNIFIED = 0x1p100;

  @Override
  public String name() {
    return "java";
  }

  @Override
  public int threads() {
    return 1;
  }

  @Override
  public void threads(int count) {
    // These kernels use one thread.
  }

  @Override
  public void multiply(
      boolean transposeA,
      boolean transposeB,
      int m,
      int n,
      int k,
      double[] a,
      double[] b,
      double[] c) {
    // Whole columns with one index let the JIT use vector instructions.
    double[][] columns = new double[k][m];
    for (int l = 0; l < k; l++) {
      for (int i = 0; i < m; i++) {
        columns[l][i] = transposeA ? a[l + i * k] : a[i + l * m];
      }
    }
    for (int j = 0; j < n; j++) {
      double[] sum = new double[m];
      for (int l = 0; l < k; l++) {
        double factor = transposeB ? b[j + l * n] : b[l + j * k];
        double[] column = columns[l];
        for (int i = 0; i < m; i++) {
          sum[i] += factor * column[i];
        }
      }
      System.arraycopy(sum, 0, c, j * m, m);
    }
  }

  @Override
  public double[] svd(int m, int n, double[] a, double[] u, double[] vt) {
    double scale = normalise(a);
    SingularValueDecomposition svd = new SingularValueDecomposition(read(m, n, a));
    write(svd.getU(), u);
    write(svd.getVT(), vt);
    return Arrays.stream(svd.getSingularValues()).map(value -> value * scale).toArray();
  }

  @Override
  public double[] symmetricEigen(int n, double[] a) {
    double scale = normalise(a);
    try {
      EigenDecompositionSymmetric eigen = new EigenDecompositionSymmetric(read(n, n, a), 0, false);
      write(eigen.getV(), a);
      return Arrays.stream(eigen.getEigenvalues()).map(value -> value * scale).toArray();
    } catch (MathRuntimeException e) {
      // Hipparchus gives up after 30 steps on some graded matrices. Shifted to be definite, A has
      // an SVD that is its eigendecomposition.
      double shift = 2 * Vectors.norm(a);
      SingularValueDecomposition svd =
          new SingularValueDecomposition(
              MatrixUtils.createRealIdentityMatrix(n)
                  .scalarMultiply(shift)
                  .subtract(read(n, n, a)));
      write(svd.getV(), a);
      return Arrays.stream(svd.getSingularValues()).map(value -> (shift - value) * scale).toArray();
    }
  }

  @Override
  public void schur(int n, double[] a, double[] q) {
    if (Arrays.stream(a).allMatch(value -> value == 0)) {
      for (int i = 0; i < n; i++) {
        q[i + i * n] = 1;
      }
      return;
    }
    double scale = normalise(a);
    iterateSchur(n, a, q, 0);
    // Hipparchus leaves negligible entries under the diagonal.
    for (int j = 0; j + 1 < n; j++) {
      Arrays.fill(a, j * n + j + 2, (j + 1) * n, 0);
      int below = j + 1 + j * n;
      boolean nextIsPair =
          j + 2 < n
              && discriminant(n, a, j + 1) < 0
              && Math.abs(a[below + n + 1]) > Math.abs(a[below]);
      if (discriminant(n, a, j) >= 0 || nextIsPair || (j > 0 && a[below - n - 1] != 0)) {
        a[below] = 0;
      }
    }
    Arrays.setAll(a, i -> a[i] * scale);
  }

  /**
   * Hipparchus deflates relative to the neighbouring diagonal entries, and stalls where those are
   * round-off. Shifting the matrix by about its norm makes the test relative to that.
   */
  private static void iterateSchur(int n, double[] a, double[] q, int shift) {
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(n).scalarMultiply(shift);
    try {
      SchurTransformer schur =
          new SchurTransformer(read(n, n, a).add(identity).scalarMultiply(MAGNIFIED));
      write(schur.getT().scalarMultiply(1 / MAGNIFIED).subtract(identity), a);
      write(schur.getP(), q);
    } catch (MathRuntimeException e) {
      if (shift > LARGEST_SHIFT) {
        throw new ComputationException("the Schur iteration did not converge", e);
      }
      iterateSchur(n, a, q, 4 * shift + 1);
    }
  }

  private static double discriminant(int n, double[] t, int j) {
    int corner = j + j * n;
    double half = (t[corner] - t[corner + n + 1]) / 2;
    return half * half + t[corner + 1] * t[corner + n];
  }

  @Override
  public void eigenvalues(int n, double[] a, double[] real, double[] imaginary) {
    Balancing.apply(n, a, n);
    double scale = normalise(a);
    new ShiftedQr(new HessenbergTransformer(read(n, n, a)).getH().getData())
        .eigenvalues(real, imaginary);
    ShiftedQr.pair(real, imaginary);
    Arrays.setAll(real, i -> real[i] * scale);
    Arrays.setAll(imaginary, i -> imaginary[i] * scale);
  }

  @Override
  public boolean cholesky(int n, double[] a) {
    try {
      write(new CholeskyDecomposition(read(n, n, a), Double.MAX_VALUE, 0).getL(), a);
      return true;
    } catch (MathIllegalArgumentException notPositiveDefinite) {
      return false;
    }
  }

  @Override
  public boolean solve(int n, int columns, double[] a, double[] b) {
    DecompositionSolver lu = new LUDecomposition(read(n, n, a), Double.MIN_VALUE).getSolver();
    if (lu.isNonSingular()) {
      write(lu.solve(read(n, columns, b)), b);
    }
    return lu.isNonSingular();
  }

  @Override
  public void solveLower(boolean transpose, int n, int columns, double[] l, double[] b) {
    for (int start = 0; start < n * columns; start += n) {
      if (transpose) {
        for (int j = n - 1; j >= 0; j--) {
          double sum = b[start + j];
          for (int i = j + 1; i < n; i++) {
            sum -= l[i + j * n] * b[start + i];
          }
          b[start + j] = sum / l[j + j * n];
        }
      } else {
        for (int j = 0; j < n; j++) {
          b[start + j] /= l[j + j * n];
          for (int i = j + 1; i < n; i++) {
            b[start + i] -= l[i + j * n] * b[start + j];
          }
        }
      }
    }
  }

  @Override
  public void updateTriangle(int n, double[] r, int rows, double[] b) {
    int height = n + rows;
    double[] stacked = new double[height * n];
    for (int j = 0; j < n; j++) {
      System.arraycopy(r, j * n, stacked, j * height, n);
      System.arraycopy(b, j * rows, stacked, j * height + n, rows);
    }
    new Reflections(height, n, stacked).triangle(r);
  }

  @Override
  public void qr(int m, int n, double[] a, double[] r) {
    Reflections reflections = new Reflections(m, n, a);
    reflections.triangle(r);
    reflections.thinQ(a);
  }

  /** Householder QR on columns scaled to order one, since Hipparchus squares the entries. */
  private static final class Reflections {
    private final int m;
    private final double[] scales;
    private final RealMatrix r;
    private final RealMatrix vectors;

    Reflections(int m, int n, double[] a) {
      this.m = m;
      scales = new double[n];
      for (int j = 0; j < n; j++) {
        double[] column = Arrays.copyOfRange(a, j * m, (j + 1) * m);
        scales[j] = normalise(column);
        System.arraycopy(column, 0, a, j * m, m);
      }
      QRDecomposition qr =
          new QRDecomposition(read(m, n, a)) {
            @Override
            protected void performHouseholderReflection(int minor, double[][] columns) {
              // What is left of a dependent column shrinks until its square underflows.
              double[] column = columns[minor];
              if (Arrays.stream(column, minor, m).allMatch(value -> Math.abs(value) < 1e-100)) {
                Arrays.fill(column, minor, m, 0);
              }
              super.performHouseholderReflection(minor, columns);
            }
          };
      r = qr.getR();
      vectors = qr.getH();
    }

    void triangle(double[] target) {
      int n = scales.length;
      Arrays.setAll(target, at -> r.getEntry(at % n, at / n) * scales[at / n]);
    }

    /** Hipparchus would form all m columns of Q. */
    void thinQ(double[] q) {
      int n = scales.length;
      Arrays.setAll(q, at -> at % m == at / m ? 1 : 0);
      for (int k = n - 1; k >= 0; k--) {
        double[] v = vectors.getColumn(k);
        for (int j = k; j < n && r.getEntry(k, k) != 0; j++) {
          double dot = 0;
          for (int i = k; i < m; i++) {
            dot += v[i] * q[i + j * m];
          }
          for (int i = k; i < m; i++) {
            q[i + j * m] -= dot / v[k] * v[i];
          }
        }
      }
    }
  }

  /** Divides by the power of two nearest the largest entry, and returns it. */
  private static double normalise(double[] a) {
    double largest = Arrays.stream(a).map(Math::abs).max().orElse(0);
    double scale = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest));
    Arrays.setAll(a, i -> a[i] / scale);
    return scale;
  }

  private static RealMatrix read(int m, int n, double[] a) {
    double[][] rows = new double[m][n];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < m; i++) {
        rows[i][j] = a[i + j * m];
      }
    }
    return new Array2DRowRealMatrix(rows, false);
  }

  private static void write(RealMatrix matrix, double[] target) {
    int m = matrix.getRowDimension();
    Arrays.setAll(target, at -> matrix.getEntry(at % m, at / m));
  }
}
