package org.phdmd.core.internal.formats;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.matrix.Matrix;

/**
 * An array whose numbers follow each other in a stream.
 *
 * @param name as messages spell it
 * @param offset of the first number in the stream
 */
public record RawArray(
    String name,
    Source source,
    long offset,
    NumberType type,
    int rows,
    int columns,
    boolean byColumns)
    implements Variable {
  private static final int CHUNK = 1 << 16;

  /** Opens the stream anew. */
  @FunctionalInterface
  public interface Source {
    InputStream open() throws IOException;

    /** Checks what follows the array, such as a sum. */
    default void finish(InputStream rest) throws IOException {}
  }

  @Override
  public Matrix dense(boolean transposed) throws IOException {
    Memory.requireMatrix(rows, columns, name);
    int height = transposed ? columns : rows;
    int width = transposed ? rows : columns;
    try (DataInputStream in = new DataInputStream(source.open())) {
      in.skipNBytes(offset);
      Matrix matrix =
          FileAccess.parse(
              () ->
                  Matrix.build(
                      height,
                      width,
                      entries ->
                          fill(
                              in,
                              entries,
                              byColumns != transposed ? entries.length : width,
                              height)));
      source.finish(in);
      return matrix;
    }
  }

  /**
   * The stream holds runs of the given length: one that is all entries in order, or one per row.
   */
  private void fill(DataInputStream in, double[] entries, int run, int height) {
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK).order(type.order()).limit(0);
    int stride = run == entries.length ? 1 : height;
    long left = (long) entries.length * type.width();
    try {
      for (int first = 0; left > 0 || bytes.hasRemaining(); first++) {
        for (int k = 0; k < run; k++) {
          if (!bytes.hasRemaining()) {
            bytes.clear().limit((int) Math.min(CHUNK, left));
            in.readFully(bytes.array(), 0, bytes.limit());
            left -= bytes.limit();
          }
          entries[first + k * stride] = type.next(bytes);
        }
      }
    } catch (IOException e) {
      throw new InvalidInputException(name + " is truncated or damaged", e);
    }
  }
}
