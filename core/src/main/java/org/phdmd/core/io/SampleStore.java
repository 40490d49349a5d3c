package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;

/**
 * Rows of the time and the signals, as they are parsed. Beyond a few megabytes they go to a
 * temporary file, so that a table is parsed once and then read in any order with constant memory.
 */
final class SampleStore implements Samples {
  private static final int IN_MEMORY = 1 << 22;

  private final Map<Role, Integer> counts = new EnumMap<>(Role.class);

  /** Where the signals of each role start in a row. */
  private final Map<Role, Integer> starts = new EnumMap<>(Role.class);

  private final int width;
  private final Lazy<Steps> steps = new Lazy<>(() -> Steps.of(this));
  private ByteBuffer pending;
  private @Nullable FileChannel spool;
  private int size;

  SampleStore(ToIntFunction<Role> count) {
    int next = 1;
    for (Role role : Role.SIGNALS) {
      counts.put(role, count.applyAsInt(role));
      starts.put(role, next);
      next += count.applyAsInt(role);
    }
    width = next;
    pending = buffer(Math.max(1 << 14, width * Double.BYTES));
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  void add(double[] row) {
    if (size == Memory.LARGEST_ARRAY) {
      throw new InvalidInputException("a file may hold at most " + size + " samples");
    }
    if (pending.remaining() < width * Double.BYTES) {
      if (pending.capacity() < IN_MEMORY) {
        pending = buffer(2 * pending.capacity()).put(pending.flip());
      } else {
        flush();
      }
    }
    for (double value : row) {
      pending.putDouble(value);
    }
    size++;
  }

  /** Ends the adding. */
  void finish() {
    if (spool != null) {
      flush();
      pending = buffer(0);
    }
  }

  private void flush() {
    try {
      if (spool == null) {
        spool =
            FileChannel.open(
                Files.createTempFile("phdmd-", ".samples"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      pending.flip();
      while (pending.hasRemaining()) {
        spool.write(pending);
      }
      pending.clear();
    } catch (IOException e) {
      throw new ComputationException(
          "cannot keep the samples in "
              + System.getProperty("java.io.tmpdir")
              + " ("
              + e.getMessage()
              + "); choose another folder with -Djava.io.tmpdir",
          e);
    }
  }

  @Override
  public Trajectory read(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    Memory.requireMatrix(2.0 * width, to - from, "the samples");
    Matrix all = Matrix.build(width, to - from, entries -> fill(from, entries));
    return Role.trajectory(
        all.row(0),
        role ->
            all.rowRange(
                requireNonNull(starts.get(role)), requireNonNull(starts.get(role)) + count(role)));
  }

  private int count(Role role) {
    return requireNonNull(counts.get(role));
  }

  private void fill(int from, double[] entries) {
    FileChannel channel = spool;
    if (channel == null) {
      pending
          .slice(0, pending.position())
          .order(ByteOrder.nativeOrder())
          .asDoubleBuffer()
          .get(from * width, entries);
      return;
    }
    ByteBuffer bytes = buffer(1 << 16);
    try {
      int done = 0;
      while (done < entries.length) {
        int count = Math.min(bytes.capacity() / Double.BYTES, entries.length - done);
        bytes.clear().limit(count * Double.BYTES);
        while (bytes.hasRemaining()) {
          if (channel.read(bytes, ((long) from * width + done) * Double.BYTES + bytes.position())
              < 0) {
            throw new EOFException();
          }
        }
        bytes.flip().asDoubleBuffer().get(entries, done, count);
        done += count;
      }
    } catch (IOException e) {
      throw new ComputationException("cannot read the samples back from their temporary file", e);
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int stateCount() {
    return count(Role.STATES);
  }

  @Override
  public int inputCount() {
    return count(Role.INPUTS);
  }

  @Override
  public int outputCount() {
    return count(Role.OUTPUTS);
  }

  @Override
  public int disturbanceCount() {
    return count(Role.DISTURBANCES);
  }

  @Override
  public int sensorCount() {
    return count(Role.SENSORS);
  }

  @Override
  public boolean hasDerivatives() {
    return count(Role.DERIVATIVES) > 0;
  }

  @Override
  public Steps steps() {
    return steps.get();
  }
}
