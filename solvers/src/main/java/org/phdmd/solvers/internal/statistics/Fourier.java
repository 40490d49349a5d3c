package org.phdmd.solvers.internal.statistics;

import java.util.Arrays;
import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;
import org.phdmd.core.numeric.Vectors;

/** Power spectra of evenly spaced samples. */
public final class Fourier {
  private Fourier() {}

  /**
   * The squared moduli of the discrete transform, after zeros have filled the values up to a power
   * of 2. They sum to the squares.
   */
  public static double[] powers(double[] values) {
    double[][] parts = transformed(values);
    return Vectors.of(parts[0].length, k -> parts[0][k] * parts[0][k] + parts[1][k] * parts[1][k]);
  }

  /** Σ x(k)·x(k + lag) for each lag. */
  public static double[] lagProducts(double[] values) {
    double[] products = transformed(powers(Arrays.copyOf(values, 2 * values.length)))[0];
    return Vectors.of(values.length, lag -> products[lag] * Math.sqrt(products.length));
  }

  /** The real and the imaginary parts of that transform. */
  static double[][] transformed(double[] values) {
    int size = Integer.highestOneBit(2 * values.length - 1);
    double[][] parts = {Arrays.copyOf(values, size), new double[size]};
    FastFourierTransformer.transformInPlace(parts, DftNormalization.UNITARY, TransformType.FORWARD);
    return parts;
  }
}
