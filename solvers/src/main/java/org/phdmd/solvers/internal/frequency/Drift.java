package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * A change of the system during a sweep of one port. Most of the time goes into the lowest
 * frequencies, whose values then break the Kramers-Kronig relations. A fit makes up for that with
 * resonances that the system does not have.
 *
 * <p>The test follows the linear one of Boukamp (J. Electrochem. Soc. 142, 1995): real poles on a
 * grid stand for any well-damped response at the low end. The data drift if a smooth term that is
 * no such response explains what those poles leave.
 *
 * @param sizes at each frequency, the part of that term which no such response has, relative to the
 *     data
 * @param noise the relative error that is left with it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Drift(double[] sizes, double noise) {
  private static final int FEWEST_FREQUENCIES = 20;

  /** The drift may begin at these shares of the frequencies, from the lowest on. */
  private static final List<Double> ONSETS = List.of(0.15, 0.22, 0.3, 0.4, 0.55, 0.75, 1.0);

  /** Each half of the frequencies must span this factor, or the sweep has no slow low end. */
  private static final double LEAST_SPAN = 10;

  private static final int POLES_PER_DECADE = 2;

  /** The term is a complex combination of this many shapes. */
  private static final int SHAPES = 3;

  /** What a fit leaves, with its sum of squares and its variance for each degree of freedom. */
  private record Trial(double square, double variance, Matrix residual) {}

  /** Tests a response, of which those poles are the best unconstrained fit. */
  static Optional<Drift> of(WeightedResponse target, List<Complex> poles) {
    double middle = target.frequencies[target.size / 2];
    if (target.m > 1
        || target.distinct() < Math.max(FEWEST_FREQUENCIES, target.size)
        || Math.min(1 / middle, middle / target.lowest()) < LEAST_SPAN) {
      return Optional.empty();
    }
    Matrix none = Matrix.zeros(2 * target.size, 0);
    double own =
        fit(target, poles, none, Mode.states(poles.stream().map(Mode::of).toList())).variance;
    Optional<Drift> best = Optional.empty();
    double least = Double.POSITIVE_INFINITY;
    for (double share : ONSETS) {
      int onset = (int) (share * (target.size - 1));
      // Resonances are only put in doubt in the lower half.
      double edge = target.frequencies[Math.min(onset, target.size / 2)];
      List<Complex> smooth = new ArrayList<>(poles);
      List<Complex> pairs =
          poles.stream().filter(pole -> pole.getImaginary() > 0 && pole.norm() <= edge).toList();
      smooth.removeAll(pairs);
      double highest = pairs.stream().mapToDouble(Complex::norm).max().orElse(0);
      long spanned = Arrays.stream(target.frequencies).filter(omega -> omega <= highest).count();
      double lowest = target.lowest() / 2;
      int count = 2 + (int) (POLES_PER_DECADE * Math.log10(Math.max(1, edge / lowest)));
      Arrays.stream(Vectors.logarithmic(lowest, Math.max(edge, 2 * lowest), count))
          .forEach(rate -> smooth.add(new Complex(-rate)));
      Trial without = fit(target, smooth, none, 0);
      Trial with = fit(target, smooth, shapes(target, onset), 0);
      boolean explains =
          without.square - with.square > Significance.STRICT.threshold(2 * SHAPES) * with.variance
              && with.square < Math.pow(Thresholds.CLEAR_FALL, 2) * without.square;
      // Resonances with half as many unknowns as there are values fit any smooth curve.
      double allowed =
          pairs.size() > 1 && 4L * pairs.size() >= spanned
              ? Thresholds.DRIFT_AGAINST_RESONANCES
              : Thresholds.CLEAR_FALL;
      if (explains && with.variance < allowed * allowed * own && with.variance < least) {
        least = with.variance;
        best =
            Optional.of(
                new Drift(
                    envelope(target, without.residual.minus(with.residual)),
                    Math.sqrt(2 * with.variance) / target.scale()));
      }
    }
    return best.filter(drift -> drift.error() > Thresholds.MATTERS);
  }

  /**
   * Ramps from the onset down to the lowest frequency, and the time that a sweep spends at each,
   * times the data.
   */
  private static Matrix shapes(WeightedResponse target, int onset) {
    Matrix.Entries shape =
        (k, which) ->
            which == 0
                ? target.lowest() / Math.max(target.lowest(), target.frequencies[k])
                : Math.pow(Math.max(0, 1 - (double) k / onset), which);
    Matrix both =
        Matrix.of(
            2 * target.size,
            2 * SHAPES,
            (row, j) -> row % 2 == j % 2 ? shape.at(row / 2, j / 2) : 0);
    return PoleRelocation.times(both, target.values.toArray());
  }

  private static Trial fit(
      WeightedResponse target, List<Complex> poles, Matrix shapes, int furtherUnknowns) {
    Matrix columns = Matrix.beside(shapes, target.responses(poles.stream().map(Mode::of).toList()));
    LinearFit fit = LinearFit.of(columns, target.strictlyProper());
    double square = Math.pow(fit.residual().norm(), 2);
    int freedom = columns.rows() - columns.columns() - furtherUnknowns;
    return new Trial(
        square, freedom > 0 ? square / freedom : Double.POSITIVE_INFINITY, fit.residual());
  }

  /** The relative size of a term, made to rise towards the low end. */
  private static double[] envelope(WeightedResponse target, Matrix term) {
    double[] sizes = PointErrors.norms(term);
    double[] data = PointErrors.norms(target.values);
    for (int k = sizes.length - 1; k >= 0; k--) {
      sizes[k] =
          Math.max(data[k] > 0 ? sizes[k] / data[k] : 0, k + 1 < sizes.length ? sizes[k + 1] : 0);
    }
    return sizes;
  }

  double largest() {
    return sizes[0];
  }

  /** About the error that the drift causes at the low end, of which a model absorbs the most. */
  double error() {
    return Thresholds.DRIFT_TO_VIOLATION * largest();
  }

  /** The number of frequencies, from the lowest on, at which it stands out. */
  int count() {
    return (int)
        Math.max(
            1,
            Arrays.stream(sizes)
                .filter(size -> size > Math.max(noise, largest() / Thresholds.DRIFT_TO_VIOLATION))
                .count());
  }

  /** The factor on a frequency's weight under which the drift there counts no more than noise. */
  double factor(int k) {
    return noise / Math.hypot(noise, Thresholds.DRIFT_TO_VIOLATION * sizes[k]);
  }
}
