package org.phdmd.core.internal.formats;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.text.Words;

/** Reads the numbers of one file, with either decimal mark where that leaves no doubt. */
public final class NumberParser {
  private static final int LONGEST_DOUBTFUL = "-123,456".length();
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

  private final char given;
  private final Mark point = new Mark('.');
  private final Mark comma = new Mark(',');

  /**
   * What has been seen of one mark: whether it was surely a decimal one, and a number in which it
   * may not be.
   */
  private static final class Mark {
    final char symbol;
    boolean sure;
    String example = "";
    String doubtful = "";

    Mark(char symbol) {
      this.symbol = symbol;
    }
  }

  /** The mark is a point, a comma, or a space if the numbers are to show it. */
  public NumberParser(char mark) {
    given = mark;
  }

  /** The value, or NaN if the cell is not a number. */
  public double parse(String cell) {
    double value = lenient(cell);
    Mark used = cell.indexOf('.') >= 0 ? point : cell.indexOf(',') >= 0 ? comma : null;
    if (used != null && used.symbol != given && !Double.isNaN(value)) {
      boolean doubtful =
          cell.length() <= LONGEST_DOUBTFUL
              && cell.indexOf(used.symbol) == cell.length() - 4
              && THOUSANDS.matcher(cell).matches();
      used.sure |= !doubtful;
      used.example = cell;
      used.doubtful = doubtful ? cell : used.doubtful;
      requireClear(point, comma);
      requireClear(comma, point);
    }
    return value;
  }

  /** Beside the other decimal mark, 1,234 may well be a thousand and more. */
  private void requireClear(Mark mark, Mark other) {
    if (!mark.doubtful.isEmpty() && (given == other.symbol || !other.example.isEmpty())) {
      throw new InvalidInputException(
          "in "
              + Words.quote(mark.doubtful)
              + " the '"
              + mark.symbol
              + "' may separate thousands, since "
              + (other.example.isEmpty()
                  ? "the decimal mark is '"
                  : Words.quote(other.example) + " has the decimal mark '")
              + other.symbol
              + "'; save the numbers with one mark and no thousands separators");
    }
  }

  /**
   * Refuses a file all of whose marks could as well separate thousands; a point is doubted only if
   * {@code continental}.
   */
  public void requireSettled(boolean continental) {
    for (Mark mark : continental ? List.of(comma, point) : List.of(comma)) {
      if (!mark.sure && !mark.doubtful.isEmpty()) {
        throw new InvalidInputException(
            Diagnostic.of(
                "decimal-mark",
                "in "
                    + Words.quote(mark.doubtful)
                    + " the '"
                    + mark.symbol
                    + "' may be a decimal mark or separate thousands; if it is the decimal mark,"
                    + " give ",
                Setting.of("decimal", mark.symbol == ',' ? "comma" : "point"),
                ", and otherwise save the file without thousands" + " separators"));
      }
    }
  }

  /** The value with either decimal mark, or NaN if the cell is not a number. */
  public static double lenient(String cell) {
    if (cell.isEmpty() || cell.endsWith(",")) {
      return Double.NaN;
    }
    boolean plain = true;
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
