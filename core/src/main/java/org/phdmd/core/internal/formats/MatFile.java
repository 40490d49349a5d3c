package org.phdmd.core.internal.formats;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.linalg.SparseMatrix;
import org.phdmd.core.matrix.Matrix;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.CharEncoding;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Writer;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** A MAT file of level 5. If its only variable is a struct, the fields are the variables. */
public final class MatFile implements Container {
  private static final int HEADER = 128;

  /** Deflate packs at most about this many bytes into one. */
  private static final long BEST_COMPRESSION = 1100;

  private final Map<String, Array> arrays = new LinkedHashMap<>();

  private MatFile() {}

  static MatFile read(Path file) throws IOException {
    requireWhole(file);
    long most = Files.size(file) * BEST_COMPRESSION;
    BufferAllocator allocator =
        new BufferAllocator() {
          @Override
          public ByteBuffer allocate(int bytes) {
            if (bytes < 0 || bytes > most) {
              throw new InvalidInputException(
                  "an array claims more data than the file can hold; the file is damaged");
            }
            Memory.require(2.0 * bytes, "an array");
            return ByteBuffer.allocate(bytes);
          }

          @Override
          public void release(ByteBuffer buffer) {}
        };
    MatFile result = new MatFile();
    return FileAccess.parse(
        () -> {
          try (Source source = Sources.openStreamingFile(file.toFile())) {
            Mat5.newReader(source)
                .setBufferAllocator(allocator)
                .disableSubsystemProcessing()
                .readMat()
                .getEntries()
                .forEach(entry -> result.arrays.put(entry.getName(), entry.getValue()));
          }
          if (result.arrays.size() == 1
              && result.arrays.values().iterator().next() instanceof Struct struct
              && struct.getNumElements() == 1) {
            result.arrays.clear();
            struct.getFieldNames().forEach(field -> result.arrays.put(field, struct.get(field)));
          }
          return result;
        });
  }

  /** The library takes the end of a cut file for the end of the variables. */
  private static void requireWhole(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      ByteOrder order =
          in.readNBytes(HEADER)[HEADER - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      long left = Files.size(file) - HEADER;
      while (left > 0) {
        byte[] tag = in.readNBytes(8);
        long length =
            tag.length < 8
                ? left
                : Integer.toUnsignedLong(ByteBuffer.wrap(tag).order(order).getInt(4));
        left -= 8 + length;
        if (left < 0) {
          throw new EOFException();
        }
        in.skipNBytes(length);
      }
    }
  }

  @Override
  public List<String> names() {
    return List.copyOf(arrays.keySet());
  }

  @Override
  public Variable get(String name) throws IOException {
    if (!(arrays.get(name) instanceof us.hebi.matlab.mat.types.Matrix matrix)) {
      throw new InvalidInputException(Words.quote(name) + " is not a numeric array");
    }
    if (matrix.isComplex()) {
      throw Container.complex(Words.quote(name));
    }
    int[] shape =
        Container.shape(
            Words.quote(name), Arrays.stream(matrix.getDimensions()).asLongStream().toArray());
    if (matrix instanceof Sparse sparse) {
      return FileAccess.parse(
          () -> {
            SparseMatrix.Builder builder = new SparseMatrix.Builder(shape[0], shape[1]);
            sparse.forEach((i, j, real, imaginary) -> builder.add(i, j, real));
            return new Variable.Sparse(builder.build());
          });
    }
    return new Variable.Dense(shape[0], shape[1], (i, j) -> matrix.getDouble(i + j * shape[0]));
  }

  @Override
  public String text(String name) throws IOException {
    return arrays.get(name) instanceof Char text
        ? text.asCharSequence().toString()
        : Container.super.text(name);
  }

  /** Writes without compression, which gains little on dense doubles. */
  public static void write(
      OutputStream out, Map<String, Matrix> matrices, Map<String, String> texts)
      throws IOException {
    OutputStream kept =
        new java.io.FilterOutputStream(out) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
          }

          @Override
          public void close() {}
        };
    try (Sink sink = Sinks.wrapNonSeeking(kept, 1 << 14)) {
      Mat5Writer writer =
          Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION).writeMat(Mat5.newMatFile());
      for (Map.Entry<String, Matrix> entry : matrices.entrySet()) {
        writer.writeArray(entry.getKey(), new MatMatrix(entry.getValue()));
      }
      for (Map.Entry<String, String> entry : texts.entrySet()) {
        writer.writeArray(entry.getKey(), Mat5.newString(entry.getValue(), CharEncoding.Utf8));
      }
      writer.flush();
    }
  }
}
