package org.phdmd.core.internal.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How a binary file stores one real number.
 *
 * @param width in bytes: 1, 2, 4 or 8
 */
public record NumberType(Kind kind, int width, ByteOrder order) {
  /** What the bits mean. */
  public enum Kind {
    FLOAT,
    SIGNED,
    UNSIGNED
  }

  /** Reads a number at the buffer's position, and moves on. The buffer has this byte order. */
  public double next(ByteBuffer bytes) {
    if (kind == Kind.FLOAT) {
      return width == 8
          ? bytes.getDouble()
          : width == 4 ? bytes.getFloat() : half(bytes.getShort());
    }
    long value =
        switch (width) {
          case 1 -> bytes.get();
          case 2 -> bytes.getShort();
          case 4 -> bytes.getInt();
          default -> bytes.getLong();
        };
    return kind == Kind.UNSIGNED && value < 0 ? value + Math.scalb(1.0, 8 * width) : (double) value;
  }

  /** Reads so many numbers, which are that many bytes apart, from the buffer's position on. */
  public void read(ByteBuffer bytes, int stride, double[] values, int count) {
    if (kind == Kind.FLOAT && width == Double.BYTES && stride == width) {
      bytes.asDoubleBuffer().get(values, 0, count);
      return;
    }
    int first = bytes.position();
    for (int k = 0; k < count; k++) {
      values[k] = next(bytes.position(first + k * stride));
    }
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN
            : Math.scalb((double) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
    return bits < 0 ? -size : size;
  }
}
