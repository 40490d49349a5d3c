package org.phdmd.reports.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.results.Column;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.FigureFiles;
import org.phdmd.reports.internal.figure.RankingFigures;
import org.phdmd.reports.internal.figure.SweepFigures;
import org.phdmd.reports.internal.page.HtmlPage;
import org.phdmd.reports.internal.page.Report;
import org.phdmd.reports.ranking.BaselineComparisons;
import org.phdmd.reports.ranking.CaseMarks;
import org.phdmd.reports.ranking.Ranking;
import org.phdmd.reports.table.CaseRows;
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
          "comparisons.csv",
          "config.yaml",
          "report.md",
          "report.html",
          "table.tex");

  private static final int FORMAT_VERSION = 1;
  private static final int MOST_TERMINAL_LINES = 40;
  private static final int MOST_NAMED = 8;

  private final StudyResults study;
  private final List<Group> groups;
  private final List<String> notes;
  private final Comparison comparison;
  private final CaseMarks marks;
  private final Ranking ranking;

  public StudyReport(StudyResults study) {
    this.study = study;
    comparison =
        new Comparison(
            study.solvers(), study.cases().stream().map(StudyResults.CaseResults::rows).toList());
    groups = comparison.groups();
    marks = new CaseMarks(comparison);
    ranking = new Ranking(comparison, marks);
    notes = new ArrayList<>(study.dataNotes());
    notes.addAll(
        GroupedNotes.of(
            groups.stream().flatMap(group -> group.rows().stream()).toList(), hasSeveralRuns()));
  }

  private boolean hasSeveralCases() {
    return study.cases().size() > 1;
  }

  private boolean hasSeveralRuns() {
    return hasSeveralCases() || comparison.isRepeated();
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
    List<String> swept = comparison.swept().keys();
    List<String> subjects =
        study.cases().stream()
            .map(
                each ->
                    comparison.hasProblems()
                        ? each.rows().problem()
                        : each.model().isEmpty() ? "Measured data" : each.model())
            .distinct()
            .toList();
    return (study.config().get("version") instanceof String version
            ? "Version " + version + ", "
            : "")
        + (subjects.size() > MOST_NAMED
            ? Words.count(subjects.size(), comparison.hasProblems() ? "problem" : "model")
            : Words.list(subjects))
        + ": "
        + Words.count(study.solvers().size(), "solver")
        + (swept.isEmpty()
            ? ""
            : ", "
                + Words.count(study.cases().size(), "case")
                + " over "
                + String.join(" and ", swept))
        + (comparison.isRepeated() ? ", " + comparison.repetitions() : "");
  }

  /** The result in a sentence or two; empty with one solver. */
  String finding() {
    return ranking.finding();
  }

  private Sheet byCase() {
    return comparison.byCase(marks, marks.legend());
  }

  /**
   * The tables that give the answer: the ranking of several runs, and the cases while they are few.
   * Their text is the same on every run.
   */
  List<Sheet> lead() {
    boolean ranked = !ranking.isEmpty() && hasSeveralRuns();
    List<Sheet> sheets = new ArrayList<>(ranked ? List.of(ranking.sheet(false)) : List.of());
    // Problems with their quartiles are too wide and too long for a terminal.
    boolean few =
        groups.size() <= MOST_TERMINAL_LINES
            && !(ranked && comparison.hasProblems() && comparison.isRepeated());
    if (few || !hasSeveralCases()) {
      sheets.add(byCase());
    } else if (!ranked) {
      sheets.add(comparison.bySolver());
    }
    return sheets;
  }

  /** The finding and the leading tables. */
  public String terminal() {
    return (finding().isEmpty() ? "" : Words.printable(finding()).replace("∞", "inf") + "\n\n")
        + lead().stream().map(SheetText::terminal).collect(Collectors.joining("\n"));
  }

  private List<Figure> overview(List<Column> errors) {
    List<Figure> figures =
        new ArrayList<>(
            ranking.isEmpty() || !hasSeveralRuns()
                ? List.of()
                : RankingFigures.of(study.solvers(), ranking));
    CaseRows.byProblem(comparison.cases())
        .forEach(
            (problem, cases) -> {
              if (cases.size() > 1) {
                figures.addAll(
                    SweepFigures.of(
                        study.solvers(),
                        problem,
                        cases.stream().flatMap(each -> each.groups().stream()).toList(),
                        errors));
              }
            });
    return figures;
  }

  /** The files of the result folder that concern all cases, by name. */
  public Map<String, FileAccess.Content> files(String command, boolean withFigures) {
    Map<String, Object> platform = Platform.tree(command);
    List<?> iterations = study.cases().get(0).iterations();
    ResultRows rows = new ResultRows(comparison);
    BaselineComparisons ratios = new BaselineComparisons(comparison);
    PaperTables tables = new PaperTables(comparison, marks, ranking, ratios);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("name", study.name());
    json.put(
        "rows",
        rows.results(
            row ->
                row.warnings().stream().map(note -> Row.tree(note.code(), note.text())).toList()));
    json.put("iterations", iterations);
    json.put("notes", notes);
    json.put("config", study.config());
    json.putAll(platform);
    json.put("finding", finding());
    String yaml = Yaml.of(study.config());
    List<Sheet> ofCases = ratios.isEmpty() ? List.of(byCase()) : List.of(byCase(), ratios.sheet());
    List<Sheet> lead =
        new ArrayList<>(
            !ranking.isEmpty()
                ? List.of(ranking.sheet(true))
                : hasSeveralCases() ? List.of(comparison.bySolver()) : List.of());
    lead.addAll(hasSeveralCases() ? List.of() : ofCases);

    Map<String, String> facts = Report.facts(platform);
    facts.putAll(study.footnotes());
    Report report =
        new Report(
            study.name(),
            subtitle(),
            null,
            finding(),
            lead,
            notes,
            // With several problems, the figures of all errors would bury the rest of the page.
            overview(
                comparison.hasProblems() && !ranking.isEmpty()
                    ? ranking.errors()
                    : comparison.errors()),
            hasSeveralCases() ? ofCases : List.of(),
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
                rows.results(
                    row ->
                        row.warnings().stream()
                            .map(Row.Note::code)
                            .distinct()
                            .collect(Collectors.joining(" ")))));
    files.put("results.json", out -> Json.pretty(out, json));
    files.put("summary.csv", out -> Csv.table(out, rows.summary()));
    files.put("comparisons.csv", ratios::write);
    files.put("config.yaml", FileAccess.text(() -> yaml));
    files.put("table.tex", FileAccess.text(tables::whole));
    files.putAll(withFigures ? tables.narrow() : Map.of());
    files.putAll(
        FigureFiles.of("figures/", withFigures ? overview(comparison.errors()) : List.of()));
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
      if (comparison.hasProblems()) {
        swept.put("problem", each.rows().problem());
      }
      each.rows()
          .swept()
          .forEach((key, value) -> swept.put(key, comparison.swept().text(key, value)));
      charts.add(new Report.CaseCharts(swept, shown ? each.charts() : ""));
    }
    return charts;
  }
}
