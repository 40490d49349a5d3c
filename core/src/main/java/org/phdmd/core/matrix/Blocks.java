package org.phdmd.core.matrix;

/** Puts a matrix together from rows of blocks. */
final class Blocks {
  private Blocks() {}

  static Matrix assemble(Matrix[]... blocks) {
    int height = 0;
    int width = 0;
    for (Matrix[] row : blocks) {
      height += row[0].rows();
    }
    for (Matrix part : blocks[0]) {
      width += part.columns();
    }
    boolean sparse = false;
    for (Matrix[] row : blocks) {
      for (Matrix part : row) {
        sparse |= part instanceof SparseMatrix;
      }
    }
    SparseMatrix.Builder entries = new SparseMatrix.Builder(height, width);
    Matrix result = Matrix.zeros(sparse ? 0 : height, width);
    int top = 0;
    for (Matrix[] row : blocks) {
      int left = 0;
      for (int k = 0; k < row.length; k++) {
        Matrix part = row[k];
        row[0].requireFit(part.rows() == row[0].rows(), "stand beside", part);
        blocks[0][k].requireFit(part.columns() == blocks[0][k].columns(), "stand above", part);
        if (sparse) {
          entries.add(top, left, 1, part);
        }
        for (int j = 0; j < part.columns() && !sparse; j++) {
          System.arraycopy(
              part.data(), j * part.rows(), result.data(), top + (left + j) * height, part.rows());
        }
        left += part.columns();
      }
      top += row[0].rows();
    }
    return sparse ? entries.build().compact() : result;
  }
}
