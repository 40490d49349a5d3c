package org.phdmd.core.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;
import org.phdmd.core.ComputationException;
import org.phdmd.core.numeric.Vectors;

/**
 * EJML's LU factors of a sparse matrix, with partial pivoting, in the order of a {@link
 * Dissection}. Safe to share between threads.
 */
final class SparseFactors {
  /** The least squared pivot of a definite matrix with a diagonal of ones. */
  private static final double PIVOT_TOLERANCE = 8 * Vectors.EPSILON;

  /**
   * Rows are short if they have at most so many entries on average, and none more than the square
   * of that.
   */
  private static final long SHORT_ROW = 12;

  /** Rows are exchanged if an entry is this large once the diagonal is scaled to 1. */
  private static final double PIVOTING = 1.01;

  /** Rows and columns are scaled by these, so that the pivots do not depend on units. */
  private final double[] units;

  private final int[] order;
  private final int[] pivots;
  private final DMatrixSparseCSC lower;
  private final DMatrixSparseCSC upper;

  SparseFactors(SparseMatrix a) {
    this(a, Dissection.of(graphOf(a)));
  }

  /** In the order of elimination of another matrix with the same pattern. */
  SparseFactors(SparseMatrix a, SparseFactors like) {
    this(a, like.order);
  }

  private SparseFactors(SparseMatrix a, int[] order) {
    this.order = order;
    units = units(a);
    LuUpLooking_DSCC lu = new LuUpLooking_DSCC(null);
    if (!a.isFinite() || !lu.decompose(arranged(a, units, order))) {
      throw new ComputationException("a " + a.size() + " matrix is singular");
    }
    pivots = lu.getPinv();
    lower = lu.getL();
    upper = lu.getU();
  }

  /**
   * The pattern to dissect. Where pivoting takes rows across a separator, the factors fill up, as
   * they do for mixed finite elements. The pattern of AᵀA bounds the fill under any pivoting
   * (George and Ng, SIAM J. Sci. Stat. Comput. 8, 1987), and costs little if the rows are short.
   */
  private static SparseMatrix graphOf(SparseMatrix a) {
    double[] units = units(a);
    int[] lengths = new int[a.rows()];
    Arrays.stream(a.rowOf).forEach(row -> lengths[row]++);
    if (a.entryCount() > SHORT_ROW * a.rows()
        || Arrays.stream(lengths).anyMatch(length -> length > SHORT_ROW * SHORT_ROW)
        || (IntStream.range(0, a.rows()).allMatch(i -> a.get(i, i) != 0)
            && a.scaleRows(units).scaleColumns(units).maxAbs() < PIVOTING)) {
      return a;
    }
    SparseMatrix.Builder pattern = new SparseMatrix.Builder(a.rows(), a.rows());
    a.forEach((i, j, value) -> pattern.add(i, j, 1));
    SparseMatrix ones = pattern.build();
    return SparseMatrix.from(ones.transposeTimes(ones));
  }

  int entryCount() {
    return lower.nz_length + upper.nz_length;
  }

  static boolean isDefinite(SparseMatrix a) {
    CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    if (!a.isFinite() || !cholesky.decompose(arranged(a, units(a), Dissection.of(a)))) {
      return false;
    }
    DMatrixSparseCSC l = cholesky.getL();
    return IntStream.range(0, a.rows())
        .allMatch(j -> Math.pow(l.nz_values[l.col_idx[j]], 2) > PIVOT_TOLERANCE);
  }

  private static double[] units(SparseMatrix a) {
    return Vectors.of(a.rows(), i -> a.get(i, i) == 0 ? 1 : 1 / Math.sqrt(Math.abs(a.get(i, i))));
  }

  private static DMatrixSparseCSC arranged(SparseMatrix a, double[] units, int[] order) {
    int n = order.length;
    int[] place = new int[n];
    IntStream.range(0, n).forEach(k -> place[order[k]] = k);
    SparseMatrix.Builder builder = new SparseMatrix.Builder(n, n);
    a.forEach((i, j, value) -> builder.add(place[i], place[j], units[i] * value * units[j]));
    SparseMatrix own = builder.build();
    DMatrixSparseCSC result = new DMatrixSparseCSC(n, n, 0);
    result.col_idx = own.starts;
    result.nz_rows = own.rowOf;
    result.nz_values = own.values;
    result.nz_length = own.values.length;
    result.indicesSorted = true;
    return result;
  }

  /** EJML goes forwards within each column, and so takes twice as long as one stream backwards. */
  private void solveUpper(double[] x) {
    int[] starts = upper.col_idx;
    int[] rows = upper.nz_rows;
    double[] values = upper.nz_values;
    for (int j = x.length - 1; j >= 0; j--) {
      double own = x[j] / values[starts[j + 1] - 1];
      x[j] = own;
      for (int k = starts[j + 1] - 2; k >= starts[j]; k--) {
        x[rows[k]] -= values[k] * own;
      }
    }
  }

  Matrix solve(Matrix b) {
    int n = order.length;
    return Matrix.build(
        n,
        b.columns(),
        result -> {
          double[] x = new double[n];
          for (int j = 0; j < b.columns(); j++) {
            double[] column = b.column(j);
            for (int k = 0; k < n; k++) {
              x[pivots[k]] = units[order[k]] * column[order[k]];
            }
            TriangularSolver_DSCC.solveL(lower, x);
            solveUpper(x);
            for (int k = 0; k < n; k++) {
              result[j * n + order[k]] = units[order[k]] * x[k];
            }
          }
        });
  }
}
