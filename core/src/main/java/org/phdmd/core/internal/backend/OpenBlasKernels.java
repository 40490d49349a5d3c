package org.phdmd.core.internal.backend;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.bytedeco.openblas.global.openblas;
import org.phdmd.core.ComputationException;
import org.phdmd.core.numeric.Vectors;

/** The kernels on OpenBLAS, through CBLAS and LAPACKE. */
final class OpenBlasKernels implements Kernels {
  /** From this inner size on, A Aᵀ or AᵀA is faster from one triangle. */
  private static final int LONG_PRODUCT = 256;

  /** The last column of a graded matrix relative to its first. */
  private static final double GRADED = 1e-10;

  /** With more columns than this, QR iteration takes seconds. */
  private static final int MOST_GRADED = 512;

  private static final int LAYOUT = openblas.LAPACK_COL_MAJOR;
  private static final int PANEL = 32;
  private static final int TALL = 3;
  private static final int SMALLEST_STAGED = 1 << 12;
  private static final ThreadLocal<List<Staging>> STAGES =
      ThreadLocal.withInitial(() -> List.of(new Staging(), new Staging(), new Staging()));

  /**
   * OpenBLAS's parallel LU takes half a megabyte of stack at each level of its recursion. On a Java
   * thread of the usual size that ends the process, so it gets a thread of its own.
   */
  private static final long LU_STACK = 32L << 20;

  /** Up to this many entries, OpenBLAS does not start a parallel LU. */
  private static final int SURELY_SERIAL = 2500;

  private volatile boolean serial;

  /** Calls the library once, so that a failure to load shows here. */
  OpenBlasKernels() {
    check("dpotrf", openblas.LAPACKE_dpotrf(LAYOUT, (byte) 'L', 1, new double[] {1}, 1));
  }

  @Override
  public String name() {
    return "openblas";
  }

  @Override
  public int threads() {
    return Math.max(1, openblas.blas_get_num_threads());
  }

  @Override
  public void threads(int count) {
    openblas.blas_set_num_threads(count);
    serial = count == 1 && openblas.blas_get_num_threads() == 1;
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
    int strideA = transposeA ? k : m;
    int strideB = transposeB ? n : k;
    int largest = Math.max(c.length, Math.max(a.length, b.length));
    if (largest < SMALLEST_STAGED || largest > Staging.LARGEST) {
      openblas.cblas_dgemm(
          LAYOUT,
          operation(transposeA),
          operation(transposeB),
          m,
          n,
          k,
          1,
          a,
          strideA,
          b,
          strideB,
          0,
          c,
          m);
      return;
    }
    List<Staging> stages = STAGES.get();
    DoubleBuffer result = stages.get(2).room(c.length);
    if (n == 1) {
      // A product of matrices would first pack all of A.
      openblas.cblas_dgemv(
          LAYOUT,
          operation(transposeA),
          strideA,
          transposeA ? m : k,
          1,
          stages.get(0).hold(a),
          strideA,
          stages.get(1).hold(b),
          1,
          0,
          result,
          1);
      result.get(0, c);
      return;
    }
    if (a == b && transposeB != transposeA && m == n && k >= LONG_PRODUCT) {
      openblas.cblas_dsyrk(
          LAYOUT,
          openblas.CblasLower,
          operation(transposeA),
          n,
          k,
          1,
          stages.get(0).hold(a),
          strideA,
          0,
          result,
          n);
      result.get(0, c);
      for (int j = 1; j < n; j++) {
        for (int i = 0; i < j; i++) {
          c[i + j * n] = c[j + i * n];
        }
      }
      return;
    }
    openblas.cblas_dgemm(
        LAYOUT,
        operation(transposeA),
        operation(transposeB),
        m,
        n,
        k,
        1,
        stages.get(0).hold(a),
        strideA,
        stages.get(1).hold(b),
        strideB,
        0,
        result,
        m);
    result.get(0, c);
  }

  @Override
  public double[] svd(int m, int n, double[] a, double[] u, double[] vt) {
    int k = Math.min(m, n);
    double[] values = new double[k];
    if (!isGraded(m, n, a)) {
      int info =
          openblas.LAPACKE_dgesdd(LAYOUT, (byte) 'S', m, n, a.clone(), m, values, u, m, vt, k);
      if (succeeded("dgesdd", info)) {
        return values;
      }
    }
    // The slower QR iteration also handles the rare matrices on which divide and conquer fails.
    check(
        "dgesvd",
        openblas.LAPACKE_dgesvd(
            LAYOUT, (byte) 'S', (byte) 'S', m, n, a, m, values, u, m, vt, k, new double[k]));
    return values;
  }

  /**
   * Whether a tall matrix has columns that fall off steeply. Divide and conquer would drop what
   * lies below the round-off of the first, and so blur the vectors of the small singular values.
   */
  private static boolean isGraded(int m, int n, double[] a) {
    return m > n && n <= MOST_GRADED && largest(a, m * (n - 1), m) < GRADED * largest(a, 0, m);
  }

  private static double largest(double[] a, int from, int count) {
    return Vectors.maxAbs(Arrays.copyOfRange(a, from, from + count));
  }

  @Override
  public double[] symmetricEigen(int n, double[] a) {
    double[] values = new double[n];
    check("dsyevd", openblas.LAPACKE_dsyevd(LAYOUT, (byte) 'V', (byte) 'L', n, a, n, values));
    return values;
  }

  @Override
  public void schur(int n, double[] a, double[] q) {
    check(
        "dgees",
        openblas.LAPACKE_dgees(
            LAYOUT,
            (byte) 'V',
            (byte) 'N',
            null,
            n,
            a,
            n,
            new int[1],
            new double[n],
            new double[n],
            q,
            n));
  }

  @Override
  public void eigenvalues(int n, double[] a, double[] real, double[] imaginary) {
    check(
        "dgeev",
        openblas.LAPACKE_dgeev(
            LAYOUT,
            (byte) 'N',
            (byte) 'N',
            n,
            a,
            n,
            real,
            imaginary,
            new double[1],
            1,
            new double[1],
            1));
  }

  @Override
  public boolean cholesky(int n, double[] a) {
    return succeeded("dpotrf", openblas.LAPACKE_dpotrf_work(LAYOUT, (byte) 'L', n, a, n));
  }

  @Override
  public boolean solve(int n, int columns, double[] a, double[] b) {
    Supplier<Integer> call =
        () -> openblas.LAPACKE_dgesv_work(LAYOUT, n, columns, a, n, new int[n], b, n);
    boolean parallel = !serial && (long) n * Math.max(n, columns) > SURELY_SERIAL;
    return succeeded(
        "dgesv",
        parallel
            ? CompletableFuture.supplyAsync(
                    call, task -> new Thread(null, task, "phdmd-lu", LU_STACK).start())
                .join()
            : call.get());
  }

  @Override
  public void solveLower(boolean transpose, int n, int columns, double[] l, double[] b) {
    openblas.cblas_dtrsm(
        LAYOUT,
        openblas.CblasLeft,
        openblas.CblasLower,
        operation(transpose),
        openblas.CblasNonUnit,
        n,
        columns,
        1,
        l,
        n,
        b,
        n);
  }

  @Override
  public void updateTriangle(int n, double[] r, int rows, double[] b) {
    int panel = Math.min(PANEL, n);
    check(
        "dtpqrt",
        openblas.LAPACKE_dtpqrt_work(
            LAYOUT,
            rows,
            n,
            0,
            panel,
            r,
            n,
            b,
            rows,
            new double[panel * n],
            panel,
            new double[panel * n]));
  }

  @Override
  public void qr(int m, int n, double[] a, double[] r) {
    // As one block, I − V T Vᵀ, a tall matrix gives its Q by a single product.
    int panel = m > TALL * n ? n : Math.min(PANEL, n);
    double[] blocks = new double[panel * n];
    check(
        "dgeqrt",
        openblas.LAPACKE_dgeqrt_work(
            LAYOUT, m, n, panel, a, m, blocks, panel, new double[panel * n]));
    double[] tau = new double[n];
    for (int j = 0; j < n; j++) {
      System.arraycopy(a, j * m, r, j * n, j + 1);
      tau[j] = blocks[j * panel + j % panel];
    }
    if (m <= TALL * n) {
      check("dorgqr", openblas.LAPACKE_dorgqr(LAYOUT, m, n, n, a, m, tau));
      return;
    }
    double[] top = new double[n * n];
    for (int j = 0; j < n; j++) {
      Arrays.fill(a, j * m, j * m + j, 0);
      Arrays.fill(blocks, j * n + j + 1, (j + 1) * n, 0);
      a[j * m + j] = 1;
      System.arraycopy(a, j * m, top, j * n, n);
    }
    double[] upper = new double[n * n];
    multiply(false, true, n, n, n, blocks, top, upper);
    openblas.cblas_dtrmm(
        LAYOUT,
        openblas.CblasRight,
        openblas.CblasUpper,
        openblas.CblasNoTrans,
        openblas.CblasNonUnit,
        m,
        n,
        -1,
        upper,
        n,
        a,
        m);
    for (int j = 0; j < n; j++) {
      a[j * m + j] += 1;
    }
  }

  private static int operation(boolean transpose) {
    return transpose ? openblas.CblasTrans : openblas.CblasNoTrans;
  }

  private static boolean succeeded(String routine, int info) {
    check(routine, Math.min(info, 0));
    return info == 0;
  }

  private static void check(String routine, int info) {
    if (info != 0) {
      throw new ComputationException("LAPACK's " + routine + " failed with info = " + info);
    }
  }
}
