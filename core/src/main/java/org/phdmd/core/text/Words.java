package org.phdmd.core.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Numbers, counts and suggestions as messages spell them, in any locale. */
public final class Words {
  private static final int LONGEST_QUOTE = 60;
  private static final int LONGEST_LIST = 24;

  private Words() {}

  /** A number to four significant digits. */
  public static String number(double value) {
    return number(value, 4);
  }

  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -3 && exponent < Math.max(6, digits)
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** A share, to two significant digits. */
  public static String percent(double share) {
    return number(100 * share, share >= 1 ? 3 : 2) + "%";
  }

  public static String bytes(double bytes) {
    return bytes < 1e9 ? number(bytes / 1e6, 3) + " MB" : number(bytes / 1e9, 3) + " GB";
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** A user's text in quotes, shortened, and without characters that would steer a terminal. */
  public static String quote(String text) {
    return "'"
        + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + "'";
  }

  /** The text on one line, with a space for each control character. */
  public static String printable(String text) {
    StringBuilder result = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      result.append(Character.isISOControl(text.charAt(i)) ? ' ' : text.charAt(i));
    }
    return result.toString();
  }

  public static String list(Collection<String> names) {
    return printable(String.join(", ", names.stream().limit(LONGEST_LIST).toList()))
        + (names.size() > LONGEST_LIST ? ", ..." : "");
  }

  /** The end of a message about an unknown name: the nearest known one, and the choices. */
  public static String suggest(String given, Collection<String> known) {
    String nearest = null;
    int least = Math.max(2, given.length() / 3) + 1;
    for (String name : known) {
      int distance = distance(given.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
      if (distance < least && distance < name.length()) {
        least = distance;
        nearest = name;
      }
    }
    return (nearest == null ? "." : "; did you mean " + quote(nearest) + "?")
        + (known.isEmpty() ? " There are none here." : " Choices: " + list(known));
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }

  public static String signals(int states, int inputs, int outputs) {
    return count(states, "state")
        + ", "
        + count(inputs, "input")
        + " and "
        + count(outputs, "output");
  }

  /** 1 for an opening bracket of any kind, −1 for a closing one, and else 0. */
  public static int nesting(char c) {
    return "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
  }
}
