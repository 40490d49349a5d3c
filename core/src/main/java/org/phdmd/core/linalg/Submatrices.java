package org.phdmd.core.linalg;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;

/** Chooses rows and columns of matrices by their indices. A sparse matrix stays sparse. */
public final class Submatrices {
  private Submatrices() {}

  /** The columns of the n×n identity with those indices. */
  public static SparseMatrix unitVectors(int n, int[] indices) {
    SparseMatrix.Builder columns = new SparseMatrix.Builder(n, indices.length);
    IntStream.range(0, indices.length).forEach(j -> columns.add(indices[j], j, 1));
    return columns.build();
  }

  /** The entries in those rows and columns. */
  public static Matrix of(Matrix a, int[] rows, int[] columns) {
    return a instanceof SparseMatrix
        ? unitVectors(a.rows(), rows).transposeTimes(a.times(unitVectors(a.columns(), columns)))
        : Matrix.of(rows.length, columns.length, (i, j) -> a.get(rows[i], columns[j]));
  }

  /** Those rows, with all columns. */
  public static Matrix rows(Matrix a, int[] rows) {
    return of(a, rows, IntStream.range(0, a.columns()).toArray());
  }

  /** The indices below n that are not among those, ascending. */
  public static int[] others(int n, int[] indices) {
    BitSet taken = new BitSet(n);
    Arrays.stream(indices).forEach(taken::set);
    return IntStream.range(0, n).filter(i -> !taken.get(i)).toArray();
  }

  /**
   * The k rows of an n×k matrix of full column rank that Gaussian elimination with partial pivoting
   * takes. They form an invertible matrix.
   */
  public static int[] pivotRows(Matrix a) {
    double[][] columns = new double[a.columns()][];
    Arrays.setAll(columns, a::column);
    int[] pivots = new int[columns.length];
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      for (int i = 0; i < column.length; i++) {
        pivots[j] = Math.abs(column[i]) >= Math.abs(column[pivots[j]]) ? i : pivots[j];
      }
      for (int later = j + 1; later < columns.length; later++) {
        Vectors.addMultiple(columns[later], -columns[later][pivots[j]] / column[pivots[j]], column);
      }
    }
    return pivots;
  }

  /**
   * A basis of the vectors x with Nᵀx = 0, for N of n×k. The entries at the k {@link #pivotRows}
   * follow from the others, which are free.
   */
  public static Matrix orthogonalTo(Matrix normals, int[] pivots) {
    int n = normals.rows();
    int[] free = others(n, pivots);
    Matrix dependent = rows(normals, pivots).transpose().solve(rows(normals, free).transpose());
    return unitVectors(n, free).minus(unitVectors(n, pivots).times(SparseMatrix.from(dependent)));
  }
}
