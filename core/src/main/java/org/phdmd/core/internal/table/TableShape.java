package org.phdmd.core.internal.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.text.Words;

/**
 * What the first lines of a table show of its form.
 *
 * @param columns those that hold values, from 0
 * @param indent the number of leading columns that are empty in the data
 * @param widest the usual number of cells, with trailing columns of text
 */
record TableShape(Separator separator, List<Integer> columns, int indent, int widest) {
  private static final Pattern COMMENT =
      Pattern.compile(
          "\\s*(?!#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\\?|NULL!|#*[,;\\t]))(#+|%+|//|```|~~~)");

  /** The separator that turns the most text into values. */
  static Separator separator(List<String> lines, boolean decimalComma) {
    Separator best = decimalComma ? Separator.TAB : Separator.COMMA;
    long most = 0;
    for (Separator separator : Separator.values()) {
      long covered =
          decimalComma
                  && separator == Separator.COMMA
                  && lines.stream().noneMatch(line -> line.contains("\",\""))
              ? 0
              : lines.stream()
                      .skip(lines.size() / 2)
                      .filter(line -> !isComment(line))
                      .limit(50)
                      .mapToLong(line -> coverage(separator, line))
                      .sum()
                  + lines.stream()
                      .filter(line -> !isComment(line))
                      .limit(20)
                      .mapToLong(line -> coverage(separator, line))
                      .sum();
      if (covered > most) {
        most = covered;
        best = separator;
      }
    }
    return best;
  }

  static TableShape of(List<String> lines, Separator separator) {
    List<List<String>> rows =
        lines.stream()
            .filter(line -> !isComment(line))
            .map(line -> cells(separator, line))
            .toList();
    List<List<String>> any =
        rows.stream().filter(row -> row.stream().anyMatch(TableShape::isValue)).toList();
    // Metadata may outnumber the samples. Rows that are mostly numbers count alone if they come at
    // the end.
    List<List<String>> numeric = any.stream().filter(TableShape::isMostlyValues).toList();
    boolean last =
        numeric.size() > 1
            && any.subList(Math.max(0, any.size() - 2 * numeric.size()), any.size()).stream()
                    .filter(TableShape::isMostlyValues)
                    .count()
                == numeric.size();
    List<List<String>> valued = last ? numeric : any;
    if (valued.isEmpty()) {
      throw new InvalidInputException(
          "no rows of numbers were found in the first " + Words.count(lines.size(), "line"));
    }
    // The later rows are data, whatever stands above the table.
    List<List<String>> later = valued.subList(valued.size() / 2, valued.size());
    int widest =
        later.stream()
            .mapToInt(List::size)
            .sorted()
            .skip(later.size() / 2)
            .findFirst()
            .orElseThrow();
    List<Integer> columns =
        IntStream.range(0, widest)
            .filter(j -> later.stream().anyMatch(row -> j < row.size() && isValue(row.get(j))))
            .boxed()
            .toList();
    int indent =
        (int)
            IntStream.range(0, widest)
                .takeWhile(
                    j ->
                        later.stream()
                                    .filter(row -> j < row.size() && !row.get(j).isEmpty())
                                    .count()
                                * 2
                            < later.size())
                .count();
    return new TableShape(separator, columns, Math.min(indent, columns.get(0)), widest);
  }

  private static boolean isMostlyValues(List<String> row) {
    return row.stream().filter(TableShape::isValue).count()
        > row.stream().filter(TableShape::isWord).count();
  }

  /** The number of columns up to the last that holds values. */
  int width() {
    return columns.get(columns.size() - 1) + 1;
  }

  /** How many of a row's cells in the columns of values pass the test. */
  int count(List<String> row, Predicate<String> test) {
    return (int) columns.stream().filter(j -> j < row.size() && test.test(row.get(j))).count();
  }

  boolean isMostly(List<String> row, Predicate<String> test) {
    return 2 * count(row, test) > columns.size();
  }

  /**
   * The cell in the first column of values, or one in the indent: where metadata have their label.
   */
  String lead(List<String> row) {
    for (int j = 0; j < Math.min(indent, row.size()); j++) {
      if (isWord(row.get(j))) {
        return row.get(j);
      }
    }
    return columns.get(0) < row.size() ? row.get(columns.get(0)) : "";
  }

  /** A word beside a number, before nothing but numbers, is a spoilt sample. */
  boolean isLabel(String lead, List<String> row) {
    return isWord(lead)
        && !(lead.matches("\\d.*|.*[\\s\\d.,]\\d")
            && row.size() >= width()
            && count(row, TableShape::isValue) == Math.max(1, columns.size() - 1));
  }

  /** Whether a row below the first sample is text, and not a sample with a fault. */
  boolean isText(List<String> row) {
    String lead = lead(row);
    if (row.size() >= width()
        && row.size() <= widest
        && !lead.isEmpty()
        && Character.isDigit(lead.charAt(lead.length() - 1))
        && lead.charAt(0) <= '9') {
      return false;
    }
    return isLabel(lead, row)
        || (row.size() < width() && row.stream().allMatch(cell -> cell.matches("-{2,}")))
        || ((lead.isEmpty() || row.size() < width() || row.size() > widest)
            && row.stream().anyMatch(TableShape::isWord)
            && count(row, TableShape::isWord) >= count(row, TableShape::isValue));
  }

  /** The number of cells up to the last that is not empty. */
  static int filled(List<String> cells) {
    int filled = cells.size();
    while (filled > 0 && cells.get(filled - 1).isEmpty()) {
      filled--;
    }
    return filled;
  }

  static boolean isWord(String cell) {
    return !isValue(cell) && !NumberParser.isMissing(cell);
  }

  /**
   * How many characters of a line the separator turns into values. Those among words count less.
   */
  private static long coverage(Separator separator, String line) {
    List<String> cells = cells(separator, line);
    return cells.size() < 2
        ? 0
        : cells.stream().filter(TableShape::isValue).mapToLong(cell -> cell.length() + 1).sum()
            * (isMostlyValues(cells) ? 10 : 1);
  }

  static boolean isValue(String cell) {
    return !Double.isNaN(NumberParser.lenient(cell)) || Timestamps.looksLikeOne(cell);
  }

  static List<String> cells(Separator separator, String line) {
    int remark = line.indexOf(" # ");
    return separator.split(remark < 0 || line.indexOf('"') >= 0 ? line : line.substring(0, remark));
  }

  static boolean isComment(String line) {
    return !line.isEmpty()
        && !Character.isDigit(line.charAt(0))
        && COMMENT.matcher(line).lookingAt();
  }

  static String uncommented(String line) {
    Matcher comment = COMMENT.matcher(line);
    return comment.lookingAt() ? line.substring(comment.end()).stripLeading() : line;
  }
}
