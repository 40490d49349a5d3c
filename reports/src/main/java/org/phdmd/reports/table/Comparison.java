package org.phdmd.reports.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Trust;
import org.phdmd.core.text.Digits;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.table.Sheet.Line;
import org.phdmd.reports.table.Sheet.Tone;

/** The tables that compare solvers. */
public final class Comparison {
  /** The standard errors by which solvers are ranked, the most telling first. */
  private static final List<Column> RANKED =
      List.of(
          Column.H2_ERROR,
          Column.HINF_ERROR,
          Column.TEST_L2_ERROR,
          Column.TEST_LINF_ERROR,
          Column.TEST_RMS_ERROR,
          Column.TRAIN_L2_ERROR,
          Column.TRAIN_LINF_ERROR,
          Column.RMS_ERROR);

  private final List<String> solvers;
  private final List<Column> added;
  private final List<Group> groups;
  private final List<Column> errors;
  private final Map<Integer, List<Group>> byCase;

  /** For each case, the least median of each error that at least two solvers have. */
  private final Map<Integer, Map<Column, Double>> least = new HashMap<>();

  /** The solvers' order gives their colours. */
  public Comparison(List<String> solvers, List<Group> groups) {
    this.solvers = solvers;
    this.groups = groups;
    added =
        groups.stream()
            .flatMap(group -> group.rows().stream())
            .flatMap(row -> row.addedColumns().stream())
            .distinct()
            .toList();
    errors =
        Stream.concat(RANKED.stream(), added(Column.Kind.ERROR)).filter(this::isPresent).toList();
    byCase = groups.stream().collect(Collectors.groupingBy(Group::caseIndex));
    byCase.forEach(
        (index, rivals) -> {
          Map<Column, Double> best = new HashMap<>();
          for (Column column : errors) {
            double[] medians =
                rivals.stream()
                    .filter(group -> competes(group, rivals, column))
                    .flatMapToDouble(group -> group.median(column).stream())
                    .sorted()
                    .toArray();
            if (rivals.stream().filter(group -> group.median(column).isPresent()).count() > 1
                && Double.isFinite(medians[0])) {
              best.put(column, medians[0]);
            }
          }
          least.put(index, best);
        });
  }

  private static boolean competes(Group group, List<Group> rivals, Column error) {
    return rivals.stream().allMatch(rival -> rival.lost(error) >= group.lost(error));
  }

  private boolean isPresent(Column column) {
    return groups.stream().anyMatch(group -> group.median(column).isPresent());
  }

  /** The columns that plug-ins filled in any row. */
  public List<Column> addedColumns() {
    return added;
  }

  private Stream<Column> added(Column.Kind kind) {
    return added.stream().filter(column -> column.kind() == kind);
  }

  /** The errors that at least one row has. */
  public List<Column> errors() {
    return errors;
  }

  /**
   * Values that print alike are equally good. A median hides the repetitions without a finite
   * error, so only solvers with the fewest of those compete.
   */
  private boolean isBest(Group group, Column column) {
    Double best = least.getOrDefault(group.caseIndex(), Map.of()).get(column);
    OptionalDouble own = group.median(column);
    return best != null
        && own.isPresent()
        && competes(group, requireNonNull(byCase.get(group.caseIndex())), column)
        && own.getAsDouble() <= 1.01 * best
        && Digits.scientific(own.getAsDouble()).equals(Digits.scientific(best));
  }

  /** A line per case and solver. */
  public Sheet byCase() {
    List<String> keys = List.copyOf(groups.get(0).swept().keySet());
    boolean repeated = groups.get(0).rows().size() > 1;
    List<Column> counts =
        Stream.of(Column.ORDER, Column.RANK, Column.ITERATIONS)
            .filter(column -> isPresent(column) && !keys.contains(column.key()))
            .toList();
    List<Column> residuals =
        Stream.of(Column.RESIDUAL, Column.GAP).filter(this::isPresent).toList();
    List<String> headers = new ArrayList<>(List.of("solver"));
    headers.addAll(keys);
    headers.add("verdict");
    boolean judged = groups.stream().anyMatch(group -> !trust(group).text().isEmpty());
    if (judged) {
      headers.add(Column.TRUST.title());
    }
    List<Column> flags = added(Column.Kind.FLAG).toList();
    List<Column> numbers =
        Stream.of(
                Stream.of(Column.EXPECTED_H2_ERROR).filter(this::isPresent),
                added(Column.Kind.NUMBER),
                residuals.stream())
            .flatMap(columns -> columns)
            .toList();
    Stream.of(errors, flags, numbers, counts)
        .forEach(columns -> columns.forEach(column -> headers.add(column.title())));
    List<Line> lines = new ArrayList<>();
    for (Group group : groups) {
      List<Cell> cells = new ArrayList<>(List.of(Cell.of(group.solver())));
      group.swept().values().forEach(value -> cells.add(Cell.plain(value)));
      cells.add(verdict(group));
      if (judged) {
        cells.add(trust(group));
      }
      for (Column column : errors) {
        Cell cell = Cell.scientific(group.median(column));
        String quartiles =
            !repeated || cell.value() == null
                ? ""
                : "["
                    + Digits.scientific(group.quantile(column, 0.25).orElseThrow())
                    + ", "
                    + Digits.scientific(group.quantile(column, 0.75).orElseThrow())
                    + "]";
        cells.add(
            new Cell(
                cell.text(),
                cell.value(),
                isBest(group, column) ? Tone.BEST : cell.tone(),
                quartiles));
      }
      flags.forEach(column -> cells.add(share(group, column)));
      numbers.forEach(column -> cells.add(Cell.scientific(group.median(column))));
      counts.forEach(
          column ->
              cells.add(
                  group.median(column).isPresent()
                      ? Cell.plain(group.median(column).getAsDouble())
                      : Cell.of("")));
      lines.add(new Line(cells, solvers.indexOf(group.solver()), group.caseIndex()));
    }
    return new Sheet(
        keys.isEmpty() ? "Results" : "Results by case",
        "Errors are relative"
            + (isPresent(Column.RMS_ERROR)
                ? ", and those of scattering parameters to the incoming wave"
                : "")
            + (solvers.size() > 1 ? ", and the least of each is marked." : ".")
            + (repeated
                ? " Values are medians over "
                    + groups.get(0).rows().size()
                    + " repetitions, with the quartiles in brackets."
                : "")
            + (residuals.isEmpty()
                ? ""
                : " f is the relative residual of the fit"
                    + (residuals.size() > 1
                        ? ", and the gap bounds how far its square is above the minimum."
                        : ".")),
        headers,
        lines);
  }

  /** A line per solver, over all cases of a sweep. */
  public Sheet bySolver() {
    return new Standings(solvers, groups).sheet(errors);
  }

  /** In how many of the rows that have a flag it is set. */
  private static Cell share(Group group, Column flag) {
    int yes = group.count(flag, true);
    int known = yes + group.count(flag, false);
    return Cell.of(known == 0 ? "" : yes + "/" + known);
  }

  /** The least trust that any of the models got. */
  private static Cell trust(Group group) {
    List<Trust> all =
        group.rows().stream()
            .flatMap(row -> row.text(Column.TRUST).stream())
            .map(word -> Trust.valueOf(word.toUpperCase(Locale.ROOT)))
            .toList();
    return all.stream()
        .max(Comparator.naturalOrder())
        .map(
            least -> {
              int count = Collections.frequency(all, least);
              return Cell.of(
                      least.name().toLowerCase(Locale.ROOT)
                          + (count < all.size() ? " " + count + "/" + all.size() : ""))
                  .with(
                      switch (least) {
                        case GOOD -> Tone.PLAIN;
                        case DOUBTFUL -> Tone.WARNING;
                        case POOR -> Tone.BAD;
                      });
            })
        .orElse(Cell.of(""));
  }

  /** What is wrong with the models, or else that they are passive. */
  static Cell verdict(Group group) {
    int total = group.rows().size();
    int unstable = group.count(Column.STABLE, false);
    List<String> faults = new ArrayList<>();
    BiConsumer<String, Integer> note =
        (word, count) -> {
          if (count > 0) {
            faults.add(word + (count < total ? " " + count + "/" + total : ""));
          }
        };
    if (group.count(Column.PASSIVE, false) == 0) {
      note.accept("passive", group.count(Column.PASSIVE, true));
    }
    note.accept("failed", group.count(Row.FAILED));
    note.accept("skipped", group.count(Row.SKIPPED));
    note.accept("unstable", unstable);
    note.accept("not passive", group.count(Column.PASSIVE, false));
    note.accept(
        "undecided",
        (int)
            group.rows().stream()
                .filter(row -> row.status().equals(Row.OK) && row.flag(Column.PASSIVE).isEmpty())
                .count());
    note.accept("not converged", group.count(Column.CONVERGED, false));
    Tone tone =
        unstable + group.count(Row.FAILED) > 0
            ? Tone.BAD
            : group.count(Column.PASSIVE, true) < total || group.count(Column.CONVERGED, false) > 0
                ? Tone.WARNING
                : Tone.PLAIN;
    return Cell.of(String.join(", ", faults)).with(tone);
  }
}
