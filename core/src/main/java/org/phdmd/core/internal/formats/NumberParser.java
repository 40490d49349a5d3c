package org.phdmd.core.internal.formats;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;

/** Reads the numbers of one file, and holds them all to one decimal mark. */
public final class NumberParser {
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+(\\.\\d+)?|\\d+\\.|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern BARE_EXPONENT = Pattern.compile("([+-]?\\d*\\.\\d+)([+-]\\d{3})");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|[+-]?(nan|nat|inf|infinity|∞)|n/?a|n\\.a\\.|null|none|missing|-+|\\?|#.*|-?1\\.#.*");
  private static final Pattern COMPLEX =
      Pattern.compile("\\(?[+-]?[\\d.][\\d.eE+ -]{0,80}[ij]\\)?");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?\\d{1,3}([.,' ’]\\d{3}){1,6}([.,]\\d+)?");

  private char mark;
  private boolean settled;
  private String example = "";

  /** The mark is a point, a comma, or a space if the numbers are to show it. */
  public NumberParser(char mark) {
    this.mark = mark;
    settled = mark != ' ';
  }

  /** The value, or NaN if the cell is not a number. */
  public double parse(String cell) {
    double value = lenient(cell);
    char used = cell.indexOf('.') >= 0 ? '.' : cell.indexOf(',') >= 0 ? ',' : ' ';
    if (used != ' ' && !Double.isNaN(value) && !(settled && used == mark)) {
      if (mark != ' ' && used != mark) {
        throw new InvalidInputException(
            Words.quote(cell)
                + " has the decimal mark '"
                + used
                + "', but "
                + (example.isEmpty()
                    ? "'" + mark + "' is expected"
                    : Words.quote(example) + " has '" + mark + "'")
                + "; save the numbers with one mark and no thousands separators");
      }
      mark = used;
      example = cell;
      settled = !THOUSANDS.matcher(cell).matches();
    }
    return value;
  }

  /**
   * Refuses a file all of whose marks could as well separate thousands; a point is doubted only if
   * {@code continental}.
   */
  public void requireSettled(boolean continental) {
    if (!settled && (mark == ',' || (mark == '.' && continental))) {
      throw new InvalidInputException(
          "in "
              + Words.quote(example)
              + " the '"
              + mark
              + "' may be a decimal mark or separate thousands; if it is the decimal mark, give"
              + " --decimal "
              + (mark == ',' ? "comma" : "point")
              + " (in a study, the key decimal), and otherwise save the file without thousands"
              + " separators");
    }
  }

  /** The value with either decimal mark, or NaN if the cell is not a number. */
  public static double lenient(String cell) {
    boolean plain = !cell.isEmpty();
    for (int i = 0; plain && i < cell.length(); i++) {
      char c = cell.charAt(i);
      plain =
          (c >= '0' && c <= '9')
              || c == '.'
              || c == '-'
              || c == '+'
              || c == 'e'
              || c == 'E'
              || c == ',';
    }
    if (plain) {
      try {
        return JavaDoubleParser.parseDouble(cell.replace(',', '.'));
      } catch (NumberFormatException e) {
        return unusual(cell);
      }
    }
    return unusual(cell);
  }

  /** Fortran's exponents, the typographic minus and full-width digits. */
  private static double unusual(String cell) {
    StringBuilder ascii = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c =
          cell.charAt(i) >= '！' && cell.charAt(i) <= '～'
              ? (char) (cell.charAt(i) - '！' + '!')
              : cell.charAt(i);
      ascii.append(c == '−' ? '-' : c == ',' ? '.' : c == 'd' || c == 'D' ? 'E' : c);
    }
    Matcher bare = BARE_EXPONENT.matcher(ascii);
    String text = bare.matches() ? bare.group(1) + "E" + bare.group(2) : ascii.toString();
    return PLAIN.matcher(text).matches() ? JavaDoubleParser.parseDouble(text) : Double.NaN;
  }

  /** Whether the cell is empty or one of the usual signs for no value. */
  public static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** Why a cell is no finite number. */
  public static String complaint(String cell) {
    if (cell.isEmpty()) {
      return "the value is missing";
    }
    if (COMPLEX.matcher(cell).matches()) {
      return Words.quote(cell) + " is complex; only real data are supported";
    }
    if (GROUPED.matcher(cell).matches()) {
      return Words.quote(cell) + " has thousands separators; save the file without them";
    }
    return Words.quote(cell) + " is not a finite number";
  }
}
