package org.phdmd.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * The H∞ norm of a stable system, or of the difference of two. A {@link PeakEnclosure} finds it,
 * unless the gain is very flat. Local maximisation from the poles' frequencies then gives a lower
 * bound γ. The imaginary eigenvalues of a Hamiltonian matrix are the frequencies where the gain
 * crosses a level just above γ, so they confirm or improve it (Bruinsma and Steinbuch, Systems
 * Control Lett. 14, 1990).
 *
 * <p>Eigenvalues only suggest where to evaluate the gain, so none has to be judged exactly
 * imaginary.
 */
final class PeakSearch {
  /** The level lies this far above the best gain, relative to it. */
  static final double ACCURACY = 1e-8;

  /** An eigenvalue is tried if its real part is at most this, relative to its modulus. */
  private static final double NEAR_AXIS = 0.1;

  /** A local search ends when the neighbours are this close to the peak, relative to it. */
  private static final double FLAT = 1e-14;

  /**
   * A difference below this, relative to the gain of either system, is round-off and has no level
   * sets.
   */
  private static final double CANCELLED = 1e-13;

  private static final int PEAKS = 4;
  private static final int SIDE = 4;
  private static final int MOST_ZOOMS = 30;
  private static final int MOST_LEVELS = 50;

  private final StableSystem first;
  private final @Nullable StableSystem second;

  private double gain;
  private double frequency = Double.POSITIVE_INFINITY;

  private record Bracket(double low, double centre, double high) {}

  PeakSearch(StableSystem first, @Nullable StableSystem second) {
    this.first = first;
    this.second = second;
    gain =
        Svd.of(second == null ? first.real().d() : first.real().d().minus(second.real().d()))
            .norm();
  }

  private Realization real() {
    Realization a = first.real();
    Realization b = second == null ? null : second.real();
    return b == null
        ? a
        : new Realization(
            Matrix.blockDiagonal(a.a(), b.a()),
            Matrix.above(a.b(), b.b()),
            Matrix.beside(a.c(), b.c().times(-1)),
            a.d().minus(b.d()),
            z -> z);
  }

  Norm run() {
    List<Complex> poles = new ArrayList<>(first.form().poles());
    if (second != null) {
      poles.addAll(second.form().poles());
    }
    if (poles.isEmpty()) {
      return Norm.peak(gain, 0);
    }
    PeakEnclosure enclosure = new PeakEnclosure(poles, this::evaluate, gain);
    if (enclosure.run(ACCURACY)) {
      evaluate(enclosure.vertex(frequency).stream().toArray());
      return Norm.peak(gain, frequency);
    }
    climb(around(poles));
    Realization real = real();
    if (gain == 0 || real.b().norm() == 0 || real.c().norm() == 0 || isCancelled()) {
      return Norm.peak(gain, frequency);
    }
    for (int round = 0; round < MOST_LEVELS; round++) {
      double level = gain * (1 + ACCURACY);
      climb(crossings(real, level));
      if (gain <= level) {
        return Norm.peak(gain, frequency);
      }
    }
    throw new ComputationException(
        "the H-infinity norm did not settle in "
            + MOST_LEVELS
            + " levels; it is at least "
            + Words.number(gain));
  }

  private boolean isCancelled() {
    return second != null
        && Double.isFinite(frequency)
        && gain < CANCELLED * first.at(new double[] {frequency}).gains()[0];
  }

  private static double[] around(List<Complex> poles) {
    DoubleStream.Builder points = DoubleStream.builder().add(0);
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    for (Complex pole : poles) {
      low = Math.min(low, pole.norm());
      high = Math.max(high, pole.norm());
      if (pole.getImaginary() >= 0) {
        points.add(pole.getImaginary() > -pole.getReal() ? pole.getImaginary() : pole.norm());
      }
    }
    return DoubleStream.concat(
            points.build(), Arrays.stream(Vectors.logarithmic(low / 30, high * 30, 64)))
        .sorted()
        .distinct()
        .toArray();
  }

  /** Frequencies at and between the crossings of a level. */
  private static double[] crossings(Realization real, double level) {
    double balance = Math.sqrt(real.c().norm() / real.b().norm());
    Matrix b = real.b().times(balance / Math.sqrt(level));
    Matrix c = real.c().times(1 / balance / Math.sqrt(level));
    Matrix d = real.d().times(1 / level);
    Matrix r = Matrix.identity(d.columns()).minus(d.transposeTimes(d));
    Matrix feedback = r.solve(d.transposeTimes(c));
    Matrix f = real.a().plus(b.times(feedback));
    Matrix hamiltonian =
        Matrix.blocks(
            f,
            b.times(r.solve(b.transpose())),
            c.transposeTimes(c.plus(d.times(feedback))).times(-1),
            f.transpose().times(-1));
    double[] at =
        DoubleStream.concat(
                DoubleStream.of(0),
                Schur.eigenvalues(hamiltonian).stream()
                    .filter(
                        value ->
                            value.getImaginary() > 0
                                && Math.abs(value.getReal()) <= NEAR_AXIS * value.norm())
                    .mapToDouble(Complex::getImaginary))
            .sorted()
            .distinct()
            .toArray();
    return Vectors.of(
        2 * at.length,
        k ->
            k % 2 == 0
                ? at[k / 2]
                : k / 2 + 1 < at.length ? (at[k / 2] + at[k / 2 + 1]) / 2 : 2 * at[k / 2]);
  }

  /** Evaluates ascending frequencies, then closes in on the highest local maxima among them. */
  private void climb(double[] points) {
    double[] gains = evaluate(points);
    int last = points.length - 1;
    List<Bracket> brackets =
        IntStream.rangeClosed(0, last)
            .filter(
                k ->
                    gains[k] >= gains[Math.max(0, k - 1)]
                        && gains[k] >= gains[Math.min(last, k + 1)])
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -gains[k]))
            .limit(PEAKS)
            .map(
                k ->
                    new Bracket(
                        points[Math.max(0, k - 1)],
                        points[k],
                        k == last ? 2 * points[k] : points[k + 1]))
            .toList();
    // After MOST_ZOOMS a bracket is narrower than the spacing of doubles.
    for (int zoom = 0; zoom < MOST_ZOOMS && !brackets.isEmpty(); zoom++) {
      brackets = narrow(brackets);
    }
  }

  private List<Bracket> narrow(List<Bracket> brackets) {
    int width = 2 * SIDE + 1;
    double[] points =
        Vectors.of(
            width * brackets.size(),
            k -> {
              Bracket bracket = brackets.get(k / width);
              double offset = (k % width - SIDE) / (double) SIDE;
              return bracket.centre
                  + offset
                      * (offset < 0 ? bracket.centre - bracket.low : bracket.high - bracket.centre);
            });
    double[] gains = evaluate(points);
    List<Bracket> narrower = new ArrayList<>();
    for (int start = 0; start < points.length; start += width) {
      int best = start + SIDE;
      for (int k = start; k < start + width; k++) {
        best = gains[k] > gains[best] ? k : best;
      }
      int low = Math.max(start, best - 1);
      int high = Math.min(start + width - 1, best + 1);
      if (Math.min(gains[low], gains[high]) < gains[best] * (1 - FLAT)) {
        narrower.add(new Bracket(points[low], points[best], points[high]));
      }
    }
    return narrower;
  }

  private double[] evaluate(double[] points) {
    double[] gains =
        (second == null ? first.at(points) : first.at(points).minus(second.at(points))).gains();
    for (int k = 0; k < points.length; k++) {
      // A gain within round-off of that at 0 or ∞ leaves the supremum there.
      boolean atEnd = frequency == 0 || Double.isInfinite(frequency);
      if (gains[k] > gain * (atEnd ? 1 + FLAT : 1)) {
        gain = gains[k];
        frequency = points[k];
      }
    }
    return gains;
  }
}
