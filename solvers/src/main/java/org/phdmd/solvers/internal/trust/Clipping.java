package org.phdmd.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Finds a sensor that is at the end of its range: the model goes on where the measured signal stays
 * flat.
 */
public final class Clipping {
  /** The simulated values are gathered in this many intervals. */
  private static final int BINS = 200;

  private static final int FEWEST_SAMPLES = 5;

  /** Magnitudes of a sweep within this share of the largest count as equal to it. */
  private static final double FLAT = 0.05;

  /** Sums over some samples of the measured value y and the simulated one x. */
  private record Sums(double count, double x, double y, double xx, double xy, double yy) {
    static final Sums NONE = new Sums(0, 0, 0, 0, 0, 0);

    Sums plus(double sign, Sums more) {
      return new Sums(
          count + sign * more.count,
          x + sign * more.x,
          y + sign * more.y,
          xx + sign * more.xx,
          xy + sign * more.xy,
          yy + sign * more.yy);
    }

    /** What a constant leaves of y. */
    double flat() {
      return Math.max(0, yy - y * y / count);
    }

    /** What the simulation leaves of y. */
    double missed() {
      return xx - 2 * xy + yy;
    }

    double slope() {
      return (xy - x * y / count) / (xx - x * x / count);
    }

    /** What a straight line in x leaves of y. */
    double straight() {
      return Math.max(0, flat() - slope() * (xy - x * y / count));
    }
  }

  /**
   * The level at which a signal stays flat, the samples there, and the sum of squares that this
   * explains.
   */
  private record Plateau(double level, double count, double gain) {}

  private Clipping() {}

  /** Tests one signal against its simulation, at both ends of its range. */
  public static Optional<Evidence.Fault> of(String name, double[] all, double[] allSimulated) {
    // A signal that stays at its first value for a while has a dead time, and is not clipped.
    double range = Vectors.maxAbs(Vectors.map(all, value -> value - all[0]));
    int first =
        (int)
            Arrays.stream(all)
                .takeWhile(value -> Math.abs(value - all[0]) < Thresholds.LARGE_ERROR * range)
                .count();
    double[] measured = Arrays.copyOfRange(all, first, all.length);
    double[] simulated = Arrays.copyOfRange(allSimulated, first, all.length);
    double mean = Arrays.stream(measured).average().orElse(0);
    double norm = Vectors.norm(Vectors.map(measured, value -> value - mean));
    if (!(norm > 0) || !Double.isFinite(Vectors.maxAbs(simulated))) {
      return Optional.empty();
    }
    List<String> levels = new ArrayList<>();
    double count = 0;
    double gain = 0;
    for (double unit : new double[] {-norm, norm}) {
      DoubleUnaryOperator scaled = value -> (value - mean) / unit;
      for (Plateau found :
          atTop(Vectors.map(measured, scaled), Vectors.map(simulated, scaled)).stream().toList()) {
        levels.add(Words.number(mean + unit * found.level, 3));
        count += found.count;
        gain += found.gain;
      }
    }
    String text =
        String.format(
            "the column %s is clipped at %s: it stays there in about %s of the samples, while the"
                + " model goes beyond. That biases the model; measure again with a wider range or a"
                + " weaker input",
            Words.quote(name),
            String.join(" and at ", levels),
            Words.percent(count / measured.length));
    double error = Math.sqrt(gain);
    return Optional.of(
            new Evidence.Fault(error, Diagnostic.of("clipped", text).withFigure("error", error)))
        .filter(any -> error > Thresholds.NOTICEABLE);
  }

  /**
   * Whether twice as many values are within reach of a level as in a range of that width below it,
   * and anywhere above.
   */
  private static boolean pilesUp(double[] sorted, double level, double reach) {
    DoubleUnaryOperator below =
        widths -> Math.abs(Arrays.binarySearch(sorted, level + widths * reach) + 1);
    double near = below.applyAsDouble(1) - below.applyAsDouble(-1);
    return near > 2 * (sorted.length - below.applyAsDouble(-3) - near);
  }

  private static Optional<Plateau> atTop(double[] measured, double[] simulated) {
    DoubleSummaryStatistics range = Arrays.stream(simulated).summaryStatistics();
    Sums[] bins = new Sums[BINS + 1];
    Arrays.fill(bins, Sums.NONE);
    for (int k = 0; k < measured.length; k++) {
      double x = simulated[k];
      double y = measured[k];
      int bin = (int) (BINS * (x - range.getMin()) / (range.getMax() - range.getMin()));
      bins[bin] = bins[bin].plus(1, new Sums(1, x, y, x * x, x * y, y * y));
    }
    Sums all = Arrays.stream(bins).reduce(Sums.NONE, (one, other) -> one.plus(1, other));
    double[] sorted = measured.clone();
    Arrays.sort(sorted);
    Optional<Plateau> best = Optional.empty();
    Sums top = Sums.NONE;
    for (int bin = BINS; bin > 0 && top.count < all.count / 2; bin--) {
      top = top.plus(1, bins[bin]);
      Sums rest = all.plus(-1, top);
      double variance = rest.straight() / rest.count;
      double level = top.y / top.count;
      double gain = top.missed() - top.flat();
      double spread = Math.sqrt(top.flat() / top.count);
      // The top is flat and quiet, the samples pile up there, and the model misses it by far more
      // than the rest.
      boolean clipped =
          top.count >= FEWEST_SAMPLES
              && Math.abs(top.slope()) < Thresholds.CLIPPED_SLOPE * rest.slope()
              && spread < Thresholds.LARGE_ERROR / Math.sqrt(all.count)
              && gain
                  > Math.max(
                          Thresholds.CLIPPED_EXCESS * top.count, Significance.STRICT.threshold(2))
                      * variance
              && pilesUp(
                  sorted, level, 2 * spread + Thresholds.NEGLIGIBLE_MISFIT * Math.abs(level));
      if (clipped && gain > best.map(Plateau::gain).orElse(0.0)) {
        // Some of these samples lie below the plateau, so the median tells its level better.
        best =
            Optional.of(
                new Plateau(sorted[sorted.length - 1 - (int) top.count / 2], top.count, gain));
      }
    }
    return best;
  }

  /**
   * Tests the magnitudes of a frequency response, which no model fits to within that error. They
   * are clipped if they rise steeply to their largest value, and stay there.
   */
  public static Optional<Evidence.Fault> ofSweep(double[] sizes, double error) {
    double top = Vectors.maxAbs(sizes);
    IntPredicate atTop = k -> k >= 0 && k < sizes.length && sizes[k] > (1 - FLAT) * top;
    int count = 0;
    for (int from = 0; from < sizes.length; from++) {
      int to = IntStream.iterate(from, k -> k + 1).filter(atTop.negate()).findFirst().orElseThrow();
      // A true resonance is still at five sixths of its peak if this range is made twice as wide.
      int beyond = Math.max(1, (to - from) / 2);
      boolean steep =
          from >= beyond
              && to + beyond <= sizes.length
              && Math.max(sizes[from - beyond], sizes[to + beyond - 1])
                  < Thresholds.CLIPPED_FLANK * top;
      count += to - from >= FEWEST_SAMPLES - 2 && steep ? to - from : 0;
      from = to;
    }
    String text =
        "the response is clipped: at "
            + count
            + " frequencies its peaks are cut off at one magnitude, as when an instrument is"
            + " overloaded. Measure again with a wider range or a weaker drive";
    return count == 0 || error <= Thresholds.NOTICEABLE
        ? Optional.empty()
        : Optional.of(
            new Evidence.Fault(
                Math.max(error, Thresholds.LARGE_ERROR), Diagnostic.of("clipped", text)));
  }
}
