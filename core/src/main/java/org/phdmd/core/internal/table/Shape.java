package org.phdmd.core.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.formats.NumberParser;

/**
 * What the first lines of a table show of its form.
 *
 * @param start the index of the first line of data
 * @param width the number of columns up to the last that holds values
 * @param widest the usual number of cells, with trailing columns of text
 */
record Shape(Separator separator, int start, int width, int widest) {
  private static final Pattern COMMENT =
      Pattern.compile(
          "\\s*(?!#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\\?|NULL!|#*[,;\\t]))(#+|%+|//|```|~~~)");

  static Shape of(List<String> lines, boolean decimalComma) {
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
    Separator chosen = best;
    List<List<String>> rows =
        lines.stream()
            .map(line -> isComment(line) ? List.<String>of() : cells(chosen, line))
            .toList();
    List<List<String>> valued =
        rows.stream().filter(row -> row.stream().anyMatch(Shape::isValue)).toList();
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
    int[] columns =
        IntStream.range(0, widest)
            .filter(j -> later.stream().anyMatch(row -> j < row.size() && isValue(row.get(j))))
            .toArray();
    int start =
        IntStream.range(0, rows.size())
            .filter(i -> 2 * count(rows.get(i), columns, Shape::isValue) > columns.length)
            .findFirst()
            .orElseThrow(() -> new InvalidInputException("no row is mostly numbers"));
    // Rows with holes at the top are data too, and must not be passed over in silence.
    for (int i = start - 1;
        i >= 0
            && (isDamagedData(rows.get(i), columns)
                || rows.get(i).stream().allMatch(String::isEmpty));
        i--) {
      start = isDamagedData(rows.get(i), columns) ? i : start;
    }
    return new Shape(chosen, start, columns[columns.length - 1] + 1, widest);
  }

  private static boolean isDamagedData(List<String> row, int[] columns) {
    long values =
        count(
            row,
            columns,
            cell -> isValue(cell) || (NumberParser.isMissing(cell) && !cell.matches("-*")));
    long words = count(row, columns, cell -> !isValue(cell) && !NumberParser.isMissing(cell));
    boolean labelled =
        words > 0 && (row.size() < columns.length || count(row, columns, String::isEmpty) > 0);
    return values > 0 && values >= words && !labelled;
  }

  private static long count(List<String> row, int[] columns, Predicate<String> test) {
    return Arrays.stream(columns).filter(j -> j < row.size() && test.test(row.get(j))).count();
  }

  /** How many characters of a line the separator turns into values. */
  private static long coverage(Separator separator, String line) {
    List<String> cells = cells(separator, line);
    return cells.size() < 2
        ? 0
        : cells.stream().filter(Shape::isValue).mapToLong(cell -> cell.length() + 1).sum();
  }

  private static boolean isValue(String cell) {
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
