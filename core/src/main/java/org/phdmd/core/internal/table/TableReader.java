package org.phdmd.core.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/** Streams the rows of a table, after working out its form from its first lines. */
public final class TableReader implements Closeable {
  private static final int HEAD_LINES = 1000;
  private static final int HEAD_CHARACTERS = 1 << 20;

  /** More lines of text than this after the last sample are not a footer. */
  private static final int LONGEST_FOOTER = 200;

  private final Lines lines;
  private final Deque<Row> head = new ArrayDeque<>();
  private final List<Long> headNumbers = new ArrayList<>();
  private final List<String> above;
  private final Set<String> repeatable;
  private final TableShape shape;
  private final Preamble preamble;
  private final HeaderChoice headers;
  private final NumberParser numbers;
  private final Deque<Row> held = new ArrayDeque<>();
  private final List<Diagnostic> notes = new ArrayList<>();
  private int namedCells;
  private long number;
  private boolean afterEmptyCells;
  private boolean afterHeader;

  private record Row(long number, String line) {}

  /**
   * The lines are closed with this, or at once if they are no table.
   *
   * @param decimalMark a point, a comma, or a space if the file is to show it
   */
  public TableReader(Lines lines, char decimalMark) throws IOException {
    this.lines = lines;
    try {
      List<String> first = new ArrayList<>();
      long characters = 0;
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (!line.isBlank() || (lines.separator().isPresent() && !first.isEmpty())) {
          first.add(line);
          headNumbers.add(lines.number());
          characters += line.length();
        }
        if (first.size() >= HEAD_LINES || (characters >= HEAD_CHARACTERS && first.size() >= 6)) {
          break;
        }
      }
      char mark = decimalMark == ' ' ? lines.decimalMark() : decimalMark;
      shape =
          TableShape.of(
              first, lines.separator().orElseGet(() -> TableShape.separator(first, mark == ',')));
      preamble = new Preamble(first, shape);
      headers = new HeaderChoice(first, shape, preamble);
      numbers = new NumberParser(mark);
      above = first.subList(0, preamble.start());
      repeatable = Set.copyOf(above);
      IntStream.range(preamble.start(), first.size())
          .forEach(i -> head.add(new Row(headNumbers.get(i), first.get(i))));
    } catch (IOException | RuntimeException e) {
      lines.close();
      throw e;
    }
  }

  /** The number of columns up to the last that holds values. */
  public int width() {
    return shape.width();
  }

  /** Chooses the header, given how many of the wanted names a line has. */
  public Header header(ToIntFunction<List<String>> wanted) {
    Optional<Integer> index = headers.headerIndex(wanted);
    Header header = index.map(headers::header).orElse(Header.NONE);
    namedCells = header.firm() ? header.names().size() : 0;
    preamble
        .numericHeader()
        .ifPresent(
            i ->
                notes.add(
                    Diagnostic.remark(
                        "header",
                        quoted(i)
                            + ", was taken for the names of the columns, and not for a sample")));
    int[] stray = headers.strayRows(index.orElse(-1)).toArray();
    if (stray.length > 0) {
      notes.add(
          Diagnostic.remark(
              "metadata",
              quoted(stray[0])
                  + ", was taken for metadata, and not for a sample"
                  + (stray.length > 1
                      ? "; so were "
                          + (stray.length - 1)
                          + " more, up to "
                          + place(headNumbers.get(stray[stray.length - 1]))
                      : "")));
    }
    return header;
  }

  /** The last line above the data that is no comment, for a message. */
  public Optional<String> lineAboveData() {
    return above.stream()
        .filter(line -> !TableShape.isComment(line) && !line.isBlank())
        .reduce((upper, lower) -> lower);
  }

  /** The unit of time that a comment or a line of metadata gives. */
  public Optional<String> timeUnitAboveData() {
    return preamble.timeUnit();
  }

  /** Whether each row starts with a name of its own, and is longer than the table is high. */
  public boolean hasSignalsInRows() {
    return preamble.hasSignalsInRows();
  }

  /** Whether a row of names stands above the data, and the rows have none. */
  public boolean hasNamesOnTop() {
    return shape.columns().get(0) == 0
        && above.stream()
            .anyMatch(
                line ->
                    !TableShape.isComment(line)
                        && shape.isMostly(
                            TableShape.cells(shape.separator(), line), TableShape::isWord));
  }

  /** Whether there are more columns than rows. Ask before reading. */
  public boolean isWide() {
    return width() > head.size();
  }

  /** The first cell of the first sample. Ask before reading. */
  public String firstCell() {
    return TableShape.cells(shape.separator(), head.element().line).get(0);
  }

  /**
   * The cells of the next row that is not empty, a comment or the header again; null at the end.
   * Text is a footer if no sample follows it, and is else returned as the faulty row that it is.
   */
  public @Nullable List<String> nextRow() throws IOException {
    afterEmptyCells = false;
    afterHeader = false;
    if (!held.isEmpty()) {
      return checked(
          held.element().number, TableShape.cells(shape.separator(), held.remove().line));
    }
    for (Row row = read(); row != null; row = read()) {
      List<String> cells =
          TableShape.isComment(row.line)
              ? List.of()
              : TableShape.cells(shape.separator(), row.line);
      if (TableShape.filled(cells) == 0 || row.line.equals("\032")) {
        afterEmptyCells |= cells.size() > 1;
        continue;
      }
      boolean text = shape.isText(cells);
      if (text && repeatable.contains(row.line)) {
        afterHeader = true;
      } else if ((text || (!held.isEmpty() && cells.size() < width()))
          && held.size() < LONGEST_FOOTER) {
        held.add(row);
      } else if (held.isEmpty()) {
        return checked(row.number, cells);
      } else {
        held.add(row);
        return nextRow();
      }
    }
    if (!held.isEmpty()) {
      notes.add(
          Diagnostic.remark(
              "footer",
              "skipped a footer of "
                  + Words.count(held.size(), lines.noun())
                  + " from "
                  + place(held.element().number)
                  + ", "
                  + Words.quote(held.element().line.strip())));
      held.clear();
    }
    numbers.requireSettled(shape.separator() == Separator.SEMICOLON);
    return null;
  }

  private @Nullable Row read() throws IOException {
    if (!head.isEmpty()) {
      return head.remove();
    }
    String line = lines.next();
    return line == null ? null : new Row(lines.number(), line);
  }

  /** A row may go on with a remark in a column that the header names. */
  private List<String> checked(long place, List<String> cells) {
    number = place;
    int filled = TableShape.filled(cells);
    if (filled > shape.widest()
        && lines.separator().isEmpty()
        && (filled > namedCells || TableShape.isValue(cells.get(filled - 1)))) {
      throw new InvalidInputException(
          place() + " has " + filled + " cells, but the other rows have " + shape.widest());
    }
    return cells;
  }

  /** Whether a row of empty cells came before the current one. */
  public boolean followsEmptyCells() {
    return afterEmptyCells;
  }

  /** Whether the header came again before the current row, as where a logger was restarted. */
  public boolean followsHeader() {
    return afterHeader;
  }

  public long number() {
    return number;
  }

  /** What messages call a row. */
  public String noun() {
    return lines.noun();
  }

  /** Of the current row, as in "line 7". */
  public String place() {
    return place(number);
  }

  private String place(long row) {
    return lines.noun() + " " + row;
  }

  /** The place and the text of a line above the data. */
  private String quoted(int index) {
    return place(headNumbers.get(index)) + ", " + Words.quote(above.get(index));
  }

  /** What was passed over so far. */
  public List<Diagnostic> notes() {
    return notes;
  }

  /** Whether a name from this file was decoded by a guess at its code page. */
  public boolean isGuess(String name) {
    return lines.isGuess(name);
  }

  public NumberParser numbers() {
    return numbers;
  }

  /**
   * The whole table as a matrix, without the names of its rows. It has no way to tell of a guess.
   */
  public Matrix matrix() throws IOException {
    OptionalInt numeric = preamble.numericHeader();
    if (numeric.isPresent() && !preamble.isProven()) {
      throw new InvalidInputException(
          quoted(numeric.getAsInt())
              + ", may be a header or data; put # before it if it is a header, and else"
              + " write each of its cells as a number with a point");
    }
    Header header = header(names -> 0);
    int first =
        header.firm() && header.label(0).isEmpty()
            ? Math.max(1, shape.columns().get(0))
            : shape.columns().get(0);
    List<double[]> rows = new ArrayList<>();
    for (List<String> cells = nextRow(); cells != null; cells = nextRow()) {
      Memory.require(3.0 * Double.BYTES * (rows.size() + 1) * (width() + 4), "the matrix");
      double[] row = new double[Math.max(TableShape.filled(cells), width()) - first];
      for (int j = first; j < first + row.length; j++) {
        String cell = j < cells.size() ? cells.get(j) : "";
        try {
          row[j - first] = numbers.parse(cell);
          if (!Double.isFinite(row[j - first]) || j >= width()) {
            throw new InvalidInputException(
                j >= width() ? "the other rows have no such column" : NumberParser.complaint(cell));
          }
        } catch (InvalidInputException e) {
          throw e.at(place() + ", column " + (j + 1));
        }
      }
      rows.add(row);
    }
    Require.that(
        notes.isEmpty() || preamble.isProven() || rows.size() == width() - first,
        "the matrix is not square, and may lack rows: "
            + notes.stream().map(Diagnostic::text).collect(Collectors.joining("; ")));
    return Matrix.ofRows(rows.toArray(double[][]::new));
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
