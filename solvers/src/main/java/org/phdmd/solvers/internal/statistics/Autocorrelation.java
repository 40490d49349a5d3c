package org.phdmd.solvers.internal.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The autocorrelation of one channel's residuals as they stream by, and what follows from it. */
public final class Autocorrelation {
  public static final int LAGS = 40;

  /** The correlations at this many first lags tell a smooth misfit from white noise. */
  private static final int TESTED_LAGS = 3;

  private static final int BATCH_SIZES = 16;

  private final double[] sums = new double[LAGS + 1];
  private final double[] batches = new double[BATCH_SIZES];
  private final double[] batchSquares = new double[BATCH_SIZES];
  private double[] tail = new double[0];
  private long count;

  /** The autocorrelation of one whole record. */
  public static Autocorrelation of(double[] residuals) {
    Autocorrelation correlation = new Autocorrelation();
    correlation.add(residuals, true);
    return correlation;
  }

  /** Adds the next residuals of a record, or with {@code newRecord} the first of another. */
  public void add(double[] residuals, boolean newRecord) {
    int kept = newRecord ? 0 : tail.length;
    double[] all = Arrays.copyOf(tail, kept + residuals.length);
    System.arraycopy(residuals, 0, all, kept, residuals.length);
    for (int lag = 0; lag <= LAGS; lag++) {
      double sum = 0;
      for (int k = Math.max(kept, lag); k < all.length; k++) {
        sum += all[k] * all[k - lag];
      }
      sums[lag] += sum;
    }
    tail = Arrays.copyOfRange(all, Math.max(0, all.length - LAGS), all.length);
    for (double value : residuals) {
      count++;
      // Level j sums batches of 2ʲ samples, and hands each full one up.
      double carried = value;
      for (int level = 0; level < BATCH_SIZES; level++) {
        batches[level] += carried;
        if ((count & ((1L << level) - 1)) != 0) {
          break;
        }
        carried = batches[level];
        batchSquares[level] += carried * carried;
        batches[level] = 0;
      }
    }
  }

  public long count() {
    return count;
  }

  /** The autocorrelation at a lag; 0 if the residuals are all zero, or have overflowed. */
  public double at(int lag) {
    return sums[0] > 0 && Double.isFinite(sums[0]) ? sums[lag] / sums[0] : 0;
  }

  /** The share of the residuals' variance that is surely not white noise. */
  public double colouredShare() {
    double strongest =
        IntStream.rangeClosed(1, TESTED_LAGS)
            .mapToDouble(lag -> lag == 1 ? at(lag) : Math.abs(at(lag)))
            .max()
            .orElseThrow();
    return strongest > Significance.ORDINARY.standardErrors() / Math.sqrt((double) count)
        ? strongest
        : 0;
  }

  /** The variance of a sum of so many residuals, over that for white ones; at least 1. */
  public double inflation(double samples) {
    long nearest = Math.round(Math.log(Math.min(samples, count / 8.0)) / Math.log(2));
    int level = (int) Math.max(1, Math.min(BATCH_SIZES - 1, nearest));
    long batchCount = count >> level;
    double ratio = batchSquares[level] / (batchCount << level) / (sums[0] / count);
    return ratio > 1
            && (colouredShare() > 0
                || ratio > 1 + Significance.ORDINARY.standardErrors() * Math.sqrt(2.0 / batchCount))
        ? ratio
        : 1;
  }
}
