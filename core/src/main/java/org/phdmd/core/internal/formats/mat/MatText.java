package org.phdmd.core.internal.formats.mat;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Text that MATLAB, Octave and SciPy all load whole. They disagree on the length of a character
 * beyond the first 65,536, such as an emoji, so it is written as JSON escapes it.
 */
final class MatText {
  private static final Pattern WIDE = Pattern.compile("[^\\x{0}-\\x{FFFF}]");
  private static final Pattern ESCAPED =
      Pattern.compile("\\\\u(d[89ab]\\p{XDigit}{2})\\\\u(d[c-f]\\p{XDigit}{2})");

  private MatText() {}

  static String escape(String text) {
    return WIDE.matcher(text)
        .replaceAll(
            wide ->
                wide.group()
                    .chars()
                    .mapToObj(unit -> "\\\\u" + Integer.toHexString(unit))
                    .collect(Collectors.joining()));
  }

  static String unescape(String text) {
    return ESCAPED
        .matcher(text)
        .replaceAll(
            pair ->
                Character.toString(
                    Character.toCodePoint(
                        (char) Integer.parseInt(pair.group(1), 16),
                        (char) Integer.parseInt(pair.group(2), 16))));
  }
}
