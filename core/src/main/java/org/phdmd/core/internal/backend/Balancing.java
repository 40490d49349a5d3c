package org.phdmd.core.internal.backend;

import java.util.Arrays;

/** Diagonal similarity by powers of two, which evens out row and column norms without round-off. */
public final class Balancing {
  private static final double WORTHWHILE = 0.95;

  private Balancing() {}

  /**
   * Replaces the n×n matrix A by D⁻¹AD, where only the first {@code free} entries of D may differ
   * from 1, and returns those.
   */
  public static double[] apply(int n, double[] a, int free) {
    double[] d = new double[free];
    Arrays.fill(d, 1);
    boolean changed = true;
    while (changed) {
      changed = false;
      for (int i = 0; i < free; i++) {
        double column = 0;
        double row = 0;
        for (int k = 0; k < n; k++) {
          column += k == i ? 0 : Math.abs(a[k + i * n]);
          row += k == i ? 0 : Math.abs(a[i + k * n]);
        }
        if (column == 0 || row == 0) {
          continue;
        }
        double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        // The diagonal counts, or entries that are mere round-off beside it would be scaled up.
        double diagonal = 2 * Math.abs(a[i + i * n]);
        if (column * factor + row / factor + diagonal < WORTHWHILE * (column + row + diagonal)) {
          changed = true;
          d[i] *= factor;
          for (int k = 0; k < n; k++) {
            a[k + i * n] *= factor;
            a[i + k * n] /= factor;
          }
        }
      }
    }
    return d;
  }
}
