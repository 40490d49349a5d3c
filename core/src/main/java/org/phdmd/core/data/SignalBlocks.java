package org.phdmd.core.data;

import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Matrix;

/**
 * Signals with a sample per column, which are read a stretch at a time and need not fit in memory.
 */
@NotApi
public interface SignalBlocks {
  /** With more entries than this, an array is better kept on disk. */
  long MOST_IN_MEMORY = Math.min(1 << 24, Memory.limit() / 64);

  int rows();

  int samples();

  /** The samples from {@code from} up to but without {@code to}. */
  Matrix read(int from, int to);

  /** The samples at ascending places. */
  default Matrix read(int[] places) {
    Matrix all = read(places[0], places[places.length - 1] + 1);
    return all.columns() == places.length
        ? all
        : Matrix.of(rows(), places.length, (i, k) -> all.get(i, places[k] - places[0]));
  }

  /** False if there may be NaN or infinity. */
  boolean isFinite();

  /** How many samples make a block of a few megabytes, or of some more for very many signals. */
  static int blockSize(int rows) {
    int signals = Math.max(1, rows);
    return Math.max(
        Math.max(4, Math.min(64, (1 << 23) / signals)), Math.min(4096, (1 << 19) / signals));
  }

  /** Visits all blocks, each with the number of its first sample. */
  default void forEachBlock(ObjIntConsumer<Matrix> visitor) {
    int step = blockSize(rows());
    for (long from = 0; from < samples(); from += step) {
      visitor.accept(read((int) from, (int) Math.min(samples(), from + step)), (int) from);
    }
  }

  /** Those of some rows, counted from 0. A few are taken into memory. */
  default SignalBlocks select(int... chosen) {
    UnaryOperator<Matrix> pick =
        all -> Matrix.of(chosen.length, all.columns(), (i, k) -> all.get(chosen[i], k));
    if ((long) chosen.length * samples() > MOST_IN_MEMORY) {
      return new View(
          chosen.length, samples(), isFinite(), (from, to) -> pick.apply(read(from, to)));
    }
    return new InMemory(
        Matrix.build(
            chosen.length,
            samples(),
            entries -> {
              if (chosen.length > 0) {
                forEachBlock(
                    (block, first) ->
                        pick.apply(block)
                            .entries()
                            .get(entries, first * chosen.length, chosen.length * block.columns()));
              }
            }));
  }

  /** With further signals below these. */
  default SignalBlocks above(SignalBlocks other) {
    return this instanceof InMemory upper && other instanceof InMemory lower
        ? new InMemory(Matrix.above(upper.all, lower.all))
        : new View(
            rows() + other.rows(),
            samples(),
            isFinite() && other.isFinite(),
            (from, to) -> Matrix.above(read(from, to), other.read(from, to)));
  }

  /** Signals that are at hand. */
  record InMemory(Matrix all) implements SignalBlocks {
    @Override
    public int rows() {
      return all.rows();
    }

    @Override
    public int samples() {
      return all.columns();
    }

    @Override
    public Matrix read(int from, int to) {
      return all.columnRange(from, to);
    }

    @Override
    public boolean isFinite() {
      return all.isFinite();
    }
  }

  /** Signals that are made when they are read. */
  record View(int rows, int samples, boolean isFinite, BiFunction<Integer, Integer, Matrix> source)
      implements SignalBlocks {
    @Override
    public Matrix read(int from, int to) {
      return source.apply(from, to);
    }
  }
}
