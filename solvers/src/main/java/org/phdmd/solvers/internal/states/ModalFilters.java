package org.phdmd.solvers.internal.states;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Steps;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.data.IntervalMeans;

/**
 * Each regressor through the filter 1/(s − λ) of each pole, along one trajectory. Every derivative
 * of the simulation by an entry of G is a combination of these signals.
 *
 * <p>Within a step, a regressor is taken for the parabola with its true start, mean and end. That
 * is exact for the midpoint rule and a held or straight input, and for the states it is off by the
 * fourth power of |λ|·h.
 */
final class ModalFilters {
  /** Below this modulus, φ functions come from their series, since the quotients would cancel. */
  private static final double SERIES_RADIUS = 0.5;

  private static final int SERIES_TERMS = 16;

  private final Estimate at;
  private final List<Complex> poles;
  private final Steps steps;
  private final int n;
  private final int width;

  /**
   * χ(Ah)·h·G, which takes the regressors' changes to the distance of the states' mean from their
   * midpoint.
   */
  private final Matrix bend;

  /**
   * Row i + n·b is regressor b through pole i, or the imaginary part for the lower pole of a pair.
   * After the regressors comes the free motion from 1.
   */
  private final double[] state;

  private final double[][] weights;
  private double weightedStep = Double.NaN;
  private @Nullable Matrix lastRegressors;
  private double lastTime;

  ModalFilters(Estimate at, List<Complex> poles, Steps steps) {
    this.at = at;
    this.poles = poles;
    this.steps = steps;
    n = at.order();
    width = at.dynamics().columns();
    bend =
        at.origin().sampling() == Sampling.MIDPOINT
            ? Matrix.zeros(n, width)
            : IntervalMeans.chi(at.a().times(steps.mean()))
                .times(at.dynamics())
                .times(steps.mean());
    state =
        Vectors.of(
            n * (width + 1), k -> k >= n * width && poles.get(k % n).getImaginary() >= 0 ? 1 : 0);
    weights = new double[n][];
  }

  /**
   * The filtered signals at the next samples, n·(width+1) rows, and below them the inputs' rates of
   * change.
   */
  Matrix next(double[] times, Matrix regressors) {
    int count = times.length;
    int m = at.inputs();
    boolean fresh = lastRegressors == null;
    Matrix before =
        Matrix.beside(
            lastRegressors == null ? regressors.columnRange(0, 1) : lastRegressors,
            regressors.columnRange(0, count - 1));
    Matrix changes = regressors.minus(before);
    double previous = fresh ? times[0] - steps.mean() : lastTime;
    double[] lengths =
        Vectors.of(
            count, k -> isEven() ? steps.mean() : times[k] - (k > 0 ? times[k - 1] : previous));
    Matrix means = means(before, changes, lengths);
    Matrix ends =
        at.origin().sampling() == Sampling.HELD
            ? regressors.minus(
                changes.scaleRows(Vectors.of(width, b -> b >= n && oldShare(b) == 1 ? 1 : 0)))
            : regressors;
    lastRegressors = regressors.columnRange(count - 1, count);
    lastTime = times[count - 1];
    int height = state.length + m;
    return Matrix.build(
        height,
        count,
        signals -> {
          for (int k = 0; k < count; k++) {
            if (k > 0 || !fresh) {
              advance(lengths[k], before.column(k), means.column(k), ends.column(k));
            }
            System.arraycopy(state, 0, signals, k * height, state.length);
            for (int j = 0; j < m && at.origin().sampling() != Sampling.HELD; j++) {
              int after =
                  at.origin().sampling() == Sampling.CONTINUOUS ? Math.min(count - 1, k + 1) : k;
              signals[k * height + state.length + j] =
                  (changes.get(n + j, k) + changes.get(n + j, after))
                      / (lengths[k] + lengths[after]);
            }
          }
        });
  }

  private boolean isEven() {
    return at.origin().sampling() == Sampling.MIDPOINT ? steps.isConstant() : steps.isEven();
  }

  /** For how much of a step a held signal keeps its old value. */
  private double oldShare(int row) {
    return row < n + at.inputs() ? DelayedInputs.switchingShare(at.delay(), steps.mean()) : 1;
  }

  private Matrix means(Matrix before, Matrix changes, double[] lengths) {
    Sampling sampling = at.origin().sampling();
    Matrix middle =
        before.plus(
            changes.scaleRows(
                Vectors.of(
                    width, b -> b >= n && sampling == Sampling.HELD ? 1 - oldShare(b) : 0.5)));
    if (sampling == Sampling.MIDPOINT) {
      return middle;
    }
    Matrix ramps =
        changes.scaleRows(
            Vectors.of(
                width,
                b ->
                    b >= n && sampling == Sampling.HELD ? 6 * oldShare(b) * (1 - oldShare(b)) : 1));
    int last = changes.columns() - 1;
    boolean curved = sampling == Sampling.CONTINUOUS && isEven();
    Matrix.Entries bow = (b, k) -> (changes.get(n + b, k + 1) - changes.get(n + b, k - 1)) / 24;
    Matrix ofDrive =
        Matrix.of(width - n, last + 1, (b, k) -> curved && k > 1 && k < last ? bow.at(b, k) : 0);
    double[] shares = Vectors.map(lengths, length -> length / steps.mean());
    return middle.minus(Matrix.above(bend.times(ramps).scaleColumns(shares), ofDrive));
  }

  private void advance(double step, double[] start, double[] mean, double[] end) {
    if (step != weightedStep) {
      weightedStep = step;
      for (int i = 0; i < n; i++) {
        Complex pole = poles.get(i);
        weights[i] = pole.getImaginary() < 0 ? new double[0] : weights(pole.multiply(step), step);
      }
    }
    for (int i = 0; i < n; i++) {
      if (weights[i].length > 0) {
        advance(i, weights[i], i + 1 < n && weights[i + 1].length == 0 ? 1 : 0, start, mean, end);
      }
    }
  }

  /** Advances one pole's filters. Their imaginary parts are {@code lower} rows on; 0 if real. */
  private void advance(
      int pole, double[] w, int lower, double[] start, double[] mean, double[] end) {
    double[] signals = state;
    for (int b = 0, k = pole; b < width; b++, k += n) {
      double re = signals[k];
      double im = signals[k + lower];
      signals[k + lower] = w[0] * im + w[1] * re + w[3] * start[b] + w[5] * mean[b] + w[7] * end[b];
      signals[k] = w[0] * re - w[1] * im + w[2] * start[b] + w[4] * mean[b] + w[6] * end[b];
    }
    int free = pole + n * width;
    double re = signals[free];
    double im = signals[free + lower];
    // A decayed motion would go on in subnormal numbers, which are very slow.
    double alive = Math.abs(re) + Math.abs(im) < Vectors.EPSILON * Vectors.EPSILON ? 0 : 1;
    signals[free + lower] = alive * (w[0] * im + w[1] * re);
    signals[free] = alive * (w[0] * re - w[1] * im);
  }

  /**
   * The real and imaginary parts of the growth over a step, and of the weights of a signal's start,
   * mean and end.
   */
  private double[] weights(Complex z, double step) {
    List<Complex> all;
    if (at.origin().sampling() == Sampling.MIDPOINT) {
      Complex inverse = Complex.ONE.subtract(z.multiply(0.5)).reciprocal();
      all =
          List.of(
              inverse.multiply(2).subtract(1), Complex.ZERO, inverse.multiply(step), Complex.ZERO);
    } else {
      Complex[] phi = phi(z);
      Complex bow = phi[3].multiply(6);
      all =
          List.of(
              phi[0],
              phi[1].subtract(phi[2].multiply(4)).add(bow).multiply(step),
              phi[2].multiply(6).subtract(bow.multiply(2)).multiply(step),
              bow.subtract(phi[2].multiply(2)).multiply(step));
    }
    return Vectors.of(
        8, k -> k % 2 == 0 ? all.get(k / 2).getReal() : all.get(k / 2).getImaginary());
  }

  /** φ₀ = exp to φ₃, where φⱼ(z) = 1/j! + z·φⱼ₊₁(z). */
  private static Complex[] phi(Complex z) {
    double[] first = {1, 1, 0.5};
    Complex[] phi = new Complex[4];
    if (z.norm() < SERIES_RADIUS) {
      Complex sum = Complex.ONE;
      for (int k = SERIES_TERMS; k > 3; k--) {
        sum = sum.multiply(z).divide(k).add(1);
      }
      phi[3] = sum.divide(6);
      for (int j = 2; j >= 0; j--) {
        phi[j] = phi[j + 1].multiply(z).add(first[j]);
      }
    } else {
      phi[0] = z.exp();
      for (int j = 0; j < 3; j++) {
        phi[j + 1] = phi[j].subtract(first[j]).divide(z);
      }
    }
    return phi;
  }
}
