package org.phdmd.core.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.numeric.Vectors;

/** Numbers as text, the same in every locale. */
public final class Digits {
  private static final double[] POWERS = Vectors.of(23, k -> Double.parseDouble("1e" + k));

  private Digits() {}

  /** The shortest text that reads back as the same double; inf for infinity. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return NumberOutput.toString(value, true).replace(".0E", "e").replace('E', 'e');
  }

  /**
   * Appends a finite value to the given number of significant digits, as a JSON number. It is made
   * for speed, not looks.
   */
  public static void append(StringBuilder out, double value, int digits) {
    int exponent = (int) Math.floor((Math.getExponent(value) + 1) * 0.30102999566398) - digits;
    if (value == 0 || Math.abs(exponent) >= 2 * POWERS.length - 1) {
      out.append(value == 0 ? "0" : Words.number(value, digits));
      return;
    }
    int half = Math.abs(exponent) / 2;
    double scale = POWERS[half] * POWERS[Math.abs(exponent) - half];
    double scaled = exponent < 0 ? value * scale : value / scale;
    if (Math.abs(scaled) >= POWERS[digits]) {
      scaled /= 10;
      exponent++;
    }
    out.append(Math.round(scaled));
    if (exponent != 0) {
      out.append('e').append(exponent);
    }
  }

  /**
   * Three significant digits with an exponent, as 1.23e-04, so that a column of errors lines up.
   */
  public static String scientific(double value) {
    if (value == 0 || !Double.isFinite(value)) {
      return exact(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(3));
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.movePointLeft(exponent).setScale(2, RoundingMode.HALF_EVEN).toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }

  /** Any value of a row or a config, on one line. */
  public static String plain(@Nullable Object value) {
    if (value instanceof Double || value instanceof BigDecimal) {
      return exact(((Number) value).doubleValue());
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Digits::plain).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + plain(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return value == null ? "" : value.toString();
  }
}
