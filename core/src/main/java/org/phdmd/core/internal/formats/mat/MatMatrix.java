package org.phdmd.core.internal.formats.mat;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.formats.NpyArray;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.system.LtiSystem;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Serializable;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.format.Mat5WriteUtil;
import us.hebi.matlab.mat.types.AbstractArray;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sink;

/**
 * Lets the MAT library write a matrix without copying it entry by entry. A sparse one stays so only
 * if it is large, since programs expect smaller ones in full.
 */
final class MatMatrix extends AbstractArray
    implements Mat5Serializable, Mat5Serializable.Mat5Attributes {
  private final Matrix matrix;
  private final @Nullable SparseMatrix sparse;

  MatMatrix(Matrix matrix) {
    super(Mat5.dims(matrix.rows(), matrix.columns()));
    sparse = matrix instanceof SparseMatrix own && LtiSystem.isLarge(own.rows()) ? own : null;
    if ((sparse == null ? (long) matrix.rows() * matrix.columns() : 2L * sparse.entryCount())
            * Double.BYTES
        > Integer.MAX_VALUE - 1024) {
      throw new InvalidInputException(
          "a "
              + matrix.size()
              + " matrix is over the 2 GB that a MAT file of level 5 holds; use .npz");
    }
    this.matrix = matrix;
  }

  @Override
  public int getMat5Size(String name) {
    return Mat5.MATRIX_TAG_SIZE
        + Mat5WriteUtil.computeArrayHeaderSize(name, this)
        + (sparse == null
            ? Mat5Type.Double.computeSerializedSize(getNumElements())
            : Mat5Type.Int32.computeSerializedSize(sparse.entryCount())
                + Mat5Type.Int32.computeSerializedSize(sparse.columns() + 1)
                + Mat5Type.Double.computeSerializedSize(sparse.entryCount()));
  }

  @Override
  public void writeMat5(String name, boolean isGlobal, Sink sink) throws IOException {
    Mat5WriteUtil.writeMatrixTag(name, this, sink);
    Mat5WriteUtil.writeArrayHeader(name, isGlobal, this, sink);
    Matrix values = sparse == null ? matrix : writePlaces(sparse, sink);
    int count = values.rows() * values.columns();
    Mat5Type.Double.writeTag(count, sink);
    NpyArray.forEachChunk(values, sink.order(), sink::writeByteBuffer);
    Mat5Type.Double.writePadding(count, sink);
  }

  /** Writes the rows of the entries and the starts of the columns, and returns the values. */
  private static Matrix writePlaces(SparseMatrix sparse, Sink sink) throws IOException {
    IntBuffer rows = IntBuffer.allocate(sparse.entryCount());
    DoubleBuffer values = DoubleBuffer.allocate(sparse.entryCount());
    int[] starts = new int[sparse.columns() + 1];
    sparse.forEach(
        (i, j, value) -> {
          rows.put(i);
          values.put(value);
          starts[j + 1]++;
        });
    Arrays.parallelPrefix(starts, Integer::sum);
    for (int[] indices : List.of(rows.array(), starts)) {
      Mat5Type.Int32.writeTag(indices.length, sink);
      sink.writeInts(indices, 0, indices.length);
      Mat5Type.Int32.writePadding(indices.length, sink);
    }
    return Matrix.ofColumn(values.array());
  }

  @Override
  public boolean isLogical() {
    return false;
  }

  @Override
  public boolean isComplex() {
    return false;
  }

  @Override
  public int getNzMax() {
    return sparse == null ? 0 : Math.max(1, sparse.entryCount());
  }

  @Override
  public MatlabType getType() {
    return sparse == null ? MatlabType.Double : MatlabType.Sparse;
  }

  @Override
  protected int subHashCode() {
    return matrix.hashCode();
  }

  @Override
  protected boolean subEqualsGuaranteedSameClass(Object other) {
    return matrix.equals(((MatMatrix) other).matrix);
  }

  @Override
  public void close() {}
}
