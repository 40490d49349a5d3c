package org.phdmd.core.io;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;

/**
 * Rows (t, x, u, y, ẋ) as they are parsed. Beyond a few megabytes they go to a temporary file, so
 * that a table is parsed once and then read in any order with constant memory.
 */
final class SampleStore implements Samples {
  private static final int IN_MEMORY = 1 << 22;

  private final int states;
  private final int inputs;
  private final int outputs;
  private final int width;
  private final Lazy<Steps> steps = new Lazy<>(() -> Steps.of(this));
  private ByteBuffer pending;
  private @Nullable FileChannel spool;
  private int size;

  SampleStore(int states, int inputs, int outputs, boolean derivatives) {
    this.states = states;
    this.inputs = inputs;
    this.outputs = outputs;
    width = 1 + states + inputs + outputs + (derivatives ? states : 0);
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
    int end = 1 + states + inputs + outputs;
    Trajectory block =
        Trajectory.of(
            all.row(0),
            all.rowRange(1, 1 + states),
            all.rowRange(1 + states, end - outputs),
            all.rowRange(end - outputs, end));
    return hasDerivatives() ? block.withDerivatives(all.rowRange(end, width)) : block;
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
    return states;
  }

  @Override
  public int inputCount() {
    return inputs;
  }

  @Override
  public int outputCount() {
    return outputs;
  }

  @Override
  public boolean hasDerivatives() {
    return width > 1 + states + inputs + outputs;
  }

  @Override
  public Steps steps() {
    return steps.get();
  }
}
