package org.phdmd.core.internal.formats;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.phdmd.core.InvalidInputException;
import us.hebi.matlab.mat.types.Sink;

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
    implements StreamedVariable {
  private static final int CHUNK = 1 << 16;

  /** Opens the stream anew. */
  @FunctionalInterface
  public interface Source {
    InputStream open() throws IOException;

    /** Checks what follows the array, such as a sum. */
    default void finish(InputStream rest) throws IOException {}
  }

  @Override
  public void emit(Sink sink) throws IOException {
    long total = (long) rows * columns;
    double[] values = new double[(int) Math.min(total, CHUNK / type.width())];
    ByteBuffer bytes = ByteBuffer.allocate(values.length * type.width()).order(type.order());
    try (DataInputStream in = new DataInputStream(source.open())) {
      in.skipNBytes(offset);
      for (long done = 0; done < total; done += values.length) {
        int count = (int) Math.min(values.length, total - done);
        try {
          in.readFully(bytes.array(), 0, count * type.width());
        } catch (IOException e) {
          throw new InvalidInputException(name + " is truncated or damaged", e);
        }
        type.read(bytes.clear(), type.width(), values, count);
        sink.accept(done, values, count);
      }
      source.finish(in);
    }
  }
}
