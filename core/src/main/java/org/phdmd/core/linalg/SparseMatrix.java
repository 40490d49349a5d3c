package org.phdmd.core.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Matrix;

/** An immutable sparse matrix as a list of entries. Entries at the same place add up. */
public final class SparseMatrix {
  private final int rows;
  private final int columns;
  private final int[] rowOf;
  private final int[] columnOf;
  private final double[] values;

  /** Receives the entry in row i and column j. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int i, int j, double value);
  }

  private SparseMatrix(Builder builder) {
    rows = builder.rows;
    columns = builder.columns;
    rowOf = Arrays.copyOf(builder.rowOf, builder.count);
    columnOf = Arrays.copyOf(builder.columnOf, builder.count);
    values = Arrays.copyOf(builder.values, builder.count);
  }

  /**
   * The sparse form of a matrix; empty if more than the given share of its entries are not zero.
   */
  public static Optional<SparseMatrix> of(Matrix dense, double share) {
    Builder builder = new Builder(dense.rows(), dense.columns());
    for (int j = 0; j < dense.columns(); j++) {
      for (int i = 0; i < dense.rows(); i++) {
        builder.add(i, j, dense.get(i, j));
      }
      if (builder.count > share * dense.rows() * dense.columns()) {
        return Optional.empty();
      }
    }
    return Optional.of(builder.build());
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public void forEach(Visitor visitor) {
    for (int k = 0; k < values.length; k++) {
      visitor.visit(rowOf[k], columnOf[k], values[k]);
    }
  }

  public Matrix toDense() {
    Memory.requireMatrix(rows, columns, "the dense form of a sparse matrix");
    return Matrix.build(
        rows, columns, entries -> forEach((i, j, value) -> entries[i + j * rows] += value));
  }

  public Matrix times(Matrix x) {
    return Matrix.build(
        rows,
        x.columns(),
        entries -> {
          for (int j = 0; j < x.columns(); j += 2) {
            multiply(
                x.column(j),
                x.column(Math.min(j + 1, x.columns() - 1)),
                entries,
                j * rows,
                j + 1 < x.columns());
          }
        });
  }

  /** Two columns at a time share the loads of the entries. */
  private void multiply(double[] first, double[] second, double[] target, int start, boolean both) {
    for (int k = 0; k < values.length; k++) {
      int at = start + rowOf[k];
      target[at] += values[k] * first[columnOf[k]];
      if (both) {
        target[at + rows] += values[k] * second[columnOf[k]];
      }
    }
  }

  /** Collects entries; memory grows with those given, not with what a file's header claims. */
  public static final class Builder {
    private final int rows;
    private final int columns;
    private int[] rowOf = new int[16];
    private int[] columnOf = new int[16];
    private double[] values = new double[16];
    private int count;

    public Builder(int rows, int columns) {
      this.rows = rows;
      this.columns = columns;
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
        rowOf = Arrays.copyOf(rowOf, 2 * count);
        columnOf = Arrays.copyOf(columnOf, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      rowOf[count] = i;
      columnOf[count] = j;
      values[count++] = value;
    }

    public SparseMatrix build() {
      return new SparseMatrix(this);
    }
  }
}
