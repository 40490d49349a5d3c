package org.phdmd.reports.internal.figure;

import java.util.List;
import org.phdmd.core.data.Channel;

/**
 * An axis, whose limits are NaN where they follow from the data.
 *
 * @param ticks if there are any, the names of the positions 0, 1, 2, …
 */
public record Axis(
    String label, boolean log, double min, double max, List<String> ticks, boolean likeOther) {
  public Axis(String label, boolean log, double min, double max, List<String> ticks) {
    this(label, log, min, max, ticks, false);
  }

  /** A vertical one with the scale of the horizontal one, so that circles stay round. */
  static Axis equal(String label) {
    return new Axis(label, false, Double.NaN, Double.NaN, List.of(), true);
  }

  public static Axis linear(String label) {
    return new Axis(label, false, Double.NaN, Double.NaN, List.of());
  }

  /** A label with its unit, if there is one. */
  static String label(String quantity, String unit) {
    return new Channel(quantity, unit).toString();
  }

  public static Axis log(String label) {
    return new Axis(label, true, Double.NaN, Double.NaN, List.of());
  }

  /**
   * Stops at the bounds where some values lie beyond them, so that a blow-up does not flatten the
   * other curves.
   */
  public Axis within(double low, double high, List<Series> series) {
    boolean below = false;
    boolean above = false;
    for (Series each : series) {
      for (double value : each.y()) {
        below |= value < low && (value > 0 || !log);
        above |= value > high && Double.isFinite(value);
      }
    }
    return low < high
        ? new Axis(label, log, below ? low : Double.NaN, above ? high : Double.NaN, ticks)
        : this;
  }

  boolean isClipped() {
    return !Double.isNaN(min) || !Double.isNaN(max);
  }
}
