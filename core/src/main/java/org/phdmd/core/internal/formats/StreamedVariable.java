package org.phdmd.core.internal.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.SignalBlocks;
import org.phdmd.core.data.Spool;
import org.phdmd.core.matrix.Matrix;

/**
 * An array whose numbers can be passed on as the file gives them, and so need not fit in memory.
 */
public interface StreamedVariable extends Variable {
  /** Takes the first so many values, which follow each other from that place in that order on. */
  @FunctionalInterface
  interface Sink {
    void accept(long index, double[] values, int count);
  }

  /** As messages spell it. */
  String name();

  /** Whether it passes on one column after the other, and not one row. */
  boolean byColumns() throws IOException;

  /** What is never passed on is zero. */
  void emit(Sink sink) throws IOException;

  @Override
  default Matrix dense(boolean transposed) throws IOException {
    Memory.requireMatrix(rows(), columns(), name());
    int height = transposed ? columns() : rows();
    int width = transposed ? rows() : columns();
    try {
      return Matrix.build(
          height,
          width,
          entries -> {
            try {
              emit(
                  byColumns() != transposed
                      ? (index, values, count) ->
                          System.arraycopy(values, 0, entries, (int) index, count)
                      : (index, values, count) -> {
                        int row = (int) (index / width);
                        int column = (int) (index % width);
                        for (int k = 0; k < count; k++) {
                          entries[row + column * height] = values[k];
                          if (++column == width) {
                            column = 0;
                            row++;
                          }
                        }
                      });
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  default SignalBlocks signals(boolean transposed) throws IOException {
    int signals = transposed ? columns() : rows();
    if ((long) rows() * columns() <= SignalBlocks.MOST_IN_MEMORY || signals < 2) {
      return Variable.super.signals(transposed);
    }
    int samples = transposed ? rows() : columns();
    // The times and the names are held all the same.
    Memory.require(8.0 * Double.BYTES * (samples + 4.0 * signals), name() + " (" + size() + ")");
    Spool.requireRoom((double) signals * samples, name());
    Spool spool = new Spool(signals, samples, byColumns() != transposed);
    emit(spool::write);
    return spool.finish();
  }
}
