package org.phdmd.solvers.internal.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.grid.FrequencyGrid;

/** Propagates the covariance of a model's unknowns to its H2 norm, gain and phases. */
public final class ErrorBounds {

  /** A pole that decays slower than this share of the largest pole leaves no finite H2 norm. */
  private static final double UNDAMPED = 1e-12;

  private static final int PHASE_PORTS = 4;

  /** The derivatives are solved for in batches of at most this many numbers. */
  private static final int BATCH = 1 << 19;

  private final Sensitivity model;
  private final List<Complex> poles;
  private final int m;
  private final int p;

  public ErrorBounds(Sensitivity model, List<Complex> poles) {
    this.model = model;
    this.poles = poles;
    m = model.feedthrough().columns();
    p = model.feedthrough().rows();
  }

  /** The whole uncertainty, given the error over the records' horizon and those of the poles. */
  public Uncertainty uncertainty(double horizonError, List<Uncertainty.Pole> listed) {
    double largest = poles.stream().mapToDouble(Complex::norm).max().orElseThrow();
    return new Uncertainty(
        poles.stream().allMatch(pole -> pole.getReal() < -UNDAMPED * largest)
            ? OptionalDouble.of(relativeError(0))
            : OptionalDouble.empty(),
        horizonError,
        listed.stream().sorted(Comparator.comparingDouble(Uncertainty.Pole::frequency)).toList(),
        bands(FrequencyGrid.around(poles)));
  }

  /** The expected H2 error of G(s + shift), relative to its norm; infinite if that is zero. */
  public double relativeError(double shift) {
    double[] grid =
        FrequencyGrid.forIntegral(poles.stream().map(pole -> pole.subtract(shift)).toList());
    // Beyond the last point both fall as 1/ω², which adds that ω to its weight.
    double[] weights =
        Vectors.of(
            grid.length,
            k ->
                (k + 1 < grid.length ? grid[k + 1] : 3 * grid[k]) / 2
                    - grid[Math.max(0, k - 1)] / 2);
    return relativeError(model, shift, grid, weights, false);
  }

  /** The same in a weighted sum over some frequencies, with or without D. */
  public static double relativeError(
      Sensitivity model, double shift, double[] grid, double[] weights, boolean withFeedthrough) {
    Matrix d = model.feedthrough().times(withFeedthrough ? 1 : 0);
    int m = d.columns();
    int p = d.rows();
    double variance = 0;
    double norm = 0;
    List<Matrix> batch = new ArrayList<>();
    for (int k = 0; k < grid.length; k++) {
      double weight = weights[k];
      Sensitivity.Point point = model.at(shift, grid[k]);
      norm += weight * (Math.pow(point.re().plus(d).norm(), 2) + point.im().dot(point.im()));
      for (int i = 0; i < 2 * p; i++) {
        for (int j = 0; j < m; j++) {
          batch.add(
              point
                  .derivative()
                  .of(unit(2 * p, i), unit(2 * m, j), withFeedthrough)
                  .times(Math.sqrt(weight)));
        }
      }
      if (k + 1 == grid.length || batch.size() * batch.get(0).rows() > BATCH) {
        variance += Arrays.stream(model.variances(batch)).sum();
        batch.clear();
      }
    }
    return norm > 0 ? Math.sqrt(variance / norm) : Double.POSITIVE_INFINITY;
  }

  private List<Uncertainty.Band> bands(double[] grid) {
    int ports = Math.min(PHASE_PORTS, Math.min(m, p));
    List<Matrix> derivatives = new ArrayList<>();
    List<Double> centres = new ArrayList<>();
    for (double omega : grid) {
      Sensitivity.Point point = model.at(0, omega);
      Matrix re = point.re().plus(model.feedthrough());
      Svd svd = Svd.of(Matrix.blocks(re, point.im().times(-1), point.im(), re));
      centres.add(svd.norm());
      derivatives.add(point.derivative().of(svd.left().column(0), svd.right().column(0), true));
      for (int port = 0; port < ports; port++) {
        Complex value = new Complex(re.get(port, port), point.im().get(port, port));
        // The phase changes by Im(δG/G), which is Re(conj(i/conj(G))·δG).
        Complex across = value.isZero() ? Complex.ZERO : Complex.I.divide(value.conjugate());
        double[] w = new double[2 * p];
        w[port] = across.getReal();
        w[p + port] = across.getImaginary();
        centres.add(value.getArgument());
        derivatives.add(point.derivative().of(w, unit(2 * m, port), true));
      }
    }
    double[] widths =
        Vectors.map(
            model.variances(derivatives),
            variance -> Thresholds.CONFIDENCE_95 * Math.sqrt(variance));
    List<Uncertainty.Band> bands = new ArrayList<>();
    for (int k = 0; k < grid.length; k++) {
      int gain = k * (ports + 1);
      List<Uncertainty.Interval> phases = new ArrayList<>();
      for (int i = gain + 1; i <= gain + ports; i++) {
        double width = Math.min(Math.PI, widths[i]);
        phases.add(new Uncertainty.Interval(centres.get(i) - width, centres.get(i) + width));
      }
      double low = Math.max(0, centres.get(gain) - widths[gain]);
      double high = centres.get(gain) + widths[gain];
      bands.add(new Uncertainty.Band(grid[k], new Uncertainty.Interval(low, high), phases));
    }
    return bands;
  }

  private static double[] unit(int size, int index) {
    return Vectors.of(size, k -> k == index ? 1 : 0);
  }
}
