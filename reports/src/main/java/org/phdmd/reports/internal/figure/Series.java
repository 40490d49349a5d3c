package org.phdmd.reports.internal.figure;

import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.Ribbon;
import org.phdmd.core.numeric.Vectors;

/**
 * One curve or set of points. A y of infinity is shown as such, and one of NaN is a gap.
 *
 * @param colour an index of the palette
 * @param dash 0 for a solid line, and higher for other patterns
 * @param low the lower edge of a band, or empty
 */
@SuppressWarnings("ArrayRecordComponent") // Series are drawn, never compared.
public record Series(
    String name,
    int colour,
    int dash,
    Style style,
    double[] x,
    double[] y,
    double[] low,
    double[] high) {
  /** THICK is for a reference that other curves may cover, and BAND is a band without a curve. */
  public enum Style {
    LINE,
    THICK,
    BAND,
    MARKS,
    LINE_AND_MARKS
  }

  public static Series line(String name, int colour, double[] x, double[] y) {
    return new Series(name, colour, 0, Style.LINE, x, y, new double[0], new double[0]);
  }

  static Series line(String name, int colour, Curve curve) {
    return line(name, colour, curve.x(), curve.y());
  }

  static Series band(String name, int colour, Ribbon ribbon) {
    return new Series(
        name,
        colour,
        0,
        Style.BAND,
        ribbon.x(),
        Vectors.map(ribbon.x(), x -> Double.NaN),
        ribbon.low(),
        ribbon.high());
  }

  public Series styled(Style other, int otherDash) {
    return new Series(name, colour, otherDash, other, x, y, low, high);
  }
}
