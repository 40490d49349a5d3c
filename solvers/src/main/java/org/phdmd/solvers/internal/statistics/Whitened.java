package org.phdmd.solvers.internal.statistics;

import java.util.Arrays;
import java.util.Optional;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.numeric.Vectors;

/**
 * The part of an input that its own past does not predict, to correlate errors with.
 *
 * <p>The error of a causal model correlates only with earlier values of that part, and noise that
 * is fed back only with later ones. The input itself would smear each into the other. The errors
 * are not filtered, since that would give white errors a memory.
 */
public final class Whitened {
  /** The autoregression has this order, or a tenth of the samples if that is less. */
  private static final int ORDER = 30;

  /**
   * White noise of this share of the input's variance is assumed in the autoregression, so that the
   * round-off of a smooth input is not amplified.
   */
  private static final double NOISE_FLOOR = 1e-8;

  /** The input counts as constant if whitening leaves less than this share of its norm. */
  private static final double CONSTANT = 1e-10;

  /** The samples at the start that have no whitened value. */
  private final int skipped;

  /** With mean 0 and norm 1. */
  private final double[] values;

  private final Autocorrelation remaining;

  private Whitened(int skipped, double[] values) {
    this.skipped = skipped;
    this.values = values;
    remaining = Autocorrelation.of(values);
  }

  /** Empty if the input is constant. */
  public static Optional<Whitened> of(double[] input) {
    double[] centred = Vectors.centred(input);
    int order = Math.min(ORDER, input.length / 10);
    double[] filter = errorFilter(Autocorrelation.of(centred), order);
    double[] errors = new double[input.length - order];
    for (int lag = 0; lag <= order; lag++) {
      Vectors.addMultiple(
          errors, filter[lag], Arrays.copyOfRange(centred, order - lag, input.length - lag));
    }
    double[] left = Vectors.centred(errors);
    return Vectors.norm(left) > CONSTANT * Vectors.norm(input)
        ? Optional.of(new Whitened(order, normalized(left)))
        : Optional.empty();
  }

  /** The coefficients 1, a₁, a₂, … of the prediction error, by Levinson's recursion. */
  private static double[] errorFilter(Autocorrelation correlation, int order) {
    double[] filter = new double[order + 1];
    filter[0] = 1;
    double variance = 1 + NOISE_FLOOR;
    for (int size = 1; size <= order; size++) {
      double sum = 0;
      for (int lag = 0; lag < size; lag++) {
        sum += filter[lag] * correlation.at(size - lag);
      }
      double reflection = -sum / variance;
      double[] before = filter.clone();
      for (int lag = 1; lag <= size; lag++) {
        filter[lag] += reflection * before[size - lag];
      }
      variance *= 1 - reflection * reflection;
    }
    return filter;
  }

  /**
   * The correlation of errors(k) with the whitened input at k − lag, against the lag from −lags to
   * lags. There is an error for each sample of the input.
   */
  public Curve correlation(double[] errors, int lags) {
    double[] own = normalized(Vectors.centred(Arrays.copyOfRange(errors, skipped, errors.length)));
    double[] sums = new double[2 * lags + 1];
    for (int lag = -lags; lag <= lags; lag++) {
      sums[lag + lags] = lag < 0 ? lagProduct(own, values, -lag) : lagProduct(values, own, lag);
    }
    return new Curve(Vectors.of(sums.length, k -> k - lags), sums);
  }

  private static double lagProduct(double[] earlier, double[] later, int lag) {
    double sum = 0;
    for (int k = lag; k < later.length; k++) {
      sum += earlier[k - lag] * later[k];
    }
    return sum;
  }

  /**
   * The standard deviation of that correlation for errors that are independent of the input, by
   * Bartlett's formula. It allows for any colour that whitening has left, as of a sum of sines.
   */
  public double standardError(Autocorrelation errors) {
    double sum = 1;
    for (int lag = 1; lag <= Autocorrelation.LAGS; lag++) {
      // The triangular taper keeps the sum positive.
      sum += 2 * (1 - lag / (Autocorrelation.LAGS + 1.0)) * remaining.at(lag) * errors.at(lag);
    }
    return Math.sqrt(Math.max(0, sum) / values.length);
  }

  private static double[] normalized(double[] record) {
    double norm = Vectors.norm(record);
    return norm == 0 ? record : Vectors.map(record, value -> value / norm);
  }
}
