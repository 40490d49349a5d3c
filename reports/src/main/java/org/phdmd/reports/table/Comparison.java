package org.phdmd.reports.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Trust;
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
  private final List<CaseRows> cases;
  private final SweptValues swept;

  /** Tells which solvers the evidence marks as best or tied. */
  @FunctionalInterface
  public interface Marks {
    Tone of(Group group, Column error);
  }

  /** The solvers' order gives their colours. */
  public Comparison(List<String> solvers, List<CaseRows> cases) {
    this.solvers = solvers;
    this.cases = cases;
    groups = cases.stream().flatMap(each -> each.groups().stream()).toList();
    swept = new SweptValues(cases.stream().map(CaseRows::swept));
    added =
        groups.stream()
            .flatMap(group -> group.rows().stream())
            .flatMap(row -> row.addedColumns().stream())
            .distinct()
            .toList();
    errors =
        Stream.concat(RANKED.stream(), added(Column.Kind.ERROR)).filter(this::isPresent).toList();
  }

  public List<String> solvers() {
    return solvers;
  }

  public List<CaseRows> cases() {
    return cases;
  }

  /** Those of all cases. */
  public List<Group> groups() {
    return groups;
  }

  public SweptValues swept() {
    return swept;
  }

  public boolean hasProblems() {
    return !cases.get(0).problem().isEmpty();
  }

  public boolean isRepeated() {
    return cases.stream().anyMatch(each -> each.repetitions() > 1);
  }

  /** Their number, or its range over the problems. */
  public String repetitions() {
    IntSummaryStatistics counts =
        cases.stream().mapToInt(CaseRows::repetitions).summaryStatistics();
    return counts.getMin()
        + (counts.getMax() > counts.getMin() ? " to " + counts.getMax() : "")
        + " repetitions";
  }

  /** The headers of the columns that name a solver and a case. */
  public List<String> leadingHeaders() {
    List<String> headers =
        new ArrayList<>(hasProblems() ? List.of("solver", "problem") : List.of("solver"));
    headers.addAll(swept.keys());
    return headers;
  }

  /** A line with those columns, and then the given cells. */
  public Line line(Group group, List<Cell> values) {
    List<Cell> cells = new ArrayList<>(List.of(Cell.of(group.solver())));
    if (hasProblems()) {
      cells.add(Cell.of(cases.get(group.caseIndex()).problem()));
    }
    swept.keys().forEach(key -> cells.add(swept.cell(group.swept(), key)));
    cells.addAll(values);
    return new Line(cells, solvers.indexOf(group.solver()), group.caseIndex());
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

  /** The errors that at least one row has, the most telling first. */
  public List<Column> errors() {
    return errors;
  }

  /** The median of an error with its quartiles and its mark. */
  public static Cell error(Group group, Column column, Marks marks) {
    Cell cell = group.spread(column);
    return cell.tone() == Tone.PLAIN && cell.value() != null
        ? cell.with(marks.of(group, column))
        : cell;
  }

  /** What the errors in a table are. */
  public String captionOfErrors() {
    return "Errors are relative"
        + (isPresent(Column.RMS_ERROR)
            ? ", and those of scattering parameters to the incoming wave."
            : ".")
        + (isRepeated()
            ? " Values are medians over " + repetitions() + ", with the quartiles in brackets."
            : "");
  }

  /** A line per case and solver. The legend says what the marks mean. */
  public Sheet byCase(Marks marks, String legend) {
    List<String> keys = swept.keys();
    List<Column> counts =
        Stream.of(Column.ORDER, Column.RANK, Column.ITERATIONS)
            .filter(column -> isPresent(column) && !keys.contains(column.key()))
            .toList();
    List<Column> residuals =
        Stream.of(Column.RESIDUAL, Column.GAP).filter(this::isPresent).toList();
    List<String> headers = leadingHeaders();
    headers.add("verdict");
    boolean judged = groups.stream().anyMatch(group -> !trust(group).text().isEmpty());
    if (judged) {
      headers.add(Column.TRUST.title());
    }
    List<Column> flags = added(Column.Kind.FLAG).toList();
    List<Column> numbers =
        Stream.of(
                Stream.of(Column.EXPECTED_H2_ERROR).filter(this::isPresent),
                Stream.of(Column.IMPROPER_ERROR)
                    .filter(
                        column ->
                            groups.stream()
                                .anyMatch(group -> group.quantile(column, 1).orElse(0) > 0)),
                added(Column.Kind.NUMBER),
                residuals.stream())
            .flatMap(columns -> columns)
            .toList();
    Stream.of(errors, flags, numbers, counts)
        .forEach(columns -> columns.forEach(column -> headers.add(column.title())));
    List<Line> lines = new ArrayList<>();
    for (Group group : groups) {
      List<Cell> cells = new ArrayList<>(List.of(verdict(group)));
      if (judged) {
        cells.add(trust(group));
      }
      errors.forEach(column -> cells.add(error(group, column, marks)));
      flags.forEach(column -> cells.add(share(group, column)));
      numbers.forEach(column -> cells.add(Cell.scientific(group.median(column))));
      counts.forEach(
          column ->
              cells.add(
                  group.median(column).isPresent()
                      ? Cell.plain(group.median(column).getAsDouble())
                      : Cell.of("")));
      lines.add(line(group, cells));
    }
    return new Sheet(
        cases.size() == 1 ? "Results" : "Results by case",
        captionOfErrors()
            + legend
            + (residuals.isEmpty()
                ? ""
                : " f is the relative residual of the fit"
                    + (residuals.size() > 1
                        ? ", and the gap bounds how far its square is above the minimum."
                        : ".")),
        headers,
        lines);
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
  public static Cell verdict(Group group) {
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

  /** An error as a sentence names it. */
  public static String nameOf(Column error) {
    return error.title() + (error.title().contains("error") ? "" : " error");
  }

  /** A line per solver with its verdict over all cases, for a study that has nothing to rank. */
  public Sheet bySolver() {
    return new Sheet(
        "Results over all " + cases.size() + " cases",
        "",
        List.of("solver", "verdict"),
        solvers.stream()
            .map(
                solver ->
                    new Line(
                        List.of(Cell.of(solver), verdict(Group.across(cases, solver))),
                        solvers.indexOf(solver),
                        -1))
            .toList());
  }
}
