package org.phdmd.core.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.table.Lines;
import org.phdmd.core.internal.table.TableReader;
import org.phdmd.core.internal.table.TransposedLines;
import org.phdmd.core.internal.table.Workbook;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/** Opens the table that a text file or a workbook holds, turned so that it has a sample per row. */
final class TableFiles {
  private static final Setting COLUMNS = Setting.of("samples-in", "columns");

  private TableFiles() {}

  static FileContents read(Path file, Format format, DataLayout layout, DoubleConsumer progress)
      throws IOException {
    if (format == Format.TABLE) {
      return read(() -> Lines.open(file, progress), layout, new ArrayList<>());
    }
    try (Workbook book = new Workbook(file)) {
      String sheet =
          layout.sheet.isEmpty() ? onlySheet(book, layout) : namedSheet(book, layout.sheet);
      List<Diagnostic> notes = new ArrayList<>();
      if (layout.sheet.isEmpty() && book.sheets().size() > 1) {
        notes.add(
            Diagnostic.remark(
                "sheet",
                "read the sheet " + Words.quote(sheet) + " of " + Words.list(book.sheets())));
      }
      try {
        return read(() -> book.lines(sheet), layout, notes);
      } catch (InvalidInputException e) {
        throw e.at("sheet " + Words.quote(sheet));
      }
    }
  }

  /**
   * The table as a matrix. Of a workbook, that is the sheet of the given name, or its only one with
   * numbers.
   */
  static Matrix matrix(Path file, Format format, String name, char decimalMark) throws IOException {
    if (format == Format.TABLE) {
      try (TableReader table = new TableReader(Lines.open(file, fraction -> {}), decimalMark)) {
        return table.matrix();
      }
    }
    try (Workbook book = new Workbook(file)) {
      List<String> sheets =
          book.sheets().contains(name) ? List.of(name) : sheetsWith(book, table -> {});
      Require.that(
          sheets.size() == 1,
          "the matrix must be on the only sheet with numbers, or on one called "
              + name
              + "; the sheets are: "
              + Words.list(book.sheets()));
      try (TableReader table = new TableReader(book.lines(sheets.get(0)), decimalMark)) {
        return table.matrix();
      }
    }
  }

  static String namedSheet(Workbook book, String name) {
    List<String> sheets = book.sheets();
    return sheets.stream()
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .or(
            () ->
                IntStream.range(0, sheets.size())
                    .filter(k -> name.equals(String.valueOf(k + 1)))
                    .mapToObj(sheets::get)
                    .findFirst())
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "there is no sheet " + Words.quote(name) + Words.suggest(name, sheets)));
  }

  /** The one that has numbers, or else the one that has the columns. */
  private static String onlySheet(Workbook book, DataLayout layout) throws IOException {
    List<String> filled = book.sheets().size() == 1 ? book.sheets() : sheetsWith(book, table -> {});
    Require.that(!filled.isEmpty(), "no sheet has rows of numbers");
    List<String> fitting =
        filled.size() == 1
            ? filled
            : sheetsWith(
                book, table -> new TableData(table, layout, new ArrayList<>()).requireTime());
    Require.coded(
        fitting.size() == 1,
        "sheet",
        "several sheets have numbers ("
            + Words.list(filled)
            + "), and "
            + (fitting.isEmpty() ? "none has" : "more than one has")
            + " the columns; choose one with ",
        Setting.of("sheet"));
    return fitting.get(0);
  }

  private static List<String> sheetsWith(Workbook book, Consumer<TableReader> check)
      throws IOException {
    List<String> sheets = new ArrayList<>();
    for (String sheet : book.sheets()) {
      try (TableReader table = new TableReader(book.lines(sheet), ' ')) {
        check.accept(table);
        sheets.add(sheet);
      } catch (InvalidInputException otherContent) {
        // Notes, charts and settings have sheets of their own.
      }
    }
    return sheets;
  }

  private static FileContents read(
      FileAccess.Reading<Lines> source, DataLayout layout, List<Diagnostic> notes)
      throws IOException {
    boolean inColumns = Boolean.FALSE.equals(layout.samplesInRows);
    try (TableReader table = new TableReader(source.run(), layout.decimalMark)) {
      if (layout.samplesInRows == null && table.hasSignalsInRows()) {
        notes.add(
            Diagnostic.remark(
                "orientation",
                "each row starts with a name, so the samples were read from the columns"));
      } else if (!inColumns || table.hasNamesOnTop()) {
        // One setting serves all files of a command, and may be meant for its arrays.
        if (inColumns) {
          notes.add(
              Diagnostic.remark(
                  "orientation",
                  "the table has its names above the columns, so its samples were read from the"
                      + " rows"));
        }
        return readRows(table, layout, notes);
      }
    }
    try (Lines lines = source.run();
        TableReader table =
            new TableReader(new TransposedLines(lines, layout.decimalMark), layout.decimalMark)) {
      return new TableData(table, layout, notes).read();
    }
  }

  private static FileContents readRows(TableReader table, DataLayout layout, List<Diagnostic> notes)
      throws IOException {
    boolean suspect =
        layout.samplesInRows == null && table.isWide() && table.lineAboveData().isEmpty();
    try {
      FileContents contents = new TableData(table, layout, notes).read();
      if (suspect
          && 2 * contents.names().values().stream().mapToInt(List::size).sum() < table.width()) {
        notes.add(
            Diagnostic.remark(
                "orientation",
                "the table has more columns than rows, and most are unused; if it has a sample per"
                    + " column, give ",
                COLUMNS));
      }
      return contents;
    } catch (InvalidInputException e) {
      throw suspect
          ? new InvalidInputException(
              e.diagnostic()
                  .followedBy(
                      ". The table has more columns than rows; if it has a sample per column, give"
                          + " ",
                      COLUMNS),
              e)
          : e;
    }
  }
}
