package org.phdmd.core.internal.table;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.internal.units.TimeUnits;

/** Finds where the data of a table start, among its first lines. */
final class Preamble {
  /** More rows of numbers than this above a row of names are data, and not metadata. */
  private static final int MOST_STRAY_ROWS = 5;

  /** The same, if that row names the time. */
  private static final int MOST_STRAY_ROWS_ABOVE_TIME = 100;

  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("[+-]?\\d+[.,]0+([eE][+-]?0+)?");

  /** As in "# time in ms" or "Time unit: ms". */
  private static final Pattern TIME_UNIT =
      Pattern.compile(
          "(?i)(?:^|[,;.]\\s)\\W*(?:t|time|timestamps?|x)(?:[ _]?units?\\W+|s? (?:is |are )?in"
              + " )(\\p{L}+)\\W*(?:$|[,;.]\\s)");

  private final List<String> lines;
  private final TableShape shape;
  private final List<List<String>> rows;

  private int start;

  /** The line of mostly numbers that was taken for names, or −1. */
  private int numericHeader = -1;

  private boolean proven;

  /** A first line of too few numbers, or −1. */
  private int shortRow = -1;

  Preamble(List<String> lines, TableShape shape) {
    this.lines = lines;
    this.shape = shape;
    rows =
        lines.stream()
            .map(
                line ->
                    TableShape.isComment(line)
                        ? List.<String>of()
                        : TableShape.cells(shape.separator(), line))
            .toList();
    int[] full = IntStream.range(0, rows.size()).filter(i -> isFull(rows.get(i))).toArray();
    Require.that(full.length > 0, "no row is mostly numbers");
    start = full[0];
    for (int k = 1; k <= MOST_STRAY_ROWS_ABOVE_TIME && 2 * k < full.length; k++) {
      boolean few = k <= MOST_STRAY_ROWS;
      if (IntStream.range(full[k - 1] + 1, full[k])
          .anyMatch(i -> beginsAnew(i) && (few || namesTheTime(i)))) {
        start = full[k];
      }
    }
    // Rows with holes at the top are data too, and must not be passed over in silence.
    for (int i = start - 1;
        i >= 0 && (isDamagedData(rows.get(i)) || rows.get(i).stream().allMatch(String::isEmpty));
        i--) {
      start = isDamagedData(rows.get(i)) ? i : start;
    }
    int above = start - 1;
    if (above > 0
        && TableShape.isWord(shape.lead(rows.get(above)))
        && !shape.isLabel(shape.lead(rows.get(above)), rows.get(above))
        && !TableShape.isComment(lines.get(above - 1))
        && namesTheTime(above - 1)) {
      start = above;
    }
    if (start + 1 < rows.size()
        && IntStream.range(0, start).noneMatch(this::isNames)
        && isNumericHeader()) {
      start++;
    } else if (start + 2 < rows.size()
        && rows.get(start).size() < shape.width()
        && IntStream.range(0, start).noneMatch(this::isNames)) {
      // A count of the samples, or the end of a line that a serial port began in the middle.
      start++;
      shortRow = start - 1;
    }
  }

  /** The index of the first line of data. */
  int start() {
    return start;
  }

  /** The index of a line that was taken for names though it could pass for a sample. */
  OptionalInt numericHeader() {
    return numericHeader < 0 ? OptionalInt.empty() : OptionalInt.of(numericHeader);
  }

  /** The cells of each line; none for a comment. */
  List<List<String>> rows() {
    return rows;
  }

  /**
   * Whether a line above the data was passed over though it could be a sample, whatever the header.
   */
  boolean isStray(int index) {
    return index != numericHeader && (index == shortRow || isFull(rows.get(index)));
  }

  /** Whether the way in which that line is written shows that it is no sample. */
  boolean isProven() {
    return proven;
  }

  boolean isFull(List<String> row) {
    return !TableShape.isWord(shape.lead(row)) && shape.isMostly(row, TableShape::isValue);
  }

  private boolean isDamagedData(List<String> row) {
    int values =
        shape.count(
            row,
            cell ->
                TableShape.isValue(cell) || (NumberParser.isMissing(cell) && !cell.matches("-*")));
    int words = shape.count(row, TableShape::isWord);
    boolean labelled =
        TableShape.isWord(shape.lead(row))
            || (words > 0
                && (row.size() < shape.columns().size() || shape.count(row, String::isEmpty) > 0));
    return values > 0 && values >= words && !labelled;
  }

  /** Of a line, also if it is a comment. */
  List<String> cells(int index) {
    return shape.separator().split(TableShape.uncommented(lines.get(index)));
  }

  private boolean isNames(int index) {
    List<String> cells = cells(index);
    return cells.size() >= shape.width() - 1
        && cells.size() >= shape.columns().size() - 1
        && (!TableShape.isComment(lines.get(index)) || cells.size() == shape.widest())
        && shape.isMostly(cells, TableShape::isWord);
  }

  boolean namesTheTime(int index) {
    return isNames(index) && cells(index).stream().anyMatch(TimeUnits::isTimeName);
  }

  /** Whether this is the header, so that the few rows of numbers above it are metadata. */
  private boolean beginsAnew(int index) {
    return !rows.get(index).isEmpty()
        && rows.get(index).size() >= shape.width()
        && isNames(index)
        && !lines.subList(0, index).contains(lines.get(index))
        && (namesTheTime(index) || IntStream.range(0, index).noneMatch(this::namesTheTime));
  }

  /**
   * Whether the first row, which has no names above it, is itself names: pandas writes ",0,1,2".
   */
  private boolean isNumericHeader() {
    List<String> row = rows.get(start);
    List<List<String>> below =
        rows.subList(start + 1, rows.size()).stream().filter(this::isFull).toList();
    boolean indexed =
        row.get(0).isEmpty() && below.stream().noneMatch(other -> other.get(0).isEmpty());
    List<String> names = row.subList(indexed ? 1 : 0, row.size());
    IntPredicate countsFrom =
        first ->
            IntStream.range(0, names.size())
                .allMatch(j -> names.get(j).equals(String.valueOf(first + j)));
    boolean counts = countsFrom.test(0) || countsFrom.test(1);
    List<String> values = below.stream().flatMap(List::stream).toList();
    // A writer that gives even whole numbers a point, or quotes none, did not write this row as
    // data.
    boolean unlikeData =
        (values.stream().noneMatch(cell -> cell.matches("[+-]?\\d+"))
                && values.stream().anyMatch(WHOLE_WITH_POINT.asMatchPredicate()))
            || (lines.get(start).endsWith("\"") && !lines.get(start + 1).contains("\""));
    proven = counts && names.size() > 1 && (indexed || unlikeData);
    boolean likely =
        proven
            || (countsFrom.test(0) && names.size() > 2)
            || ((indexed || shape.count(row, TableShape::isWord) > 0)
                && row.size() >= shape.width()
                && names.stream().noneMatch(NumberParser::isMissing)
                && Set.copyOf(names).size() == names.size());
    numericHeader = likely ? start : -1;
    return likely;
  }

  /** The unit of time that a comment or a line of metadata gives. */
  Optional<String> timeUnit() {
    return lines.subList(0, start).stream()
        .flatMap(line -> TIME_UNIT.matcher(line).results())
        .map(found -> found.group(1))
        .filter(unit -> TimeUnits.seconds(unit).isPresent())
        .findFirst();
  }

  /** Whether each row starts with a name of its own, and is longer than the table is high. */
  boolean hasSignalsInRows() {
    List<List<String>> data =
        rows.subList(start, rows.size()).stream().filter(this::isFull).toList();
    return shape.columns().get(0) > 0
        && shape.columns().size() > data.size()
        && IntStream.range(0, start).noneMatch(this::isNames)
        && data.stream().map(row -> row.get(0)).filter(TableShape::isWord).distinct().count()
            == data.size();
  }
}
