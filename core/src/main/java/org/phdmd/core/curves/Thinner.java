package org.phdmd.core.curves;

import java.util.stream.DoubleStream;

/**
 * Thins a series as it streams by, keeping the lowest and the highest point of each stretch so that
 * peaks survive.
 */
public final class Thinner {
  private final long stretch;
  private final DoubleStream.Builder xs = DoubleStream.builder();
  private final DoubleStream.Builder ys = DoubleStream.builder();
  private long count;
  private double lowX;
  private double low;
  private double highX;
  private double high;
  private boolean overflowed;

  /** For {@code total} points, of which about {@code kept} stay. */
  public Thinner(long total, int kept) {
    stretch = total <= kept ? 1 : (2 * total + kept - 1) / kept;
  }

  /** Thins a whole series. */
  public static Curve thin(double[] x, double[] y, int kept) {
    Thinner thinner = new Thinner(x.length, kept);
    thinner.add(x, y);
    return thinner.finish();
  }

  /** The series ends with infinity at its first value that is not finite. */
  public void add(double[] x, double[] y) {
    for (int k = 0; k < x.length && !overflowed; k++) {
      if (!Double.isFinite(y[k])) {
        flush();
        xs.add(x[k]);
        ys.add(Double.POSITIVE_INFINITY);
        overflowed = true;
        return;
      }
      if (count == 0 || y[k] < low) {
        lowX = x[k];
        low = y[k];
      }
      if (count == 0 || y[k] >= high) {
        highX = x[k];
        high = y[k];
      }
      if (++count == stretch) {
        flush();
      }
    }
  }

  private void flush() {
    if (count > 0) {
      xs.add(Math.min(lowX, highX));
      ys.add(lowX < highX ? low : high);
      if (lowX != highX) {
        xs.add(Math.max(lowX, highX));
        ys.add(lowX < highX ? high : low);
      }
    }
    count = 0;
  }

  /** Ends the stream. */
  public Curve finish() {
    flush();
    return new Curve(xs.build().toArray(), ys.build().toArray());
  }
}
