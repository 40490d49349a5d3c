package org.phdmd.reports.study;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.FigureFiles;
import org.phdmd.reports.internal.figure.SweepFigures;
import org.phdmd.reports.internal.page.HtmlPage;
import org.phdmd.reports.internal.page.Report;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Row;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.SheetText;
import org.phdmd.reports.text.Csv;
import org.phdmd.reports.text.Yaml;

/** A finished study's tables, notes and files. */
public final class StudyReport {
  /** The names that {@link #files} always has. */
  public static final List<String> FILES =
      List.of(
          "results.csv",
          "results.json",
          "summary.csv",
          "config.yaml",
          "report.md",
          "report.html",
          "table.tex");

  private static final int FORMAT_VERSION = 1;
  private static final int MOST_TERMINAL_LINES = 40;

  private final StudyResults study;
  private final List<Group> groups = new ArrayList<>();
  private final List<String> notes;
  private final Comparison comparison;

  public StudyReport(StudyResults study) {
    this.study = study;
    for (int index = 0; index < study.cases().size(); index++) {
      StudyResults.CaseResults each = study.cases().get(index);
      for (int s = 0; s < study.solvers().size(); s++) {
        int solver = s;
        groups.add(
            new Group(
                index,
                each.swept(),
                study.solvers().get(s),
                each.repetitions().stream().map(rows -> rows.get(solver)).toList()));
      }
    }
    comparison = new Comparison(study.solvers(), groups);
    notes = new ArrayList<>(study.dataNotes());
    notes.addAll(
        GroupedNotes.of(
            groups.stream().flatMap(group -> group.rows().stream()).toList(),
            isSweep() || study.repetitions() > 1));
  }

  private boolean isSweep() {
    return study.cases().size() > 1;
  }

  /**
   * The rows of the files, each made when it is asked for, since all at once take several times the
   * memory.
   */
  private List<Map<String, @Nullable Object>> rows(Function<Row, Object> diagnostics) {
    boolean namedOrders =
        study.cases().stream().anyMatch(each -> each.swept().get("order") instanceof String);
    int repetitions = study.repetitions();
    return view(
        groups.size() * repetitions,
        index -> {
          Group group = groups.get(index / repetitions);
          Map<String, Object> leading =
              new LinkedHashMap<>(Map.of("repetition", index % repetitions + 1));
          group
              .swept()
              .forEach(
                  (key, value) ->
                      leading.put(
                          namedOrders && key.equals("order") ? "requested_order" : key, value));
          Row own = group.rows().get(index % repetitions);
          Map<String, @Nullable Object> row = own.toMap(leading);
          if (!group.swept().isEmpty()) {
            row.put("case", group.caseIndex() + 1);
          }
          row.putAll(own.laterColumns(comparison.addedColumns(), diagnostics.apply(own)));
          return row;
        });
  }

  private static <T> List<T> view(int size, IntFunction<T> item) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return item.apply(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  public int failures() {
    return groups.stream().mapToInt(group -> group.count(Row.FAILED)).sum();
  }

  /** Whether every solver declined. */
  public boolean isAllSkipped() {
    return groups.stream().allMatch(group -> group.count(Row.SKIPPED) == group.rows().size());
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public String subtitle() {
    Set<String> swept = study.cases().get(0).swept().keySet();
    return (study.model().isEmpty() ? "Measured data" : study.model())
        + ": "
        + Words.count(study.solvers().size(), "solver")
        + (swept.isEmpty()
            ? ""
            : ", "
                + Words.count(study.cases().size(), "case")
                + " over "
                + String.join(" and ", swept))
        + (study.repetitions() > 1 ? ", " + study.repetitions() + " repetitions" : "");
  }

  /** The table that gives the answer: by case while that is short, and else by solver. */
  public Sheet lead() {
    return groups.size() <= MOST_TERMINAL_LINES || !isSweep()
        ? comparison.byCase()
        : comparison.bySolver();
  }

  /** The files of the result folder that concern all cases, by name. */
  public Map<String, FileAccess.Content> files(String command, boolean withFigures) {
    Map<String, Object> platform = Platform.tree(command);
    List<?> iterations = study.cases().get(0).iterations();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("name", study.name());
    json.put(
        "rows",
        rows(
            row ->
                row.warnings().stream().map(note -> Row.tree(note.code(), note.text())).toList()));
    json.put("iterations", iterations);
    json.put("notes", notes);
    json.put("config", study.config());
    json.putAll(platform);
    String yaml = Yaml.of(study.config());
    Sheet byCase = comparison.byCase();
    List<Figure> overview =
        isSweep() ? SweepFigures.of(study.solvers(), groups, comparison.errors()) : List.of();
    Map<String, String> facts = Report.facts(platform);
    facts.putAll(study.footnotes());
    Report report =
        new Report(
            study.name(),
            subtitle(),
            null,
            isSweep() ? comparison.bySolver() : byCase,
            notes,
            overview,
            isSweep() ? byCase : null,
            charts(),
            iterations.stream().map(table -> IterationSheet.of((Map<?, ?>) table)).toList(),
            List.of(),
            facts,
            yaml);

    Map<String, FileAccess.Content> files = new LinkedHashMap<>();
    files.put(
        "results.csv",
        out ->
            Csv.table(
                out,
                rows(
                    row ->
                        row.warnings().stream()
                            .map(Row.Note::code)
                            .distinct()
                            .collect(Collectors.joining(" ")))));
    files.put("results.json", out -> Json.pretty(out, json));
    files.put(
        "summary.csv",
        out ->
            Csv.table(
                out, view(groups.size(), k -> groups.get(k).summary(comparison.addedColumns()))));
    files.put("config.yaml", FileAccess.text(() -> yaml));
    files.put("table.tex", FileAccess.text(() -> SheetText.latex(byCase)));
    files.putAll(FigureFiles.of("figures/", withFigures ? overview : List.of()));
    files.put("report.md", FileAccess.text(report::markdown));
    files.put("report.html", out -> HtmlPage.write(out, report));
    return files;
  }

  /** If the page has no room for all cases, it gets evenly spaced ones. */
  private List<Report.CaseCharts> charts() {
    double share =
        Math.min(
            1,
            CaseDrawing.PAGE_BUDGET
                / Math.max(
                    1.0,
                    (double)
                        study.cases().stream().mapToLong(each -> each.charts().length()).sum()));
    List<Report.CaseCharts> charts = new ArrayList<>();
    double credit = 0;
    for (StudyResults.CaseResults each : study.cases()) {
      boolean shown = credit >= 0;
      credit += each.charts().length() * (share - (shown ? 1 : 0));
      Map<String, String> swept = new LinkedHashMap<>();
      each.swept().forEach((key, value) -> swept.put(key, Digits.plain(value)));
      charts.add(new Report.CaseCharts(swept, shown ? each.charts() : ""));
    }
    return charts;
  }
}
