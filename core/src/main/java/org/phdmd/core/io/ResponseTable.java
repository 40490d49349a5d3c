package org.phdmd.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.internal.table.Header;
import org.phdmd.core.internal.table.TableReader;
import org.phdmd.core.internal.units.Units;
import org.phdmd.core.io.FrequencyLayout.Part;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/** A frequency response in a table with a row for each frequency. */
final class ResponseTable {
  private final FrequencyLayout layout;
  private final TableReader table;
  private final Header header;
  private final Selector selector;

  ResponseTable(TableReader table, FrequencyLayout layout) {
    this.layout = layout;
    this.table = table;
    header = table.header(names -> recognised(names, layout));
    selector = new Selector(header, table.width());
  }

  /** How many of the parts a line names. Numbers do not count. */
  static int recognised(List<String> names, FrequencyLayout layout) {
    Selector selector = new Selector(new Header(names, List.of(), false), 0);
    return (int)
        Stream.of(Part.values())
            .filter(
                part -> {
                  String selection = layout.selections.get(part);
                  return (selection == null || Selector.RANGE.matcher(selection).matches())
                      ? names.stream().anyMatch(ResponseNames.of(part, names))
                      : selector.items(selection).stream()
                          .anyMatch(
                              item ->
                                  !selector.matching(item).isEmpty()
                                      || !selector.matching("-" + item).isEmpty());
                })
            .count();
  }

  /** Whether a line names the frequency and both parts of the values. */
  static boolean isHeader(List<String> names, FrequencyLayout layout) {
    Predicate<Part> named = part -> names.stream().anyMatch(ResponseNames.of(part, names));
    return recognised(names, layout) >= 3
        && (!layout.selections.isEmpty()
            || layout.forms().stream().anyMatch(form -> form.stream().allMatch(named)))
        && (layout.selections.containsKey(Part.FREQUENCY)
            || names.stream().anyMatch(ResponseNames.of(Part.FREQUENCY, names)));
  }

  /** Of several usual names, an impedance's comes before an admittance's. */
  private int[] columns(Part part) {
    String selection = layout.selections.get(part);
    if (selection != null) {
      return selector.select(
          part.word(),
          selector.items(selection).stream()
              .map(
                  item ->
                      selector.named(item).isEmpty()
                              && !selector.isPosition(item)
                              && !selector.named("-" + item).isEmpty()
                          ? "-" + item
                          : item)
              .toList(),
          false);
    }
    List<Integer> found = selector.where(ResponseNames.of(part, header.names()));
    List<Integer> ofImpedance =
        found.stream().filter(j -> Selector.bare(header.label(j)).contains("z")).toList();
    List<Integer> chosen = part != Part.FREQUENCY && ofImpedance.size() == 1 ? ofImpedance : found;
    Require.coded(
        chosen.size() < 2,
        "several-columns",
        "several columns could be the "
            + part.word()
            + " ("
            + Words.list(chosen.stream().map(header::name).toList())
            + "); choose with ",
        Setting.of(part.word()));
    return chosen.stream().mapToInt(j -> j).toArray();
  }

  ResponseColumns read(List<Diagnostic> notes) throws IOException {
    Require.coded(
        !layout.selections.containsKey(Part.RESPONSE),
        "form",
        "a table holds real numbers; name its columns with ",
        List.of(Setting.of("real"), Setting.of("imaginary")));
    int[] frequency = columns(Part.FREQUENCY);
    Optional<List<Part>> form =
        layout.forms().stream()
            .filter(
                parts ->
                    parts.size() == 2 && parts.stream().allMatch(part -> columns(part).length > 0))
            .findFirst();
    Require.coded(
        frequency.length == 1 && form.isPresent(),
        "no-response",
        ResponseNames.advice(true, header.names()),
        ". The columns are: "
            + (header.names().isEmpty()
                ? "1 to " + selector.width()
                : Words.list(
                    IntStream.range(0, selector.width()).mapToObj(header::name).toList())));
    int[] first = columns(form.orElseThrow().get(0));
    int[] second = columns(form.get().get(1));
    int[] wanted = Stream.of(frequency, first, second).flatMapToInt(Arrays::stream).toArray();
    Require.that(
        Arrays.stream(wanted).distinct().count() == wanted.length,
        "a column is selected for two parts of the response");
    List<double[]> rows = new ArrayList<>();
    List<String> places = new ArrayList<>();
    for (List<String> cells = table.nextRow(); cells != null; cells = table.nextRow()) {
      Memory.require(8.0 * Double.BYTES * (rows.size() + 1) * (wanted.length + 2), "the response");
      rows.add(parse(cells, wanted));
      places.add(table.place());
    }
    notes.addAll(table.notes());
    Require.that(!rows.isEmpty(), "the table has no rows");
    if (layout.selections.size() < 3) {
      notes.add(
          Diagnostic.remark(
              "columns",
              "read a frequency response from "
                  + Words.list(
                      Arrays.stream(wanted).mapToObj(j -> Words.quote(header.name(j))).toList())));
    }
    Matrix all = Matrix.ofRows(rows.toArray(double[][]::new)).transpose();
    return new ResponseColumns(
        channel(frequency[0]),
        all.row(0),
        form.get().contains(Part.PHASE),
        Arrays.stream(first).mapToObj(this::channel).toList(),
        all.rowRange(1, 1 + first.length),
        Arrays.stream(second).mapToObj(this::channel).toList(),
        all.rowRange(1 + first.length, all.rows()),
        Arrays.stream(wanted).skip(1).mapToObj(header::name).toList(),
        header.names(),
        places);
  }

  /** Instruments write units that only a response has, such as freq/GHz, |Z|/dB and Re(Y)/Ohm-1. */
  private Channel channel(int column) {
    Channel usual = header.channel(column);
    String label = header.name(column);
    return Units.trailing(label.replaceFirst("(?i)rad/s(ec)?$", "rad_s"))
        .filter(
            unit ->
                usual.unit().isEmpty()
                    && (FrequencyUnit.find(unit).isPresent() || unit.matches("(?i)db.*")))
        .map(unit -> new Channel(Units.withoutTrailing(label), unit))
        .orElse(usual);
  }

  private double[] parse(List<String> cells, int[] wanted) {
    double[] row = new double[wanted.length];
    for (int k = 0; k < wanted.length; k++) {
      try {
        Require.that(
            cells.size() >= table.width(),
            "the row ends after " + Words.count(cells.size(), "cell"));
        String cell = wanted[k] < cells.size() ? cells.get(wanted[k]) : "";
        row[k] = table.numbers().parse(cell);
        if (!Double.isFinite(row[k]) || (k == 0 && row[k] < 0)) {
          throw new InvalidInputException(
              Double.isFinite(row[k])
                  ? "the frequency " + Words.quote(cell) + " is negative"
                  : NumberParser.complaint(cell));
        }
      } catch (InvalidInputException e) {
        throw e.at(table.place() + ", " + selector.describe(wanted[k]));
      }
    }
    return row;
  }
}
