package org.phdmd.solvers.internal.likelihood;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The autocorrelation of one channel's residuals as they stream by, and what follows from it. */
public final class Correlation {
  public static final int LAGS = 40;

  /** A correlation is real if it is this many standard errors from zero. */
  private static final double SIGNIFICANT = 4;

  /** Those of the first lags tell a smooth misfit from white noise. */
  private static final int TELLING_LAGS = 3;

  private static final int BATCH_SIZES = 16;

  private final double[] sums = new double[LAGS + 1];
  private final double[] batches = new double[BATCH_SIZES];
  private final double[] batchSquares = new double[BATCH_SIZES];
  private double[] tail = new double[0];
  private long count;

  /** The next residuals of a trajectory, or with {@code fresh} the first of another. */
  public void add(double[] residuals, boolean fresh) {
    int kept = fresh ? 0 : tail.length;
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

  /** From −1 to 1; 0 if the residuals are all zero, or have overflowed. */
  public double at(int lag) {
    return sums[0] > 0 && Double.isFinite(sums[0]) ? sums[lag] / sums[0] : 0;
  }

  /** The share of the residuals' variance that is surely not white noise. */
  public double colouredShare() {
    double strongest =
        IntStream.rangeClosed(1, TELLING_LAGS)
            .mapToDouble(lag -> lag == 1 ? at(lag) : Math.abs(at(lag)))
            .max()
            .orElseThrow();
    return strongest > SIGNIFICANT / Math.sqrt((double) count) ? strongest : 0;
  }

  /**
   * By how much the variance of a sum of about that many residuals exceeds that of white ones; at
   * least 1.
   */
  public double inflation(double samples) {
    int level =
        (int)
            Math.max(
                1,
                Math.min(
                    BATCH_SIZES - 1,
                    Math.round(Math.log(Math.min(samples, count / 8.0)) / Math.log(2))));
    long batchCount = count >> level;
    double ratio = batchSquares[level] / (batchCount << level) / (sums[0] / count);
    return ratio > 1
            && (colouredShare() > 0 || ratio > 1 + SIGNIFICANT * Math.sqrt(2.0 / batchCount))
        ? ratio
        : 1;
  }
}
