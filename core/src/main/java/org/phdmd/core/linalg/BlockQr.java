package org.phdmd.core.linalg;

import org.phdmd.core.ComputationException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.matrix.Matrix;

/**
 * Compresses a matrix F that arrives as blocks of columns to a lower triangular L with F = L Qᵀ,
 * for some Q with orthonormal columns. Memory does not depend on the number of columns, and F Fᵀ,
 * which would square the condition number, is never formed. Two factors merge by adding one to the
 * other as a block.
 */
public final class BlockQr {
  private final int height;
  private final double[] triangle;

  public BlockQr(int height) {
    Memory.requireMatrix(height, height, "the compressed data");
    this.height = height;
    triangle = new double[height * height];
  }

  public void add(Matrix columns) {
    addTransposed(columns.transpose());
  }

  /** Adds the columns of {@code rows}ᵀ. */
  public void addTransposed(Matrix rows) {
    if (rows.columns() != height || !rows.isFinite()) {
      throw new ComputationException("the data overflowed while they were compressed");
    }
    if (rows.rows() > 0 && height > 0) {
      Backend.kernels().updateTriangle(height, triangle, rows.rows(), rows.toArray());
    }
  }

  /** L. */
  public Matrix factor() {
    return Matrix.of(height, height, (i, j) -> triangle[j + i * height]);
  }
}
