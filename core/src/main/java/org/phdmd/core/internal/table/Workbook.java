package org.phdmd.core.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.text.Words;

/** The sheets of an Excel workbook as tables. A formula gives the value that was saved with it. */
public final class Workbook implements Closeable {
  /** Excel's own numbers for its formats of dates and times. */
  private static final Set<Integer> CLOCK_FORMATS =
      Set.of(14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47);

  /** What a format shows as it stands: quoted text, escapes, colours and currencies. */
  private static final Pattern LITERAL =
      Pattern.compile(
          "\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^\\]]*]|General", Pattern.CASE_INSENSITIVE);

  /** A date in 15 digits of days is off by up to this many microseconds. */
  private static final double DATE_ROUNDING = 5;

  private final ReadableWorkbook book;

  public Workbook(Path file) throws IOException {
    book =
        FileAccess.parse(() -> new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true)));
  }

  public List<String> sheets() {
    return book.getSheets().map(Sheet::getName).toList();
  }

  /** One of {@link #sheets}. */
  public Lines lines(String sheet) throws IOException {
    Stream<Row> stream = FileAccess.parse(() -> book.findSheet(sheet).orElseThrow().openStream());
    Iterator<Row> rows = stream.iterator();
    Map<String, Boolean> clocks = new HashMap<>();
    return new Lines() {
      private long number;
      private int width;
      private @Nullable Row waiting;

      @Override
      public @Nullable String next() throws IOException {
        Row row =
            waiting != null
                ? waiting
                : FileAccess.parse(
                        () -> rows.hasNext() ? Optional.of(rows.next()) : Optional.<Row>empty())
                    .orElse(null);
        if (row == null) {
          return null;
        }
        // A workbook leaves out empty rows and trailing cells, which a text file would show.
        waiting = waiting == null && row.getRowNum() > number + 1 ? row : null;
        number = row.getRowNum() - (waiting == null ? 0L : 1L);
        width = Math.max(width, row.getCellCount());
        return FileAccess.parse(
            () ->
                Separator.line(
                    IntStream.range(0, width)
                        .mapToObj(
                            j ->
                                waiting == null && row.hasCell(j)
                                    ? text(row.getCell(j), clocks)
                                    : "")
                        .toList()));
      }

      @Override
      public long number() {
        return number;
      }

      @Override
      public String noun() {
        return "row";
      }

      @Override
      public Optional<Separator> separator() {
        return Optional.of(Separator.TAB);
      }

      @Override
      public void close() {
        stream.close();
      }
    };
  }

  private String text(Cell cell, Map<String, Boolean> clocks) {
    if (cell.getValue() instanceof Boolean flag) {
      return flag ? "1" : "0";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      String text =
          cell.getType() == CellType.ERROR
              ? Objects.requireNonNullElse(cell.getRawValue(), "")
              : cell.getText();
      return text.isEmpty() && cell.getFormula() != null
          ? "=" + cell.getFormula() + " (saved without its value)"
          : text;
    }
    boolean clock =
        CLOCK_FORMATS.contains(Objects.requireNonNullElse(cell.getDataFormatId(), 0))
            || clocks.computeIfAbsent(
                Objects.requireNonNullElse(cell.getDataFormatString(), ""),
                format -> LITERAL.matcher(format).replaceAll("").matches("(?i).*[ydhms].*"));
    return clock ? clock(number.doubleValue()) : number.toString();
  }

  /** Dates, times of day and durations are all days, and only their differences count. */
  private static String clock(double days) {
    double micros = days * 86_400e6;
    double millis = 1000 * Math.rint(micros / 1000);
    boolean dated = Math.abs(days) >= 1000;
    return (!dated
            ? Words.number(days * 86_400, 14)
            : BigDecimal.valueOf(
                    Math.round(Math.abs(micros - millis) <= DATE_ROUNDING ? millis : micros), 6)
                .toPlainString())
        + " s";
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
