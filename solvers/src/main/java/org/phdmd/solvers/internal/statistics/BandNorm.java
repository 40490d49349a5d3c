package org.phdmd.solvers.internal.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.grid.FrequencyGrid;

/** The H2 norm within a band, as a weighted sum over frequencies. It includes D. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BandNorm(double[] frequencies, double[] weights) {
  /** The band has this many frequencies apart from those near the poles. */
  private static final int POINTS = 60;

  /**
   * A band from 0 Hz is sampled from this share of its upper end on, and no pole has less damping.
   */
  private static final double WIDEST = 1e-6;

  /** For responses with those poles. */
  public static BandNorm of(FrequencyBand band, List<Complex> poles) {
    double[] even =
        Vectors.logarithmic(band.from() > 0 ? band.from() : WIDEST * band.to(), band.to(), POINTS);
    // The grid is for poles that decay, and an unstable pole has the peak of its mirror image.
    List<Complex> decaying =
        Stream.concat(
                poles.stream().filter(pole -> pole.norm() < band.to() / WIDEST),
                Stream.of(new Complex(-band.to())))
            .map(
                pole ->
                    new Complex(
                        -Math.max(
                            Math.abs(pole.getReal()), WIDEST * Math.max(even[0], pole.norm())),
                        pole.getImaginary()))
            .toList();
    double[] grid =
        DoubleStream.concat(
                Arrays.stream(even),
                Arrays.stream(FrequencyGrid.forIntegral(decaying)).filter(band::contains))
            .sorted()
            .toArray();
    return new BandNorm(
        grid,
        Vectors.of(
            grid.length, k -> grid[Math.min(k + 1, grid.length - 1)] - grid[Math.max(0, k - 1)]));
  }

  /**
   * The relative error that noise is expected to cause in G(s + shift), for a model with those
   * poles.
   */
  public static double expected(
      FrequencyBand band, Sensitivity model, List<Complex> poles, double shift) {
    BandNorm norm = of(band, poles.stream().map(pole -> pole.subtract(shift)).toList());
    return ErrorBounds.relativeError(model, shift, norm.frequencies, norm.weights, true);
  }

  /**
   * The distance of one response from a reference, relative to that; infinite if it is not finite.
   */
  public static double distance(FrequencyBand band, Analysis own, Analysis reference) {
    BandNorm norm = of(band, own.poles());
    Matrix wanted = reference.response(norm.frequencies).weighted(norm.weights);
    double distance =
        own.response(norm.frequencies).weighted(norm.weights).minus(wanted).norm() / wanted.norm();
    return Double.isNaN(distance) ? Double.POSITIVE_INFINITY : distance;
  }
}
