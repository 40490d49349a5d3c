package org.phdmd.core.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.internal.formats.TextFile;
import org.phdmd.core.matrix.Matrix;

/** Streams the rows of a text table, after working out its form from its first lines. */
public final class TableReader implements Closeable {
  private static final int HEAD_LINES = 1000;
  private static final int HEAD_CHARACTERS = 1 << 20;
  private static final int MOST_LINES_IN_A_CELL = 10;
  private static final Pattern OPEN_QUOTE = Pattern.compile("(^|[,;\\t])\"[^\"]*$");

  private final TextFile text;
  private final List<String> head = new ArrayList<>();
  private final List<Long> headNumbers = new ArrayList<>();
  private final Shape shape;
  private final NumberParser numbers;
  private int next;
  private long lineNumber;
  private boolean afterBareSeparators;

  private TableReader(TextFile text, char decimalMark) throws IOException {
    this.text = text;
    long characters = 0;
    while (head.size() < HEAD_LINES && (characters < HEAD_CHARACTERS || head.size() < 6)) {
      long number = text.lineNumber() + 1;
      String line = readRecord();
      if (line == null) {
        break;
      }
      if (!line.isBlank()) {
        head.add(line);
        headNumbers.add(number);
        characters += line.length();
      }
    }
    shape = Shape.of(head, decimalMark == ',');
    numbers = new NumberParser(decimalMark);
    next = shape.start();
    List<String> first = Shape.cells(shape.separator(), head.get(next));
    if (next == 0
        && first.size() > 2
        && IntStream.range(0, first.size()).allMatch(j -> first.get(j).equals(String.valueOf(j)))) {
      throw new InvalidInputException(
          "line "
              + headNumbers.get(0)
              + " counts 0, 1, 2, ... and may be a header or data; remove it or put # before it if"
              + " it is a header, or write 0.0 if it is data");
    }
  }

  /** The decimal mark is a point, a comma, or a space if the file is to show it. */
  public static TableReader open(Path file, char decimalMark, DoubleConsumer progress)
      throws IOException {
    TextFile text = TextFile.open(file, progress);
    try {
      return new TableReader(text, decimalMark);
    } catch (IOException | RuntimeException e) {
      text.close();
      throw e;
    }
  }

  /** A line, joined with the next ones while a quoted cell is open. */
  private @Nullable String readRecord() throws IOException {
    String line = text.readLine();
    for (int joined = 0; line != null && joined < MOST_LINES_IN_A_CELL && isOpen(line); joined++) {
      String more = text.readLine();
      if (more == null) {
        break;
      }
      line = line + " " + more;
    }
    if (line != null && isOpen(line)) {
      throw new InvalidInputException(
          "line "
              + text.lineNumber()
              + ": a quote that opens here or shortly before is never closed");
    }
    return line;
  }

  private static boolean isOpen(String line) {
    return line.indexOf('"') >= 0
        && !Shape.isComment(line)
        && line.chars().filter(c -> c == '"').count() % 2 == 1
        && OPEN_QUOTE.matcher(line).find();
  }

  /** The number of columns up to the last that holds values. */
  public int width() {
    return shape.width();
  }

  /**
   * The lines above the data that have a cell for each column, and so may be names or units, from
   * the top.
   */
  public List<List<String>> headers() {
    List<List<String>> headers = new ArrayList<>();
    for (String line : head.subList(0, shape.start())) {
      // NumPy writes the header as it is given, with whatever separator.
      Stream.concat(Stream.of(shape.separator()), Arrays.stream(Separator.values()))
          .map(separator -> separator.split(Shape.uncommented(line)))
          .filter(
              cells ->
                  cells.size() >= shape.width()
                      && (cells.size() <= shape.widest()
                          || shape.separator().split(line).size() == cells.size())
                      && (shape.separator() != Separator.SPACES || cells.size() <= shape.widest()))
          .findFirst()
          .ifPresent(headers::add);
    }
    return headers;
  }

  /** The last line above the data, for a message. */
  public Optional<String> lineAboveData() {
    return shape.start() == 0 ? Optional.empty() : Optional.of(head.get(shape.start() - 1));
  }

  /** The cells of the next row that is not empty or a comment; null at the end. */
  public @Nullable List<String> nextRow() throws IOException {
    afterBareSeparators = false;
    while (true) {
      lineNumber = next < head.size() ? headNumbers.get(next) : text.lineNumber() + 1;
      String line = next < head.size() ? head.get(next++) : readRecord();
      if (line == null) {
        numbers.requireSettled(shape.separator() == Separator.SEMICOLON);
        return null;
      }
      List<String> cells = Shape.isComment(line) ? List.of() : Shape.cells(shape.separator(), line);
      int filled = cells.size();
      while (filled > 0 && cells.get(filled - 1).isEmpty()) {
        filled--;
      }
      if (filled > shape.widest()) {
        throw new InvalidInputException(
            "line "
                + lineNumber
                + " has "
                + filled
                + " cells, but the other rows have "
                + shape.widest());
      }
      if (filled > 0 && !line.equals("\032")) {
        return cells;
      }
      afterBareSeparators |= cells.size() > 1;
    }
  }

  /** Whether a row of empty cells came before the current one. */
  public boolean followsEmptyCells() {
    return afterBareSeparators;
  }

  public long lineNumber() {
    return lineNumber;
  }

  /** Whether a name from this file was decoded by a guess at its code page. */
  public boolean isGuess(String name) {
    return text.isGuess(name);
  }

  public NumberParser numbers() {
    return numbers;
  }

  /** The whole table as a matrix. */
  public Matrix matrix() throws IOException {
    List<double[]> rows = new ArrayList<>();
    for (List<String> cells = nextRow(); cells != null; cells = nextRow()) {
      Memory.require(3.0 * Double.BYTES * (rows.size() + 1) * (width() + 4), "the matrix");
      int filled = cells.size();
      while (filled > width() && cells.get(filled - 1).isEmpty()) {
        filled--;
      }
      double[] row = new double[filled > width() ? filled : width()];
      for (int j = 0; j < row.length; j++) {
        String cell = j < cells.size() ? cells.get(j) : "";
        try {
          row[j] = numbers.parse(cell);
          if (!Double.isFinite(row[j]) || j >= width()) {
            throw new InvalidInputException(
                j >= width() ? "the other rows have no such column" : NumberParser.complaint(cell));
          }
        } catch (InvalidInputException e) {
          throw e.at("line " + lineNumber + ", column " + (j + 1));
        }
      }
      rows.add(row);
    }
    return Matrix.ofRows(rows.toArray(double[][]::new));
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
