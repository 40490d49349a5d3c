package org.phdmd.solvers.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.NoiseModel;

/** What a noise model says of residuals: their spectrum, and their prediction one step ahead. */
final class ResidualFilter {
  /**
   * A combination of signals is taken as free of noise, as when an output repeats a state, if its
   * variance is below this once each signal has the variance 1.
   */
  private static final double NOISELESS = 1e-12;

  /**
   * A direction of the initial state stays 0 if its relative effect on the errors is below this.
   */
  private static final double UNOBSERVABLE = 1e-8;

  /**
   * The spectrum is taken this far above a pole's frequency, relative to it, since it is infinite
   * at a pole on the unit circle.
   */
  private static final double BESIDE_POLE = 1e-7;

  private final NoiseModel noise;

  /** F with F Fᵀ the covariance of the prediction errors. */
  private final Matrix factor;

  /** W such that W e has the covariance I. */
  private final Matrix weights;

  ResidualFilter(NoiseModel noise) {
    this.noise = noise;
    Matrix covariance = noise.covariance();
    double[] sizes = Vectors.of(noise.signals(), i -> Math.sqrt(Math.abs(covariance.get(i, i))));
    double[] units = Vectors.reciprocals(sizes);
    SymmetricEigen eigen = SymmetricEigen.of(covariance.scaleRows(units).scaleColumns(units));
    double[] roots = Vectors.map(eigen.values(), value -> value > NOISELESS ? Math.sqrt(value) : 0);
    factor = eigen.vectors().scaleColumns(roots).scaleRows(sizes);
    weights =
        eigen
            .vectors()
            .scaleColumns(Vectors.map(roots, root -> root > 0 ? 1 / root : 0))
            .scaleRows(units)
            .transpose();
  }

  /**
   * The one-sided power density of each signal in S v, at the ascending frequencies in Hz, and at
   * those of the poles between them, so that no narrow peak is missed.
   */
  List<Curve> densities(Matrix selection, double[] hertz) {
    double step = noise.step();
    Matrix direct = selection.times(factor);
    int r = noise.a().rows();
    if (r == 0) {
      return Arrays.stream(direct.rowNorms())
          .mapToObj(size -> new Curve(hertz, Vectors.map(hertz, any -> 2 * step * size * size)))
          .toList();
    }
    Analysis filter =
        Analysis.of(
            LtiSystem.discrete(
                Matrix.identity(r),
                noise.a(),
                noise.k().times(factor),
                selection.times(noise.c()),
                direct,
                step));
    DoubleStream peaks =
        filter.poles().stream()
            .mapToDouble(pole -> (1 + BESIDE_POLE) * pole.getArgument() / (2 * Math.PI * step))
            .filter(peak -> peak > hertz[0] && peak < hertz[hertz.length - 1]);
    double[] grid = DoubleStream.concat(Arrays.stream(hertz), peaks).sorted().distinct().toArray();
    // The analysis maps frequencies to the unit circle by the bilinear transform, so prewarp them.
    FrequencyResponse response =
        filter.response(Vectors.map(grid, f -> 2 / step * Math.tan(Math.PI * f * step)));
    return IntStream.range(0, selection.rows())
        .mapToObj(
            i -> {
              double[] density = new double[grid.length];
              for (int j = 0; j < direct.columns(); j++) {
                Vectors.addMultiple(
                    density, 2 * step, Vectors.map(response.magnitudes(i, j), gain -> gain * gain));
              }
              return new Curve(grid, density);
            })
        .toList();
  }

  /**
   * The predictions C s of the residuals v, q×N, each from those before it. The predictor may
   * forget its start only as slowly as the record is long, so its initial state is fitted by least
   * squares. Empty if the predictor is unstable, and overflows.
   */
  Optional<Matrix> predictions(Matrix residuals) {
    try {
      return Optional.of(fromFittedStart(residuals)).filter(all -> Double.isFinite(all.dot(all)));
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
  }

  private Matrix fromFittedStart(Matrix residuals) {
    int r = noise.a().rows();
    if (r == 0) {
      return Matrix.zeros(residuals.rows(), residuals.columns());
    }
    Matrix transition = noise.a().minus(noise.k().times(noise.c()));
    Matrix drive = noise.k().times(residuals);
    Matrix fromRest = noise.c().times(states(transition, drive, new double[r]));
    Matrix seen = weights.times(noise.c());
    Matrix root = gramianRoot(transition, seen, residuals.columns());
    // With T the transition, the start s adds C Tᵏ s to prediction k. Its normal equations have
    // the right side Σ (Tᵏ)ᵀ Cᵀ Wᵀ W e(k), which is summed from the end by Horner's rule.
    Matrix terms = seen.transposeTimes(weights).times(residuals.minus(fromRest));
    double[] sum = new double[r];
    double[] transposed = transition.transpose().toArray();
    for (int k = terms.columns() - 1; k >= 0; k--) {
      sum = advanced(transposed, sum, terms.column(k));
    }
    double[] units = Vectors.reciprocals(root.rowNorms());
    Svd svd = Svd.of(root.scaleRows(units)).cut(UNOBSERVABLE);
    Matrix inverse = svd.left().scaleColumns(Vectors.reciprocals(svd.values())).scaleRows(units);
    double[] start = inverse.times(inverse.transpose().times(sum));
    return noise.c().times(states(transition, drive, start));
  }

  /** The states of s(k+1) = T s(k) + drive(k), from s(0) on. */
  private static Matrix states(Matrix transition, Matrix drive, double[] start) {
    double[] entries = transition.toArray();
    return Matrix.build(
        start.length,
        drive.columns(),
        all -> {
          double[] state = start;
          for (int k = 0; k < drive.columns(); k++) {
            System.arraycopy(state, 0, all, k * start.length, start.length);
            state = advanced(entries, state, drive.column(k));
          }
        });
  }

  /** Adds a square matrix, given by columns, times the state to {@code next}, and returns that. */
  private static double[] advanced(double[] matrix, double[] state, double[] next) {
    for (int j = 0; j < state.length; j++) {
      for (int i = 0; i < state.length; i++) {
        next[i] += matrix[j * state.length + i] * state[j];
      }
    }
    return next;
  }

  /** L with L Lᵀ = Σ (C Tᵏ)ᵀ C Tᵏ over k below the count, by doubling the number of terms. */
  private static Matrix gramianRoot(Matrix transition, Matrix seen, int count) {
    int r = transition.rows();
    Matrix root = Matrix.zeros(r, r);
    Matrix power = Matrix.identity(r);
    for (int bit = Integer.highestOneBit(count); bit > 0; bit /= 2) {
      BlockQr terms = new BlockQr(r);
      terms.add(Matrix.beside(root, power.transposeTimes(root)));
      power = power.times(power);
      if ((count & bit) != 0) {
        terms.addTransposed(seen.times(power));
        power = power.times(transition);
      }
      root = terms.factor();
    }
    return root;
  }
}
