package org.phdmd.core.internal.formats.mat;

import java.io.IOException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.formats.NpyArray;
import org.phdmd.core.matrix.Matrix;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Serializable;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.format.Mat5WriteUtil;
import us.hebi.matlab.mat.types.AbstractArray;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sink;

/** Lets the MAT library write a matrix without copying it entry by entry. */
final class MatMatrix extends AbstractArray implements Mat5Serializable {
  private final Matrix matrix;

  MatMatrix(Matrix matrix) {
    super(Mat5.dims(matrix.rows(), matrix.columns()));
    if ((long) matrix.rows() * matrix.columns() * Double.BYTES > Integer.MAX_VALUE - 1024) {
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
        + Mat5Type.Double.computeSerializedSize(getNumElements());
  }

  @Override
  public void writeMat5(String name, boolean isGlobal, Sink sink) throws IOException {
    Mat5WriteUtil.writeMatrixTag(name, this, sink);
    Mat5WriteUtil.writeArrayHeader(name, isGlobal, this, sink);
    Mat5Type.Double.writeTag(getNumElements(), sink);
    NpyArray.forEachChunk(matrix, sink.order(), sink::writeByteBuffer);
    Mat5Type.Double.writePadding(getNumElements(), sink);
  }

  @Override
  public MatlabType getType() {
    return MatlabType.Double;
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
