package org.phdmd.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.internal.table.Header;
import org.phdmd.core.internal.table.TableReader;
import org.phdmd.core.internal.table.Timestamps;
import org.phdmd.core.internal.units.TimeUnits;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.text.Words;

/** Reads trajectories from a table with a sample per row. */
final class TableData {
  private final TableReader table;
  private final DataLayout layout;
  private final List<Diagnostic> notes;
  private final Header header;
  private final Columns columns;
  private final Timeline timeline;
  private final Timestamps timestamps;

  /** The column of the time, or −1. */
  private final int clock;

  private final double step;
  private final List<DoubleSummaryStatistics> ranges;
  private @Nullable TimeScale scale;
  private boolean stamped;

  TableData(TableReader table, DataLayout layout, List<Diagnostic> notes) {
    this.table = table;
    this.layout = layout;
    this.notes = notes;
    header = table.header(names -> Columns.recognised(names, layout));
    try {
      columns =
          new Columns(
              header, table.width(), Timestamps.looksLikeOne(table.firstCell()), layout, notes);
    } catch (InvalidInputException e) {
      throw table
          .lineAboveData()
          .filter(line -> header.names().isEmpty())
          .map(
              line ->
                  e.at(
                      Words.quote(line)
                          + " does not have one name for each of the "
                          + Words.count(table.width(), "column")))
          .orElse(e);
    }
    clock = columns.of(Role.TIME).length == 1 ? columns.of(Role.TIME)[0] : -1;
    step = clock < 0 ? layout.stepWithoutTimes(notes) : 0;
    timeline = new Timeline(layout, columns.of(Role.STATES).length > 0, table.noun());
    timestamps = new Timestamps(notes);
    ranges =
        Stream.generate(DoubleSummaryStatistics::new)
            .limit(layout.surveying ? columns.width() : 0)
            .toList();
  }

  void requireTime() {
    if (clock < 0 && step == 0) {
      throw new InvalidInputException(
          columns
              .asResponse()
              .orElseGet(
                  () ->
                      Diagnostic.of(
                          "no-time",
                          "no column is called t or time; give one with ",
                          Setting.of("time"),
                          ", or give ",
                          Setting.of("step"),
                          ". The columns are: " + columns.listed())));
    }
  }

  FileContents read() throws IOException {
    if (!layout.surveying) {
      requireTime();
    } else if (clock < 0 && step == 0) {
      columns.asResponse().ifPresent(notes::add);
    }
    int[] wanted =
        Role.SIGNALS.stream().flatMapToInt(role -> Arrays.stream(columns.of(role))).toArray();
    int states = columns.of(Role.STATES).length;
    int derivatives = columns.of(Role.DERIVATIVES).length;
    Require.that(
        derivatives == 0 || derivatives == states,
        "there are "
            + Words.count(derivatives, "derivative")
            + " for "
            + Words.count(states, "state"));
    SampleStore store = new SampleStore(role -> columns.of(role).length);
    double[] row = new double[1 + wanted.length];
    double[] before = new double[row.length];
    AtomicReference<List<String>> lastCells = new AtomicReference<>(List.of());
    long index = 0;
    for (List<String> next = table.nextRow(); next != null; next = table.nextRow(), index++) {
      List<String> cells = next;
      if (step > 0 && table.followsEmptyCells() && index > 0) {
        timeline.missing(table.place() + ": the row before it has no values");
      }
      if (table.followsHeader()) {
        timeline.restart(table.number(), clock >= 0);
      }
      survey(cells);
      row[0] = (double) index * (step > 0 ? step : 1);
      if (parse(cells, wanted, row)
          && timeline.sample(
              row[0],
              table.number(),
              () ->
                  wanted.length > 0
                      ? Timeline.Change.between(before, row, states)
                      : cells.equals(lastCells.get())
                          ? Timeline.Change.NONE
                          : Timeline.Change.PORTS)) {
        store.add(row);
        System.arraycopy(row, 0, before, 0, row.length);
        lastCells.setPlain(cells);
      }
    }
    store.finish();
    notes.addAll(table.notes());
    if (Arrays.stream(wanted).mapToObj(columns::name).anyMatch(table::isGuess)) {
      notes.add(
          Diagnostic.remark(
              "encoding",
              "the file is not Unicode, so its column names were read as Western European; the"
                  + " numbers do not depend on this"));
    }
    return contents(timeline.cut(store::slice, notes));
  }

  /** Fills the row, and returns whether it is whole. */
  private boolean parse(List<String> cells, int[] wanted, double[] row) {
    if (cells.size() < table.width()) {
      timeline.missing(
          table.place()
              + ", "
              + columns.describe(cells.size())
              + ": the row ends after "
              + Words.count(cells.size(), "cell")
              + (cells.size() == 1 ? ", " + Words.quote(cells.get(0)) : ""));
      return false;
    }
    for (int k = clock < 0 ? 1 : 0; k < row.length; k++) {
      int column = k == 0 ? clock : wanted[k - 1];
      String cell = column < cells.size() ? cells.get(column) : "";
      try {
        row[k] = k == 0 ? time(cell) : table.numbers().parse(cell);
        if (!Double.isFinite(row[k]) && !NumberParser.isMissing(cell)) {
          throw new InvalidInputException(NumberParser.complaint(cell));
        }
      } catch (InvalidInputException e) {
        throw e.at(table.place() + ", " + columns.describe(column));
      }
      if (!Double.isFinite(row[k])) {
        timeline.missing(
            table.place() + ", " + columns.describe(column) + ": " + NumberParser.complaint(cell));
        return false;
      }
    }
    return true;
  }

  /**
   * In seconds; NaN if the cell holds no time. The first one shows whether they are numbers or
   * stamps.
   */
  private double time(String cell) {
    stamped |= scale == null && Timestamps.looksLikeOne(cell);
    if (stamped) {
      return NumberParser.isMissing(cell) ? Double.NaN : timestamps.seconds(cell);
    }
    double time = table.numbers().parse(cell);
    if (scale == null && Double.isFinite(time)) {
      scale =
          new TimeScale(
              header.channel(clock).name(),
              statedUnit(),
              TimeScale.exact(time, cell),
              layout,
              notes);
    }
    return scale == null || !Double.isFinite(time) ? Double.NaN : scale.seconds(time, cell);
  }

  /** From the time's name, the row of units or a comment; one that is understood comes first. */
  private String statedUnit() {
    String label = header.label(clock);
    // A comment that passes for the header may be prose.
    String inName =
        header.firm()
                || TimeUnits.isTimeName(label)
                || TimeUnits.seconds(TimeUnits.inName(label)).isPresent()
            ? TimeUnits.inName(label)
            : "";
    String below = header.unitBelow(clock);
    if (!below.isEmpty() && TimeUnits.seconds(inName).isEmpty()) {
      return below;
    }
    return inName.isEmpty() ? table.timeUnitAboveData().orElse("") : inName;
  }

  private void survey(List<String> cells) {
    for (int j = 0; j < Math.min(ranges.size(), cells.size()); j++) {
      double value = NumberParser.lenient(cells.get(j));
      if (Double.isFinite(value)) {
        ranges.get(j).accept(value);
      }
    }
  }

  private FileContents contents(List<Samples> runs) {
    Map<Role, List<String>> names = new EnumMap<>(Role.class);
    Map<Integer, List<Role>> roles = new HashMap<>();
    for (Role role : Role.values()) {
      names.put(role, Arrays.stream(columns.of(role)).mapToObj(columns::name).toList());
      Arrays.stream(columns.of(role))
          .filter(j -> role != Role.TIME || j == clock)
          .forEach(j -> roles.computeIfAbsent(j, unused -> new ArrayList<>()).add(role));
    }

    Channel time =
        clock < 0
            ? new Channel("", "")
            : new Channel(header.channel(clock).name(), stamped ? "" : statedUnit());
    IntFunction<Channel> shown =
        j ->
            j == clock && scale != null && (!time.unit().isEmpty() || !scale.unit().equals("s"))
                ? new Channel(time.name(), scale.unit())
                : header.channel(j);
    return new FileContents(
        runs,
        names,
        Role.channels(
                time, role -> Arrays.stream(columns.of(role)).mapToObj(header::channel).toList())
            .withReading(layout.reading()),
        notes,
        clock >= 0 || step > 0,
        IntStream.range(0, ranges.size())
            .mapToObj(
                j ->
                    new Survey.Column(
                        String.valueOf(j + 1),
                        shown.apply(j),
                        roles.getOrDefault(j, List.of()),
                        ranges.get(j)))
            .toList());
  }
}
