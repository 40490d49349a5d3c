package org.phdmd.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.internal.table.TableReader;
import org.phdmd.core.internal.table.Timestamps;
import org.phdmd.core.io.DataLayout.Role;

/** Reads trajectories from a text table with a sample per row. */
final class TableData {
  private static final Map<String, Double> TIME_UNITS =
      Map.of(
          "ms", 1e-3, "msec", 1e-3, "us", 1e-6, "µs", 1e-6, "μs", 1e-6, "ns", 1e-9, "min", 60.0,
          "h", 3600.0);

  private final TableReader table;
  private final DataLayout layout;
  private final List<List<String>> headers;
  private final Columns columns;
  private final List<String> notes = new ArrayList<>();
  private final Timestamps timestamps = new Timestamps();
  private @Nullable Boolean stamped;
  private int headerIndex;

  TableData(TableReader table, DataLayout layout) {
    this.table = table;
    this.layout = layout;
    headers = table.headers();
    columns = chooseHeader();
  }

  /**
   * The header is the line above the data under which the columns can be found; the others are
   * titles and units.
   */
  private Columns chooseHeader() {
    InvalidInputException first = null;
    List<Integer> order =
        IntStream.range(0, headers.size())
            .boxed()
            .sorted(
                Comparator.comparingLong(
                    (Integer i) ->
                        -headers.get(i).stream()
                            .filter(cell -> !cell.isEmpty())
                            .distinct()
                            .count()))
            .toList();
    for (int i : order) {
      try {
        headerIndex = i;
        return new Columns(headers.get(i), table.width(), layout);
      } catch (InvalidInputException e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
    try {
      return new Columns(List.of(), table.width(), layout);
    } catch (InvalidInputException e) {
      throw table
          .lineAboveData()
          .map(
              line ->
                  e.at(
                      Words.quote(line)
                          + " does not have one name for each of the "
                          + Words.count(table.width(), "column")))
          .orElse(e);
    }
  }

  DataFile read() throws IOException {
    int[] wanted =
        Stream.of(Role.STATES, Role.INPUTS, Role.OUTPUTS, Role.DERIVATIVES)
            .flatMapToInt(role -> Arrays.stream(columns.of(role)))
            .toArray();
    int states = columns.of(Role.STATES).length;
    int derivatives = columns.of(Role.DERIVATIVES).length;
    if (derivatives != 0 && derivatives != states) {
      throw new InvalidInputException(
          "there are "
              + Words.count(derivatives, "derivative")
              + " for "
              + Words.count(states, "state"));
    }
    SampleStore store =
        new SampleStore(
            states,
            columns.of(Role.INPUTS).length,
            columns.of(Role.OUTPUTS).length,
            derivatives > 0);
    Gaps gaps = new Gaps(layout);
    double unit = layout.step > 0 ? 1 : timeUnit();
    double[] row = new double[1 + wanted.length];
    long index = 0;
    for (List<String> cells = table.nextRow(); cells != null; cells = table.nextRow()) {
      if (layout.step > 0 && table.followsEmptyCells() && index > 0) {
        gaps.missing("line " + table.lineNumber() + ": the row before it has no values");
      }
      boolean whole = cells.size() >= table.width();
      if (!whole) {
        gaps.missing(
            "line "
                + table.lineNumber()
                + ", "
                + columns.describe(cells.size())
                + ": the row ends after "
                + Words.count(cells.size(), "cell"));
      }
      for (int k = layout.step > 0 ? 1 : 0; whole && k < row.length; k++) {
        row[k] = value(cells, k == 0 ? columns.of(Role.TIME)[0] : wanted[k - 1], k == 0, gaps);
        whole = !Double.isNaN(row[k]);
      }
      if (whole) {
        row[0] =
            layout.step > 0
                ? (double) index * layout.step
                : Boolean.TRUE.equals(stamped) ? row[0] : row[0] * unit;
        gaps.sample(row[0], store.size(), "line", table.lineNumber());
        store.add(row);
      }
      index++;
    }
    store.finish();
    if (Arrays.stream(wanted).mapToObj(columns::name).anyMatch(table::isGuess)) {
      notes.add(
          "the file is not Unicode, so its column names were read as Western European; the numbers"
              + " do not depend on this");
    }
    return new DataFile(
        gaps.cut(store, notes),
        role -> Arrays.stream(columns.of(role)).mapToObj(columns::name).toList(),
        notes,
        Optional::empty);
  }

  /** NaN stands for a gap. */
  private double value(List<String> cells, int column, boolean time, Gaps gaps) {
    String cell = column < cells.size() ? cells.get(column) : "";
    try {
      if (time && stamped == null && !NumberParser.isMissing(cell)) {
        stamped = Timestamps.looksLikeOne(cell);
      }
      boolean stamp = time && Boolean.TRUE.equals(stamped) && !NumberParser.isMissing(cell);
      double value = stamp ? timestamps.seconds(cell) : table.numbers().parse(cell);
      if (Double.isFinite(value)) {
        return value;
      }
      if (!NumberParser.isMissing(cell)) {
        throw new InvalidInputException(NumberParser.complaint(cell));
      }
    } catch (InvalidInputException e) {
      throw e.at("line " + table.lineNumber() + ", " + columns.describe(column));
    }
    gaps.missing(
        "line "
            + table.lineNumber()
            + ", "
            + columns.describe(column)
            + ": "
            + NumberParser.complaint(cell));
    return Double.NaN;
  }

  /** Seconds per unit of the time column, from its name or from a row of units. */
  private double timeUnit() {
    int column = columns.of(Role.TIME)[0];
    for (int i = headerIndex; i < headers.size(); i++) {
      String cell = column < headers.get(i).size() ? headers.get(i).get(column) : "";
      String unit = Columns.unit(cell).orElse(i == headerIndex ? "" : cell).strip();
      Double seconds = TIME_UNITS.get(unit.toLowerCase(Locale.ROOT));
      if (seconds != null) {
        notes.add("time is in " + unit + " and was converted to seconds");
        return seconds;
      }
    }
    return 1;
  }
}
