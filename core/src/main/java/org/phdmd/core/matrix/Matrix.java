package org.phdmd.core.matrix;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.numeric.Vectors;

/**
 * An immutable real matrix, stored densely by columns unless it is a {@link SparseMatrix}. Either
 * size may be zero. Indices start at 0, and a range leaves out its end. The methods call this
 * matrix A (m×n), and an operand B; operands whose sizes do not fit are refused with an {@link
 * InvalidInputException}.
 */
public sealed class Matrix permits SparseMatrix {
  private static final int TILE = 32;

  private final int rows;
  private final int columns;
  private final double[] stored;

  /** Spares a second pass over the entries. A race only repeats it. */
  private boolean knownFinite;

  /** The entry of a matrix in row i and column j. */
  @FunctionalInterface
  public interface Entries {
    double at(int i, int j);
  }

  Matrix(int rows, int columns, double[] data) {
    this.rows = rows;
    this.columns = columns;
    stored = data;
  }

  /** The entries themselves, which must not be changed. */
  double[] data() {
    return stored;
  }

  public static Matrix zeros(int rows, int columns) {
    if (rows < 0 || columns < 0 || (long) rows * columns > Memory.LARGEST_ARRAY) {
      throw new InvalidInputException("a matrix cannot have the size " + rows + " x " + columns);
    }
    return new Matrix(rows, columns, new double[rows * columns]);
  }

  public static Matrix identity(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return diagonal(ones);
  }

  public static Matrix diagonal(double... entries) {
    Matrix result = zeros(entries.length, entries.length);
    for (int i = 0; i < entries.length; i++) {
      result.stored[i + i * entries.length] = entries[i];
    }
    return result;
  }

  public static Matrix ofRows(double[]... rows) {
    for (double[] row : rows) {
      if (row.length != rows[0].length) {
        throw new InvalidInputException("the rows of a matrix must have the same length");
      }
    }
    return of(rows.length, rows.length == 0 ? 0 : rows[0].length, (i, j) -> rows[i][j]);
  }

  public static Matrix ofColumn(double... entries) {
    return new Matrix(entries.length, 1, entries.clone());
  }

  public static Matrix of(RealMatrix matrix) {
    return of(matrix.getRowDimension(), matrix.getColumnDimension(), matrix::getEntry);
  }

  public static Matrix of(int rows, int columns, Entries entries) {
    Matrix result = zeros(rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        result.stored[i + j * rows] = entries.at(i, j);
      }
    }
    return result;
  }

  /**
   * Lets {@code filler} write the entries, by columns, into an array of zeros that it must not
   * keep.
   */
  public static Matrix build(int rows, int columns, Consumer<double[]> filler) {
    Matrix result = zeros(rows, columns);
    filler.accept(result.data());
    return result;
  }

  /** [A B …]. */
  public static Matrix beside(Matrix... parts) {
    return Blocks.assemble(parts);
  }

  /** [A; B; …]. */
  public static Matrix above(Matrix... parts) {
    Matrix[][] rows = new Matrix[parts.length][];
    Arrays.setAll(rows, i -> new Matrix[] {parts[i]});
    return Blocks.assemble(rows);
  }

  /** [A B; C D]. */
  public static Matrix blocks(Matrix a, Matrix b, Matrix c, Matrix d) {
    return Blocks.assemble(new Matrix[] {a, b}, new Matrix[] {c, d});
  }

  /** [A 0; 0 D]. */
  public static Matrix blockDiagonal(Matrix a, Matrix d) {
    return blocks(a, zeros(a.rows, d.columns), zeros(d.rows, a.columns), d);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public double get(int i, int j) {
    // An override would keep the JIT's first tier from inlining this.
    return this instanceof SparseMatrix sparse
        ? sparse.entry(i, j)
        : stored[Objects.checkIndex(i, rows) + Objects.checkIndex(j, columns) * rows];
  }

  public double[] column(int j) {
    return Arrays.copyOfRange(stored, Objects.checkIndex(j, columns) * rows, (j + 1) * rows);
  }

  public double[] row(int i) {
    return rowRange(i, i + 1).data().clone();
  }

  /** A copy of the entries, column after column. */
  public double[] toArray() {
    return data().clone();
  }

  /** A read-only view of the entries, column after column. */
  public DoubleBuffer entries() {
    return DoubleBuffer.wrap(data()).asReadOnlyBuffer();
  }

  /** A copy for Hipparchus, which has no empty matrices. */
  public RealMatrix toRealMatrix() {
    RealMatrix result = MatrixUtils.createRealMatrix(rows, columns);
    for (int j = 0; j < columns; j++) {
      result.setColumn(j, column(j));
    }
    return result;
  }

  /** The rows from {@code top} and the columns from {@code left}, up to but without the ends. */
  public Matrix block(int top, int bottom, int left, int right) {
    Objects.checkFromToIndex(top, bottom, rows);
    Objects.checkFromToIndex(left, right, columns);
    if (bottom - top == rows && right - left == columns) {
      return this;
    }
    Matrix result = zeros(bottom - top, right - left);
    for (int j = left; j < right; j++) {
      System.arraycopy(
          stored, top + j * rows, result.data(), (j - left) * result.rows, result.rows);
    }
    return result;
  }

  public Matrix rowRange(int from, int to) {
    return block(from, to, 0, columns);
  }

  public Matrix columnRange(int from, int to) {
    return block(0, rows, from, to);
  }

  /** The same entries, taken by columns, with a number of rows that divides their count. */
  @NotApi
  public Matrix reshaped(int height) {
    return new Matrix(height, data().length / height, data());
  }

  public Matrix transpose() {
    double[] result = new double[stored.length];
    for (int top = 0; top < rows; top += TILE) {
      int bottom = Math.min(rows, top + TILE);
      for (int j = 0; j < columns; j++) {
        for (int i = top; i < bottom; i++) {
          result[j + i * columns] = stored[i + j * rows];
        }
      }
    }
    return new Matrix(columns, rows, result);
  }

  public Matrix plus(Matrix other) {
    return plus(1, other);
  }

  /** This + factor·other. */
  public Matrix plus(double factor, Matrix other) {
    double[] data = data();
    requireSameSize(other);
    double[] result = new double[data.length];
    double[] second = other.data();
    for (int i = 0; i < result.length; i++) {
      result[i] = data[i] + factor * second[i];
    }
    return new Matrix(rows, columns, result);
  }

  public Matrix minus(Matrix other) {
    return plus(-1, other);
  }

  /** (A + Aᵀ)/2. */
  public Matrix sym() {
    return withTranspose(1);
  }

  /** (A − Aᵀ)/2. */
  public Matrix skew() {
    return withTranspose(-1);
  }

  Matrix withTranspose(double sign) {
    requireFit(rows == columns, "be added to", this);
    if (equalsTranspose(sign)) {
      return this;
    }
    Matrix result = transpose();
    double[] entries = result.data();
    for (int i = 0; i < entries.length; i++) {
      entries[i] = (stored[i] + sign * entries[i]) / 2;
    }
    return result;
  }

  private boolean equalsTranspose(double sign) {
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i <= j; i++) {
        if (stored[i + j * rows] != sign * stored[j + i * rows]) {
          return false;
        }
      }
    }
    return true;
  }

  public Matrix times(double factor) {
    double[] result = new double[stored.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = factor * stored[i];
    }
    return new Matrix(rows, columns, result);
  }

  /** A·B (m×k), for B n×k. */
  public Matrix times(Matrix other) {
    return Products.of(this, false, other, false);
  }

  /** The m entries of A·x, for x of length n. */
  public double[] times(double[] x) {
    requireFit(x.length == columns, "multiply", new Matrix(x.length, 1, x));
    double[] result = new double[rows];
    for (int j = 0; j < columns; j++) {
      double factor = x[j];
      int start = j * rows;
      for (int i = 0; i < result.length; i++) {
        result[i] += factor * stored[start + i];
      }
    }
    return result;
  }

  /** Aᵀ·B (n×k), for B m×k. */
  public Matrix transposeTimes(Matrix other) {
    return Products.of(this, true, other, false);
  }

  /** A·Bᵀ (m×k), for B k×n. */
  public Matrix timesTranspose(Matrix other) {
    return Products.of(this, false, other, true);
  }

  /** The entrywise product A ⊙ B. */
  public Matrix hadamard(Matrix other) {
    double[] data = data();
    requireSameSize(other);
    double[] result = new double[data.length];
    double[] second = other.data();
    for (int i = 0; i < result.length; i++) {
      result[i] = data[i] * second[i];
    }
    return new Matrix(rows, columns, result);
  }

  /** diag(d)·A, for m factors. */
  public Matrix scaleRows(double[] d) {
    requireFit(d.length == rows, "take row factors from", new Matrix(d.length, 1, d));
    double[] result = new double[stored.length];
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        result[i + j * rows] = d[i] * stored[i + j * rows];
      }
    }
    return new Matrix(rows, columns, result);
  }

  /** A·diag(d), for n factors. */
  public Matrix scaleColumns(double[] d) {
    requireFit(d.length == columns, "take column factors from", new Matrix(d.length, 1, d));
    double[] result = new double[stored.length];
    for (int j = 0; j < columns; j++) {
      double factor = d[j];
      for (int i = j * rows; i < (j + 1) * rows; i++) {
        result[i] = factor * stored[i];
      }
    }
    return new Matrix(rows, columns, result);
  }

  /**
   * A⁻¹B, by LU with pivoting.
   *
   * @throws ComputationException if A is singular
   */
  public Matrix solve(Matrix b) {
    requireFit(rows == columns && b.rows == rows, "be solved for", b);
    double[] result = b.toArray();
    if (result.length > 0 && !Backend.kernels().solve(rows, b.columns, finiteArray(), result)) {
      throw new ComputationException("a " + size() + " matrix is singular");
    }
    return new Matrix(rows, b.columns, result);
  }

  /** The inner product trace(AᵀB). */
  public double dot(Matrix other) {
    requireSameSize(other);
    return Vectors.dot(data(), other.data());
  }

  /** The Frobenius norm. */
  public double norm() {
    return Vectors.norm(stored);
  }

  /** The 2-norms of the m rows. */
  public double[] rowNorms() {
    return Products.rowNorms(this);
  }

  public double maxAbs() {
    return Vectors.maxAbs(stored);
  }

  public boolean isFinite() {
    if (!knownFinite) {
      knownFinite = Double.isFinite(maxAbs());
    }
    return knownFinite;
  }

  /** A copy of the entries for a decomposition, which NaN could keep from ending. */
  double[] finiteArray() {
    if (!isFinite()) {
      throw new ComputationException("a " + size() + " matrix overflowed or holds NaN");
    }
    return toArray();
  }

  /** The size as messages spell it, such as "6 x 2". */
  public String size() {
    return rows + " x " + columns;
  }

  void requireSquare() {
    if (rows != columns) {
      throw new InvalidInputException("a " + size() + " matrix is not square");
    }
  }

  void requireSameSize(Matrix other) {
    requireFit(rows == other.rows && columns == other.columns, "be combined entrywise with", other);
  }

  void requireFit(boolean fits, String verb, Matrix other) {
    if (!fits) {
      throw new InvalidInputException(
          "a " + size() + " matrix cannot " + verb + " a " + other.size() + " matrix");
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    double[] data = data();
    if (!(other instanceof Matrix matrix) || rows != matrix.rows || columns != matrix.columns) {
      return false;
    }
    if (Arrays.equals(data, matrix.data())) {
      return true;
    }
    for (int i = 0; i < data.length; i++) {
      // Adding zero turns −0 into 0.
      if (Double.compare(data[i] + 0.0, matrix.data()[i] + 0.0) != 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    return Objects.hash(rows, columns, maxAbs());
  }

  @Override
  public String toString() {
    return (long) rows * columns > 100
        ? size() + " matrix"
        : IntStream.range(0, rows)
            .mapToObj(i -> Arrays.toString(row(i)))
            .collect(Collectors.joining(", ", "[", "]"));
  }
}
