package org.phdmd.reports.internal.figure;

import java.util.List;
import java.util.StringJoiner;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Json;
import org.phdmd.reports.text.Palette;

/**
 * A chart.
 *
 * @param id safe as a file name
 */
public record Figure(String id, String title, String caption, Axis x, Axis y, List<Series> series) {
  private static final int DIGITS = 5;

  /**
   * For the page's script. Values have five digits, or as many more as tell neighbouring points
   * apart.
   */
  public static String json(List<Figure> figures) {
    StringBuilder out = new StringBuilder("[");
    for (Figure figure : figures) {
      String caption =
          figure.caption
              + (figure.y.isClipped()
                  ? " Curves leave the chart where they are far from the others."
                  : "");
      out.append(out.length() > 1 ? "," : "")
          .append("{\"id\":")
          .append(Json.quote(figure.id))
          .append(",\"title\":")
          .append(Json.quote(figure.title))
          .append(",\"caption\":")
          .append(Json.quote(caption.strip()))
          .append(",\"x\":")
          .append(json(figure.x))
          .append(",\"y\":")
          .append(json(figure.y))
          .append(",\"series\":[");
      for (int k = 0; k < figure.series.size(); k++) {
        Series series = figure.series.get(k);
        out.append(k > 0 ? "," : "")
            .append("{\"name\":")
            .append(Json.quote(series.name()))
            .append(",\"colour\":\"#")
            .append(Palette.colour(series.colour()))
            .append("\",\"dash\":")
            .append(series.dash())
            .append(",\"style\":\"")
            .append(series.style())
            .append('"');
        append(out, "x", series.x(), figure.x.log() ? DIGITS + 1 : digits(series.x()));
        append(out, "y", series.y(), figure.y.log() ? DIGITS - 1 : digits(series.y()));
        append(out, "low", series.low(), DIGITS - 1);
        append(out, "high", series.high(), DIGITS - 1);
        out.append('}');
      }
      out.append("]}");
    }
    return out.append(']').toString();
  }

  /** An offset, as of a clock, must not use up the digits. */
  private static int digits(double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = Double.isFinite(value) ? Math.min(low, value) : low;
      high = Double.isFinite(value) ? Math.max(high, value) : high;
    }
    return high > low
        ? (int)
            Math.min(
                15,
                DIGITS + Math.max(0, Math.ceil(Math.log10(Math.max(high, -low) / (high - low)))))
        : DIGITS;
  }

  private static String json(Axis axis) {
    StringJoiner ticks = new StringJoiner(",", "[", "]");
    axis.ticks().forEach(tick -> ticks.add(Json.quote(tick)));
    return "{\"label\":"
        + Json.quote(axis.label())
        + ",\"log\":"
        + axis.log()
        + (Double.isFinite(axis.min()) ? ",\"min\":" + Digits.exact(axis.min()) : "")
        + (Double.isFinite(axis.max()) ? ",\"max\":" + Digits.exact(axis.max()) : "")
        + (axis.likeOther() ? ",\"equal\":true" : "")
        + ",\"ticks\":"
        + ticks
        + "}";
  }

  private static void append(StringBuilder out, String name, double[] values, int digits) {
    out.append(",\"").append(name).append("\":[");
    for (int i = 0; i < values.length; i++) {
      if (i > 0) {
        out.append(',');
      }
      if (Double.isFinite(values[i])) {
        Digits.append(out, values[i], digits);
      } else {
        out.append(Double.isNaN(values[i]) ? "null" : "\"inf\"");
      }
    }
    out.append(']');
  }
}
