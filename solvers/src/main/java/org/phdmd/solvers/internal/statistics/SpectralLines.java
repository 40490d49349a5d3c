package org.phdmd.solvers.internal.statistics;

import java.util.OptionalInt;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Thresholds;

/**
 * Tells an input that is a few sines from one that fills a band, by the rank of its Hankel matrix.
 */
public final class SpectralLines {
  /** The rank is compared between windows of so many samples, and of twice as many. */
  public static final int LAGS = 24;

  private static final int MOST_WINDOWS = 2000;

  private SpectralLines() {}

  /** Twice the number of sines, which is how many unknowns they can determine; empty for a band. */
  public static OptionalInt rank(double[] values) {
    int rank = values.length < 6 * LAGS ? 0 : rank(values, LAGS);
    // A band has twice the rank in windows that are twice as long.
    return rank > 0 && rank == rank(values, 2 * LAGS) ? OptionalInt.of(rank) : OptionalInt.empty();
  }

  /** The rank of the windows without their mean; 0 if the singular values have no gap. */
  private static int rank(double[] values, int lags) {
    int starts = values.length - lags;
    int count = Math.min(MOST_WINDOWS, starts);
    BlockQr compressed = new BlockQr(lags + 1);
    compressed.addTransposed(
        Matrix.of(
            count,
            lags + 1,
            (k, lag) -> lag == 0 ? 1 : values[(int) ((long) k * starts / count) + lag - 1]));
    double[] sizes = Svd.of(compressed.factor().block(1, lags + 1, 1, lags + 1)).values();
    double roundOff = Math.sqrt(Vectors.EPSILON) * sizes[0];
    for (int k = 2; k < LAGS; k++) {
      double floor = Thresholds.SPECTRAL_GAP * sizes[Math.min(lags - 1, 2 * k + 2)] + roundOff;
      if (sizes[k - 1] > Thresholds.SPECTRAL_GAP * sizes[k] && sizes[k] < floor) {
        return k;
      }
    }
    return 0;
  }
}
