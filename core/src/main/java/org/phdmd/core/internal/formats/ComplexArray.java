package org.phdmd.core.internal.formats;

import java.io.IOException;
import java.util.Arrays;

/**
 * An array of any number of dimensions, in memory.
 *
 * @param imaginary empty if it is real
 * @param firstFastest whether the entries are stored as MATLAB does, and not as C does
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ComplexArray(
    long[] dimensions, double[] real, double[] imaginary, boolean firstFastest) {
  /** The number of entries of such an array, which must fit into one of Java's. */
  public static int count(String name, long... dimensions) {
    return Container.shape(
        name, (long) Arrays.stream(dimensions).asDoubleStream().reduce(1, (a, b) -> a * b))[0];
  }

  public static ComplexArray of(Variable real) throws IOException {
    return new ComplexArray(
        new long[] {real.rows(), real.columns()}, real.dense(false).toArray(), new double[0], true);
  }

  /** How far apart the entries along an axis are stored. */
  public int stride(int axis) {
    return (int)
        (firstFastest
                ? Arrays.stream(dimensions, 0, axis)
                : Arrays.stream(dimensions, axis + 1, dimensions.length))
            .reduce(1, (a, b) -> a * b);
  }

  public boolean isComplex() {
    return imaginary.length > 0;
  }
}
