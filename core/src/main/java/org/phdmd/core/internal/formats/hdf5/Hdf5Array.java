package org.phdmd.core.internal.formats.hdf5;

import io.jhdf.Constants;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.Reference;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.FillValueMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.formats.ComplexArray;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.NumberType;
import org.phdmd.core.internal.formats.NumberType.Kind;
import org.phdmd.core.internal.formats.StreamedVariable;
import us.hebi.matlab.mat.types.Sink;

/** The numbers of a dataset, or of one field of its records. */
final class Hdf5Array implements StreamedVariable {
  private static final int BLOCK_BYTES = 1 << 20;
  private static final int EXTERNAL_FILES_MESSAGE = 7;

  private final Hdf5Object dataset;
  private final int elementBytes;
  private final String name;
  private final NumberType type;
  private final int fieldOffset;
  private final boolean reversed;
  private final long[] dimensions;

  /** The dimensions that count, in the file's order. */
  private final int[] shape;

  /** The first and the last axis that count, if the array is read as a matrix that has two. */
  private final int[] axes;

  Hdf5Array(Hdf5Object dataset, String name, DataType stored, int fieldOffset, boolean reversed) {
    this(dataset, name, stored, fieldOffset, reversed, false);
  }

  /** All numbers of a field, in the file's order, whatever the dimensions. */
  static double[] flat(Hdf5Object dataset, String name, DataType stored, int fieldOffset)
      throws IOException {
    return new Hdf5Array(dataset, name, stored, fieldOffset, false, true).dense(true).toArray();
  }

  private Hdf5Array(
      Hdf5Object dataset,
      String name,
      DataType stored,
      int fieldOffset,
      boolean reversed,
      boolean flat) {
    Require.that(
        !dataset.has(EXTERNAL_FILES_MESSAGE),
        name + " has its numbers in an external file, which is not read; store them in this one");
    elementBytes = dataset.type().getSize();
    this.dataset = dataset;
    this.name = name;
    this.fieldOffset = fieldOffset;
    dimensions = dataset.space().getDimensionsAsLong();
    this.reversed = reversed && dimensions.length > 1;
    type = type(stored, name);
    shape =
        dimensions.length == 0 && dataset.space().getTotalLength() == 0
            ? new int[2]
            : flat
                ? new int[] {ComplexArray.count(name, dimensions), 1}
                : Container.shape(name, dimensions);
    axes =
        flat
            ? new int[0]
            : IntStream.range(0, dimensions.length).filter(axis -> dimensions[axis] != 1).toArray();
  }

  /** h5py stores booleans as an enumeration. A reference is the address of an object. */
  private static NumberType type(DataType stored, String name) {
    int width = stored.getSize();
    if (stored instanceof EnumDataType choices) {
      return type(choices.getBaseType(), name);
    }
    if (stored instanceof Reference && width == Long.BYTES) {
      return new NumberType(Kind.UNSIGNED, width, ByteOrder.LITTLE_ENDIAN);
    }
    if (stored instanceof FixedPoint whole
        && Integer.bitCount(width) == 1
        && width <= 8
        && whole.getBitPrecision() == 8 * width) {
      return new NumberType(
          whole.isSigned() ? Kind.SIGNED : Kind.UNSIGNED, width, whole.getByteOrder());
    }
    if (stored instanceof FloatingPoint real
        && Map.of(2, 10, 4, 23, 8, 52).getOrDefault(width, 0) == real.getMantissaSize()) {
      return new NumberType(Kind.FLOAT, width, real.getByteOrder());
    }
    throw new InvalidInputException(
        name
            + (stored instanceof FixedPoint || stored instanceof FloatingPoint
                ? " has numbers of an unusual precision in "
                    + width
                    + " bytes, which are not read; store them as float64"
                : " is not a numeric array, but of the HDF5 type "
                    + stored.getClass().getSimpleName()));
  }

  @Override
  public int rows() {
    return shape[reversed ? 1 : 0];
  }

  @Override
  public int columns() {
    return shape[reversed ? 0 : 1];
  }

  @Override
  public String name() {
    return name;
  }

  /** The file has its last dimension fastest, unless its chunks are passed on along the first. */
  @Override
  public boolean byColumns() throws IOException {
    return reversed != Hdf5File.attempt(name, this::hasTallChunks);
  }

  private DataLayoutMessage layout() {
    return dataset.messages(DataLayoutMessage.MESSAGE_TYPE, DataLayoutMessage.class).get(0);
  }

  /**
   * Whether a chunk is longer along the first axis, as where each holds one column. Its rows would
   * then be runs too short to be written to a temporary file in good time.
   */
  private boolean hasTallChunks() {
    if (axes.length != 2 || layout().getDataLayout() != io.jhdf.object.message.DataLayout.CHUNKED) {
      return false;
    }
    int[] extent = ChunkIndex.extent(layout(), dimensions.length);
    return extent[axes[0]] > extent[axes[1]];
  }

  @Override
  public void emit(Sink sink) throws IOException {
    long total = (long) shape[0] * shape[1];
    if (total > 0) {
      Hdf5File.attempt(
          name,
          () -> {
            new Runs(sink, total).all();
            return total;
          });
    }
  }

  /** One pass over the numbers. */
  private final class Runs {
    private final Sink sink;
    private final long total;
    private final double[] values;

    Runs(Sink sink, long total) {
      this.sink = sink;
      this.total = total;
      values = new double[(int) Math.min(total, Math.max(1, BLOCK_BYTES / elementBytes))];
    }

    void all() {
      // What was never written has the fill value, which is zero unless the file names one.
      for (FillValueMessage fill :
          dataset.messages(FillValueMessage.MESSAGE_TYPE, FillValueMessage.class)) {
        if (fill.isFillValueDefined() && fill.getFillValue().capacity() > 0) {
          Arrays.fill(
              values, type.next(fill.getFillValue().order(type.order()).position(fieldOffset)));
          for (long from = 0; from < total && values[0] != 0; from += values.length) {
            sink.accept(from, values, (int) Math.min(values.length, total - from));
          }
        }
      }
      DataLayoutMessage layout = layout();
      if (layout.getDataLayout() == io.jhdf.object.message.DataLayout.CHUNKED) {
        ChunkIndex index = new ChunkIndex(dataset, layout);
        ChunkFilters filters = new ChunkFilters(dataset, name, index.chunkBytes);
        boolean tall = hasTallChunks();
        for (Chunk chunk : index.chunks()) {
          ByteBuffer bytes =
              filters.undo(
                  dataset.storage.readBufferFromAddress(chunk.getAddress(), chunk.getSize()),
                  chunk.getFilterMask());
          if (axes.length == 2) {
            copyMatrix(
                bytes,
                chunk.getChunkOffset(),
                index.extent,
                axes[tall ? 0 : 1],
                axes[tall ? 1 : 0]);
          } else {
            copy(bytes, chunk.getChunkOffset(), index.extent, 0, 0, 0);
          }
        }
      } else if (layout instanceof DataLayoutMessage.CompactDataLayoutMessage compact) {
        run(compact.getDataBuffer(), 0, 1, 0, total);
      } else if (layout instanceof DataLayoutMessage.ContiguousDataLayoutMessage plain
          && plain.getAddress() != Constants.UNDEFINED_ADDRESS) {
        for (long from = 0; from < total; from += values.length) {
          int count = (int) Math.min(values.length, total - from);
          run(
              dataset.storage.readBufferFromAddress(
                  plain.getAddress() + from * elementBytes, count * elementBytes),
              0,
              1,
              from,
              count);
        }
      }
    }

    /**
     * So many elements of a buffer, a stride apart, from its {@code first} on, which has that index
     * in the array.
     */
    private void run(ByteBuffer bytes, int first, int stride, long index, long count) {
      for (int done = 0; done < count; done += values.length) {
        int length = (int) Math.min(values.length, count - done);
        type.read(
            bytes
                .order(type.order())
                .position((first + done * stride) * elementBytes + fieldOffset),
            stride * elementBytes,
            values,
            length);
        sink.accept(index + done, values, length);
      }
    }

    /** The part of a chunk that lies inside a matrix, in runs along one of its two axes. */
    private void copyMatrix(ByteBuffer bytes, long[] corner, int[] extent, int along, int across) {
      IntUnaryOperator stride =
          axis -> Arrays.stream(extent, axis + 1, extent.length).reduce(1, Math::multiplyExact);
      // A dataset that was shrunk may keep chunks beyond its edge.
      boolean inside =
          IntStream.range(0, extent.length).allMatch(axis -> corner[axis] < dimensions[axis]);
      long runs = inside ? Math.min(extent[across], dimensions[across] - corner[across]) : 0;
      int apart = stride.applyAsInt(across);
      int step = stride.applyAsInt(along);
      for (int k = 0; k < runs; k++) {
        run(
            bytes,
            k * apart,
            step,
            (corner[across] + k) * dimensions[along] + corner[along],
            Math.min(extent[along], dimensions[along] - corner[along]));
      }
    }

    /** The part of a chunk that lies inside the array, from one axis on. */
    private void copy(
        ByteBuffer bytes, long[] corner, int[] extent, int axis, long inArray, int inChunk) {
      long count = Math.min(extent[axis], dimensions[axis] - corner[axis]);
      long index = inArray * dimensions[axis] + corner[axis];
      if (axis + 1 == dimensions.length) {
        run(bytes, inChunk * extent[axis], 1, index, count);
        return;
      }
      for (int k = 0; k < count; k++) {
        copy(bytes, corner, extent, axis + 1, index + k, inChunk * extent[axis] + k);
      }
    }
  }
}
