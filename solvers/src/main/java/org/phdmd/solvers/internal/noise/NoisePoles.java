package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.statistics.Fourier;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Finds the real pole or the pair that would take most from prediction errors that are not yet
 * white. For each pole of the inverse filter on a grid, the errors are regressed on their own
 * filtered past, so that the new predictor is stable by construction.
 */
final class NoisePoles {
  /** The real poles that are tried, beside slower ones down to the length of the records. */
  private static final double[] FAST_POLES = {-0.95, -0.8, -0.4, 0, 0.4};

  /** The slower real poles lie this factor apart in their distance from 1. */
  private static final double SPACING = 2.5;

  /** Pairs are tried at the highest peak of the spectrum, when it is smoothed over these widths. */
  private static final double[] WIDTHS = {0, 0.01, 0.1};

  /** The distances from the unit circle at which a pair is tried, relative to that width. */
  private static final double[] RADII = {1, 4};

  /** The notch of a tone is at least so many radians wide, over the number of samples. */
  private static final double NARROWEST = 12;

  private final Prediction<?> at;
  private final int[] ages;

  /** The errors, made independent with variance 1. */
  private final Matrix errors;

  /** A filter with one more real pole or pair, and the χ² that it promises. */
  record Addition(NoiseFilter noise, double gain, int states) {}

  NoisePoles(Prediction<?> at, Traces traces) {
    this.at = at;
    ages = traces.ages;
    errors = at.weights.times(traces.errors);
  }

  /**
   * The best real pole and the best pair, with the more promising one first. A pair can also stand
   * for one real pole and its error on the grid, so it has to promise clearly more.
   */
  List<Addition> best() {
    DoubleStream slow =
        DoubleStream.iterate(0.3, gap -> gap * ages.length > 4, gap -> gap / SPACING);
    Stream<Complex> real =
        DoubleStream.concat(Arrays.stream(FAST_POLES), slow.map(gap -> 1 - gap))
            .mapToObj(Complex::new);
    return Stream.of(real, pairs().stream())
        .flatMap(poles -> poles.map(this::at).max(Comparator.comparing(Addition::gain)).stream())
        .sorted(Comparator.comparingDouble(own -> -surplus(own) / Math.sqrt(own.states)))
        .toList();
  }

  /** By how much the promise exceeds what chance would give. */
  double surplus(Addition addition) {
    // A pair can be put on the highest of thousands of peaks, so it needs the strict test.
    Significance level = addition.states == 1 ? Significance.ORDINARY : Significance.STRICT;
    return addition.gain - level.threshold(addition.states * 2 * errors.rows());
  }

  private List<Complex> pairs() {
    double[] power = Fourier.powers(errors.row(0));
    for (int i = 1; i < errors.rows(); i++) {
      Vectors.addMultiple(power, 1, Fourier.powers(errors.row(i)));
    }
    int bins = power.length;
    Arrays.parallelPrefix(power, Double::sum);
    List<Complex> poles = new ArrayList<>();
    for (double width : WIDTHS) {
      int half = (int) (width * bins / (2 * Math.PI));
      int peak = 0;
      double highest = 0;
      for (int k = half + 2; k + half < bins / 2; k++) {
        if (power[k + half] - power[k - half - 1] > highest) {
          highest = power[k + half] - power[k - half - 1];
          peak = k;
        }
      }
      for (int k = 0; k < RADII.length && peak > 0; k++) {
        double gap = Math.min(0.5, RADII[k] * Math.max(width, NARROWEST / ages.length));
        poles.add(new Complex(0, 2 * Math.PI * peak / bins).exp().multiply(1 - gap));
      }
    }
    return poles;
  }

  private Addition at(Complex pole) {
    int q = errors.rows();
    int states = pole.getImaginary() == 0 ? 1 : 2;
    // The combination of the errors whose past tells most about them.
    Matrix direction = Matrix.identity(1);
    if (q > 1) {
      Matrix cross = errors.timesTranspose(filtered(errors, ages, pole));
      direction = Svd.of(cross.reshaped(states * q)).right().columnRange(0, 1);
    }
    Matrix past = filtered(direction.transposeTimes(errors), ages, pole);
    Matrix cross = past.timesTranspose(errors);
    Matrix seen = DampedFactor.least(past.timesTranspose(past)).solve(cross);
    double[] shares =
        SymmetricEigen.of(cross.transposeTimes(seen).times(1.0 / ages.length)).values();
    double gain =
        -ages.length * Arrays.stream(shares).map(s -> Math.log(Math.max(1e-6, 1 - s))).sum();
    Matrix inverse =
        Matrix.of(
            states, states, (i, j) -> i == j ? pole.getReal() : (i - j) * pole.getImaginary());
    Matrix entry = Matrix.above(direction.transposeTimes(at.weights), Matrix.zeros(states - 1, q));
    Matrix observation = at.weights.solve(seen.transpose());
    return new Addition(
        at.noise.after(inverse.plus(entry.times(observation)), entry, observation), gain, states);
  }

  /** Each row through 1/(z − pole), with a row for the real and then for any imaginary part. */
  static Matrix filtered(Matrix rows, int[] ages, Complex pole) {
    int states = pole.getImaginary() == 0 ? 1 : 2;
    int height = states * rows.rows();
    double re = pole.getReal();
    double im = pole.getImaginary();
    return Matrix.build(
        height,
        ages.length,
        all -> {
          for (int i = 0; i < rows.rows(); i++) {
            double[] values = rows.row(i);
            double x = 0;
            double y = 0;
            for (int k = 1; k < values.length; k++) {
              double next = ages[k] == 0 ? 0 : re * x - im * y + values[k - 1];
              y = ages[k] == 0 ? 0 : re * y + im * x;
              x = next;
              all[k * height + states * i + states - 1] = y;
              all[k * height + states * i] = x;
            }
          }
        });
  }
}
