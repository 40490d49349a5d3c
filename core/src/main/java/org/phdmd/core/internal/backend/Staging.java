package org.phdmd.core.internal.backend;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * Memory outside the heap through which one operand of a product goes to OpenBLAS. Passing the
 * array itself would allocate, copy and free on every call; this is reused, and an operand that is
 * already there is not copied again.
 */
final class Staging {
  /** The most entries that are kept, 32 MB. */
  static final int LARGEST = 1 << 22;

  private DoubleBuffer buffer = DoubleBuffer.allocate(0);
  private WeakReference<double[]> held = new WeakReference<>(null);

  /** Room for a result. */
  DoubleBuffer room(int length) {
    if (buffer.capacity() < length) {
      buffer =
          ByteBuffer.allocateDirect(
                  Math.min(LARGEST, Math.max(length, 2 * buffer.capacity())) * Double.BYTES)
              .order(ByteOrder.nativeOrder())
              .asDoubleBuffer();
    }
    held.clear();
    return buffer;
  }

  /** The array must never change afterwards, as those of matrices do not. */
  DoubleBuffer hold(double[] operand) {
    if (!held.refersTo(operand)) {
      room(operand.length).put(0, operand);
      held = new WeakReference<>(operand);
    }
    return buffer;
  }
}
