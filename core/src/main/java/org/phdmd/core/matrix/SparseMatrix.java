package org.phdmd.core.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.numeric.Vectors;

/**
 * A matrix that stores only the entries that are not zero, by compressed columns. Its sums, blocks
 * and products with other sparse ones stay sparse, and {@link #solve} keeps a sparse factorisation.
 * What has no sparse form, such as a decomposition, makes the dense one first.
 */
public final class SparseMatrix extends Matrix {
  /**
   * A matrix with a side of at most this, or with more than the second share of entries, is faster
   * in dense form.
   */
  private static final int SMALL = 256;

  private static final double FULL = 0.1;

  /** Where each column starts among the entries, and then their number. */
  final int[] starts;

  /** Ascending within each column. */
  final int[] rowOf;

  final double[] values;
  private final Lazy<double[]> dense = new Lazy<>(this::spread);
  private final Lazy<SparseMatrix> transposed = new Lazy<>(this::turn);
  private final Lazy<SparseFactors> factors = new Lazy<>(() -> new SparseFactors(this));

  /** Receives the entry in row i and column j. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int i, int j, double value);
  }

  private SparseMatrix(int rows, int[] starts, int[] rowOf, double[] values) {
    super(rows, starts.length - 1, new double[0]);
    this.starts = starts;
    this.rowOf = rowOf;
    this.values = values;
  }

  /** The entries of any matrix. */
  public static SparseMatrix from(Matrix matrix) {
    return matrix instanceof SparseMatrix sparse
        ? sparse
        : new Builder(matrix.rows(), matrix.columns()).add(0, 0, 1, matrix).build();
  }

  /** diag(d), in the form that suits its size. */
  public static Matrix ofDiagonal(double... d) {
    Builder builder = new Builder(d.length, d.length);
    for (int i = 0; i < d.length; i++) {
      builder.add(i, i, d[i]);
    }
    return builder.build().compact();
  }

  /** I, likewise. */
  @NotApi
  public static Matrix ofIdentity(int size) {
    return ofDiagonal(Vectors.of(size, i -> 1));
  }

  /** This, or the dense form if the matrix is small, thin or rather full. */
  public Matrix compact() {
    return Math.min(rows(), columns()) <= SMALL || values.length > FULL * rows() * columns()
        ? toDense()
        : this;
  }

  public Matrix toDense() {
    return new Matrix(rows(), columns(), spread());
  }

  /** The number of entries that are not zero. */
  public int entryCount() {
    return values.length;
  }

  /** Visits them column after column. */
  public void forEach(Visitor visitor) {
    for (int j = 0; j < columns(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        visitor.visit(rowOf[k], j, values[k]);
      }
    }
  }

  /** Whether this symmetric matrix is positive definite to working precision. */
  public boolean isDefinite() {
    requireSquare();
    return SparseFactors.isDefinite(this);
  }

  private double[] spread() {
    Memory.requireMatrix(rows(), columns(), "the dense form of a sparse matrix");
    double[] all = new double[rows() * columns()];
    forEach((i, j, value) -> all[i + j * rows()] = value);
    return all;
  }

  @Override
  double[] data() {
    return dense.get();
  }

  double entry(int i, int j) {
    int found =
        Arrays.binarySearch(
            rowOf,
            starts[Objects.checkIndex(j, columns())],
            starts[j + 1],
            Objects.checkIndex(i, rows()));
    return found < 0 ? 0 : values[found];
  }

  @Override
  public double[] column(int j) {
    double[] column = new double[rows()];
    for (int k = starts[Objects.checkIndex(j, columns())]; k < starts[j + 1]; k++) {
      column[rowOf[k]] = values[k];
    }
    return column;
  }

  @Override
  public Matrix block(int top, int bottom, int left, int right) {
    Objects.checkFromToIndex(top, bottom, rows());
    Objects.checkFromToIndex(left, right, columns());
    Builder part = new Builder(bottom - top, right - left);
    for (int j = left; j < right; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        if (rowOf[k] >= top && rowOf[k] < bottom) {
          part.add(rowOf[k] - top, j - left, values[k]);
        }
      }
    }
    return part.build().compact();
  }

  @Override
  public SparseMatrix transpose() {
    return transposed.get();
  }

  private SparseMatrix turn() {
    int[] columnOf = new int[values.length];
    for (int j = 0; j < columns(); j++) {
      Arrays.fill(columnOf, starts[j], starts[j + 1], j);
    }
    return sorted(columns(), rows(), columnOf, rowOf, values, values.length);
  }

  /** Sorts entries by their columns, and otherwise leaves their order. */
  private static SparseMatrix sorted(
      int height, int width, int[] down, int[] across, double[] values, int count) {
    SparseMatrix result =
        new SparseMatrix(height, new int[width + 1], new int[count], new double[count]);
    for (int k = 0; k < count; k++) {
      result.starts[across[k] + 1]++;
    }
    for (int j = 0; j < width; j++) {
      result.starts[j + 1] += result.starts[j];
    }
    int[] next = result.starts.clone();
    for (int k = 0; k < count; k++) {
      result.rowOf[next[across[k]]] = down[k];
      result.values[next[across[k]]++] = values[k];
    }
    return result;
  }

  @Override
  public Matrix plus(double factor, Matrix other) {
    requireSameSize(other);
    return other instanceof SparseMatrix
        ? new Builder(rows(), columns()).add(0, 0, 1, this).add(0, 0, factor, other).build()
        : toDense().plus(factor, other);
  }

  @Override
  Matrix withTranspose(double sign) {
    Matrix mirrored = turn().times(sign);
    return equals(mirrored) ? this : plus(mirrored).times(0.5);
  }

  @Override
  public Matrix times(double factor) {
    return scaled((i, j) -> factor);
  }

  @Override
  public double[] times(double[] x) {
    return times(Matrix.ofColumn(x)).data();
  }

  @Override
  public Matrix scaleRows(double[] d) {
    requireFit(d.length == rows(), "take row factors from", Matrix.ofColumn(d));
    return scaled((i, j) -> d[i]);
  }

  @Override
  public Matrix scaleColumns(double[] d) {
    requireFit(d.length == columns(), "take column factors from", Matrix.ofColumn(d));
    return scaled((i, j) -> d[j]);
  }

  private SparseMatrix scaled(Entries factor) {
    double[] result = new double[values.length];
    for (int j = 0; j < columns(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        result[k] = factor.at(rowOf[k], j) * values[k];
      }
    }
    return new SparseMatrix(rows(), starts, rowOf, result);
  }

  @Override
  public Matrix solve(Matrix b) {
    requireFit(rows() == columns() && b.rows() == rows(), "be solved for", b);
    return factors.get().solve(b);
  }

  /**
   * As {@link #solve}, without keeping the factors, and in the order of elimination that was found
   * for another matrix with the same pattern.
   */
  @NotApi
  public Matrix solveLike(SparseMatrix other, Matrix b) {
    requireSameSize(other);
    return new SparseFactors(this, other.factors.get()).solve(b);
  }

  /** The entries of its LU factors for each row. */
  @NotApi
  public double fill() {
    return (double) factors.get().entryCount() / rows();
  }

  @Override
  public double norm() {
    return Vectors.norm(values);
  }

  @Override
  public double[] rowNorms() {
    SparseMatrix rows = transpose();
    return Vectors.of(
        rows(),
        i -> Vectors.norm(Arrays.copyOfRange(rows.values, rows.starts[i], rows.starts[i + 1])));
  }

  @Override
  public double maxAbs() {
    return Vectors.maxAbs(values);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SparseMatrix sparse
        ? size().equals(sparse.size())
            && ((Arrays.equals(starts, sparse.starts)
                    && Arrays.equals(rowOf, sparse.rowOf)
                    && Arrays.equals(values, sparse.values))
                || minus(sparse).maxAbs() == 0)
        : super.equals(other);
  }

  @Override
  public int hashCode() {
    return super.hashCode();
  }

  /**
   * Collects entries in any order; those at the same place add up. Its memory grows with them
   * alone.
   */
  public static final class Builder {
    private final int rows;
    private final int columns;
    private int[] rowOf = {};
    private int[] columnOf = {};
    private double[] values = {};
    private int count;

    public Builder(int rows, int columns) {
      this.rows = rows;
      this.columns = columns;
    }

    public int rows() {
      return rows;
    }

    public int columns() {
      return columns;
    }

    public void add(int i, int j, double value) {
      if (i < 0 || i >= rows || j < 0 || j >= columns) {
        throw new InvalidInputException(
            "the entry ("
                + (i + 1L)
                + ", "
                + (j + 1L)
                + ") lies outside the "
                + rows
                + " x "
                + columns
                + " matrix");
      }
      if (value == 0) {
        return;
      }
      if (count == values.length) {
        rowOf = Arrays.copyOf(rowOf, 2 * count + 16);
        columnOf = Arrays.copyOf(columnOf, rowOf.length);
        values = Arrays.copyOf(values, rowOf.length);
      }
      rowOf[count] = i;
      columnOf[count] = j;
      values[count++] = value;
    }

    /** Adds a multiple of a block, with its corner at that place. */
    public Builder add(int top, int left, double factor, Matrix block) {
      if (block instanceof SparseMatrix sparse) {
        sparse.forEach((i, j, value) -> add(top + i, left + j, factor * value));
      } else {
        for (int j = 0; j < block.columns(); j++) {
          for (int i = 0; i < block.rows(); i++) {
            add(top + i, left + j, factor * block.get(i, j));
          }
        }
      }
      return this;
    }

    public SparseMatrix build() {
      Memory.require(
          4.0 * Integer.BYTES * (rows + (double) columns),
          "a sparse " + rows + " x " + columns + " matrix");
      SparseMatrix all = sorted(columns, rows, columnOf, rowOf, values, count).turn();
      int[] starts = new int[columns + 1];
      int kept = 0;
      for (int j = 0; j < columns; j++) {
        double sum = 0;
        for (int k = all.starts[j]; k < all.starts[j + 1]; k++) {
          sum += all.values[k];
          if (k + 1 == all.starts[j + 1] || all.rowOf[k + 1] != all.rowOf[k]) {
            all.rowOf[kept] = all.rowOf[k];
            all.values[kept] = sum;
            kept += sum == 0 ? 0 : 1;
            sum = 0;
          }
        }
        starts[j + 1] = kept;
      }
      return new SparseMatrix(
          rows, starts, Arrays.copyOf(all.rowOf, kept), Arrays.copyOf(all.values, kept));
    }
  }
}
