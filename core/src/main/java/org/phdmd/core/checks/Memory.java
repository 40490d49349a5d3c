package org.phdmd.core.checks;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.text.Words;

/** Refuses work that cannot fit in memory, before it allocates anything. */
public final class Memory {
  /** The most entries that one Java array, and so one matrix, holds. */
  public static final long LARGEST_ARRAY = Integer.MAX_VALUE - 16L;

  /** About how many matrices of its size the work on a system holds at once. */
  private static final double MATRICES_PER_SYSTEM = 24;

  private static final double NUMBERS_PER_SPARSE_STATE = 2500;

  private static final ThreadLocal<@Nullable Long> ASSUMED = new ThreadLocal<>();

  private Memory() {}

  public static long limit() {
    Long assumed = ASSUMED.get();
    return assumed != null ? assumed : Runtime.getRuntime().maxMemory();
  }

  /**
   * Runs checks on this thread against the heap of another process, such as a job that is to be
   * queued.
   */
  public static void assuming(long bytes, Runnable checks) {
    ASSUMED.set(bytes);
    try {
      checks.run();
    } finally {
      ASSUMED.remove();
    }
  }

  /** The bytes that building, fitting or analysing a dense system of this order takes. */
  public static double forOrder(double order) {
    return MATRICES_PER_SYSTEM * order * order * Double.BYTES;
  }

  /** The same for a large sparse system, with its factors and a few hundred vectors of states. */
  public static double forSparseOrder(double order) {
    return NUMBERS_PER_SPARSE_STATE * order * Double.BYTES;
  }

  public static void require(double bytes, String what) {
    if (bytes > limit()) {
      throw new InvalidInputException(
          Diagnostic.of(
                  "memory",
                  what
                      + " needs about "
                      + Words.bytes(bytes)
                      + " of memory; the limit is "
                      + Words.bytes((double) limit())
                      + " (Java's heap; raise it with ",
                  Setting.HEAP,
                  ")")
              .withFigure("bytes", bytes));
    }
  }

  public static void requireMatrix(double rows, double columns, String what) {
    String sized = what + " (" + Words.number(rows, 15) + " x " + Words.number(columns, 15) + ")";
    require(rows * columns * Double.BYTES, sized);
    if (rows * columns > LARGEST_ARRAY || rows > LARGEST_ARRAY || columns > LARGEST_ARRAY) {
      throw new InvalidInputException(
          sized + " is too large; the limit is " + LARGEST_ARRAY + " entries");
    }
  }
}
