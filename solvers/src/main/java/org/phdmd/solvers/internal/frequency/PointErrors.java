package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Significance;

/** What a model leaves at each frequency, and the level of the noise around it. */
final class PointErrors {
  /** The noise at a frequency is judged from this many on each side. */
  private static final int NEIGHBOURS = 7;

  /**
   * A frequency that is left out keeps this share of its weight, so that its error is still known.
   */
  static final double LEFT_OUT = 1e-5;

  /** As {@link WeightedResponse#byEntries} has them. */
  final Matrix entries;

  /** The norm at each frequency. */
  final double[] norms;

  /** An error below this is round-off, or too small to matter. */
  private final double floor;

  PointErrors(Matrix entries, double floor) {
    this.entries = entries;
    this.floor = floor;
    norms = norms(entries);
  }

  /** Those of the best residues for some poles, if the weights have those further factors. */
  static PointErrors of(WeightedResponse target, List<Complex> poles, double[] factors) {
    return new PointErrors(
        PoleRelocation.residual(target.reweighted(factors), poles)
            .scaleRows(Vectors.of(2 * target.size, row -> 1 / factors[row / 2])),
        Thresholds.ACCURATE * target.scale());
  }

  static double[] norms(Matrix entries) {
    double[] rows = entries.rowNorms();
    return Vectors.of(rows.length / 2, k -> Math.hypot(rows[2 * k], rows[2 * k + 1]));
  }

  PointErrors times(double[] factors) {
    return new PointErrors(
        entries.scaleRows(Vectors.of(entries.rows(), row -> factors[row / 2])), floor);
  }

  /** The root mean square that the noise has near a frequency, whatever a few of them do. */
  double noiseAt(int k) {
    // The median of a complex Gaussian's modulus is √ln 2 of its root mean square.
    return Math.max(
        floor, medianNear(norms, k) / (entries.columns() == 1 ? Math.sqrt(Math.log(2)) : 1));
  }

  static double medianNear(double[] values, int k) {
    int from = Math.max(0, Math.min(k - NEIGHBOURS, values.length - 2 * NEIGHBOURS - 1));
    return median(
        Arrays.copyOfRange(values, from, Math.min(values.length, from + 2 * NEIGHBOURS + 1)));
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  /** The sum of the squared errors, each times its factor. */
  double square(double[] factors) {
    return Math.pow(Vectors.norm(Vectors.of(norms.length, k -> factors[k] * norms[k])), 2);
  }

  /**
   * The correlation of the errors at neighbouring frequencies. It is the modulus, since an echo
   * turns from one to the next, unless the errors alternate as a good fit makes them.
   */
  double correlation() {
    int rows = entries.rows();
    Complex sum = Winding.correlation(entries.rowRange(0, rows - 2), entries.rowRange(2, rows));
    double size = Math.hypot(Math.max(0, sum.getReal()), sum.getImaginary());
    return size > 0 ? size / entries.dot(entries) : 0;
  }

  /** Whether the errors look like white noise. */
  boolean areWhite() {
    return correlation() * Math.sqrt((double) entries.rows() * entries.columns())
        < Math.sqrt(Significance.ORDINARY.threshold(2));
  }
}
