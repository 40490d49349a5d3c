package org.phdmd.core.data;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * Signals in a temporary file, which goes when this does. They are written once, in about the order
 * of their source, and can then be read by several threads.
 */
@NotApi
public final class Spool implements SignalBlocks {
  /** The entries that wait to be written, in all tiles together. */
  private static final int WAITING = 1 << 21;

  private static final int CHUNK = 1 << 15;

  private final int rows;
  private final int samples;

  /**
   * Where the source has one signal after the other, the file has tiles of so many samples, each
   * with one signal after the other. It is 0 for a source with one sample after the other.
   */
  private final int tile;

  private final FileChannel file;
  private final Map<Integer, Pending> pending = new HashMap<>();
  private final int room;
  private boolean finite = true;

  /** Entries that follow each other in the file. */
  private static final class Pending {
    final ByteBuffer bytes;
    long start;

    Pending(int room) {
      bytes = buffer(room);
    }
  }

  /**
   * What is never written is zero. A source with one sample after the other may end before that
   * many.
   */
  public Spool(int rows, int samples, boolean bySamples) {
    this.rows = rows;
    this.samples = samples;
    tile = bySamples ? 0 : Math.max(SignalBlocks.blockSize(rows) / 4, 1);
    room = bySamples ? CHUNK : Math.max(16, Math.min(CHUNK, WAITING / (samples / tile + 1)));
    try {
      file =
          FileChannel.open(
              Files.createTempFile("phdmd-", ".samples"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** Refuses more entries than the disk has room for. */
  public static void requireRoom(double entries, String what) {
    String folder = System.getProperty("java.io.tmpdir");
    long free = new File(folder).getUsableSpace();
    Require.that(
        free == 0 || entries * Double.BYTES <= free,
        what
            + " needs "
            + Words.bytes(entries * Double.BYTES)
            + " in the temporary folder "
            + folder
            + ", and the limit is the "
            + Words.bytes((double) free)
            + " that are free; choose another with -Djava.io.tmpdir");
  }

  private static ByteBuffer buffer(int entries) {
    return ByteBuffer.allocate(entries * Double.BYTES).order(ByteOrder.nativeOrder());
  }

  private static InvalidInputException unusable(IOException cause) {
    return new InvalidInputException(
        "cannot keep the samples in "
            + System.getProperty("java.io.tmpdir")
            + " ("
            + cause.getMessage()
            + "); choose another folder with -Djava.io.tmpdir",
        cause);
  }

  /** The first so many values, from that place in the source's order on. */
  public void write(long index, double[] values, int count) {
    int done = 0;
    while (done < count) {
      long at = index + done;
      int sample = tile == 0 ? 0 : (int) (at % samples);
      int which = tile == 0 ? 0 : sample / tile;
      int width = Math.min(tile, samples - which * tile);
      int length =
          Math.min(Math.min(room, count - done), tile == 0 ? count : width - sample % tile);
      long place =
          tile == 0 ? at : (long) which * tile * rows + at / samples * width + sample % tile;
      Pending own = pending.computeIfAbsent(which, unused -> new Pending(room));
      if (own.start + own.bytes.position() / Double.BYTES != place
          || own.bytes.remaining() < length * Double.BYTES) {
        flush(own);
        own.start = place;
      }
      for (int end = done + length; done < end; done++) {
        finite &= Double.isFinite(values[done]);
        own.bytes.putDouble(values[done]);
      }
    }
  }

  private void flush(Pending own) {
    try {
      for (own.bytes.flip(); own.bytes.hasRemaining(); ) {
        file.write(own.bytes, own.start * Double.BYTES + own.bytes.position());
      }
      own.bytes.clear();
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** Ends the writing. */
  public Spool finish() {
    pending.values().forEach(this::flush);
    pending.clear();
    return this;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int samples() {
    return samples;
  }

  @Override
  public boolean isFinite() {
    return finite;
  }

  @Override
  public Matrix read(int from, int to) {
    Objects.checkFromToIndex(from, to, samples);
    Memory.requireMatrix(2.0 * rows, to - from, "the samples");
    return Matrix.build(
        rows,
        to - from,
        entries -> {
          ByteBuffer bytes = buffer(Math.max(tile, CHUNK));
          if (tile == 0) {
            for (int done = 0; done < entries.length; done += CHUNK) {
              int count = Math.min(CHUNK, entries.length - done);
              fetch(bytes, (long) from * rows + done, count).get(entries, done, count);
            }
            return;
          }
          double[] part = new double[Math.max(tile, CHUNK)];
          for (long first = (long) from - from % tile; first < to; first += tile) {
            int width = (int) Math.min(tile, samples - first);
            for (int top = 0; top < rows; top += part.length / width) {
              int height = Math.min(part.length / width, rows - top);
              fetch(bytes, first * rows + (long) top * width, height * width)
                  .get(part, 0, height * width);
              for (int k = (int) Math.max(first, from); k < Math.min(first + width, to); k++) {
                gather(part, (int) (k - first), width, entries, (k - from) * rows + top, height);
              }
            }
          }
        });
  }

  private static void gather(
      double[] source, int first, int stride, double[] target, int start, int count) {
    for (int i = 0; i < count; i++) {
      target[start + i] = source[first + i * stride];
    }
  }

  private DoubleBuffer fetch(ByteBuffer bytes, long place, int count) {
    try {
      bytes.clear().limit(count * Double.BYTES);
      while (bytes.hasRemaining()) {
        if (file.read(bytes, place * Double.BYTES + bytes.position()) < 0) {
          bytes.put(new byte[bytes.remaining()]);
        }
      }
      return bytes.flip().asDoubleBuffer();
    } catch (IOException e) {
      throw new ComputationException("cannot read the samples back from their temporary file", e);
    }
  }
}
