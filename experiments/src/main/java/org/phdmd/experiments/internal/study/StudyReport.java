package org.phdmd.experiments.internal.study;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.internal.Words;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.config.StudyKeys;
import org.phdmd.experiments.internal.output.FigureFiles;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Provenance;
import org.phdmd.experiments.internal.score.IterationTable;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.SweepFigures;
import org.phdmd.reports.internal.page.HtmlPage;
import org.phdmd.reports.internal.page.Report;
import org.phdmd.reports.internal.table.Comparison;
import org.phdmd.reports.internal.table.Group;
import org.phdmd.reports.internal.table.Row;
import org.phdmd.reports.internal.table.Sheet;
import org.phdmd.reports.internal.table.SheetText;
import org.phdmd.reports.internal.text.Csv;
import org.phdmd.reports.internal.text.Digits;
import org.phdmd.reports.internal.text.Json;

/** A finished study's tables, notes and report. */
public final class StudyReport {
  static final List<String> FILES =
      List.of(
          "results.csv",
          "results.json",
          "summary.csv",
          "config.yaml",
          "report.md",
          "report.html",
          "table.tex");

  private static final int FORMAT_VERSION = 1;
  private static final int MOST_NOTES = 12;
  private static final int MOST_TERMINAL_LINES = 40;

  private final Study study;
  private final List<UnitResult> firsts = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();

  private final List<String> notes;
  private final Comparison comparison;

  StudyReport(Study study, Function<Unit, UnitResult> results, Collection<String> dataNotes) {
    this.study = study;
    List<String> labels = study.solverLabels();

    for (Case each : study.cases()) {
      List<UnitResult> repetitions =
          IntStream.rangeClosed(1, study.keys().repetitions())
              .mapToObj(repetition -> results.apply(new Unit(each, repetition)))
              .toList();
      firsts.add(repetitions.get(0));
      for (int s = 0; s < labels.size(); s++) {
        int solver = s;
        Group group =
            new Group(
                each.index(),
                each.swept(),
                labels.get(s),
                repetitions.stream().map(result -> result.rows().get(solver)).toList());
        groups.add(group);
      }
    }
    comparison = new Comparison(labels, groups);
    notes = new ArrayList<>(dataNotes);
    notes.addAll(remarks());
  }

  /**
   * The rows of the files, each made when it is asked for, since all at once take several times the
   * memory.
   */
  private List<Map<String, @Nullable Object>> rows() {
    boolean namedOrders =
        study.sweep().axes().getOrDefault("order", List.of()).stream()
            .anyMatch(String.class::isInstance);
    int repetitions = study.keys().repetitions();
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
          Map<String, @Nullable Object> row = group.rows().get(index % repetitions).toMap(leading);
          if (!group.swept().isEmpty()) {
            row.put("case", group.caseIndex() + 1);
          }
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

  /**
   * Each kind of remark once, with the solvers that it concerns and how many rows have its like.
   */
  private List<String> remarks() {
    record Kind(String example, Set<String> solvers, AtomicInteger count) {}
    Map<String, Kind> kinds = new LinkedHashMap<>();
    Pattern numbers = Pattern.compile("-?\\d[\\d.e-]*( \\+/- \\S+i)?|poles?");
    for (String status : List.of(Row.FAILED, Row.SKIPPED, Row.OK)) {
      for (Group group : groups) {
        for (Row row : group.rows()) {
          if (row.status().equals(status) && !row.message().isEmpty()) {
            for (String remark :
                status.equals(Row.OK) ? row.remarks() : List.of(status + ": " + row.message())) {
              Kind kind =
                  kinds.computeIfAbsent(
                      numbers.matcher(remark).replaceAll(""),
                      unused -> new Kind(remark, new LinkedHashSet<>(), new AtomicInteger()));
              kind.solvers.add(row.solver());
              kind.count.incrementAndGet();
            }
          }
        }
      }
    }
    boolean single = study.cases().size() == 1 && study.keys().repetitions() == 1;
    List<String> remarks =
        new ArrayList<>(
            kinds.values().stream()
                .limit(MOST_NOTES)
                .map(
                    kind ->
                        Words.list(kind.solvers)
                            + (kind.count.get() == 1 || single
                                ? ""
                                : ", in " + kind.count + " rows like this")
                            + ": "
                            + kind.example)
                .toList());
    if (kinds.size() > MOST_NOTES) {
      remarks.add("Further remarks are in the column message of results.csv.");
    }
    return remarks;
  }

  public int failures() {
    return groups.stream().mapToInt(group -> group.count(Row.FAILED)).sum();
  }

  /** Whether every solver declined. */
  public boolean isAllSkipped() {
    return groups.stream().allMatch(group -> group.count(Row.SKIPPED) == group.rows().size());
  }

  public List<String> notes() {
    return notes;
  }

  public String subtitle() {
    Case first = study.cases().get(0);
    return (first.model() == null ? "Measured data" : first.model().type())
        + ": "
        + Words.count(study.solverLabels().size(), "solver")
        + (first.swept().isEmpty()
            ? ""
            : ", "
                + Words.count(study.cases().size(), "case")
                + " over "
                + String.join(" and ", first.swept().keySet()))
        + (study.keys().repetitions() > 1
            ? ", " + study.keys().repetitions() + " repetitions"
            : "");
  }

  /** The table that gives the answer: by case while that is short, and else by solver. */
  public Sheet lead() {
    return groups.size() <= MOST_TERMINAL_LINES || study.cases().size() == 1
        ? comparison.byCase()
        : comparison.bySolver();
  }

  void write(OutputFolder folder, String command) {
    Map<String, Object> config = study.resolved();
    Map<String, Object> provenance = Provenance.tree(command);
    List<?> iterations = firsts.get(0).iterations();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("name", study.name());
    json.put("rows", rows());
    json.put("iterations", iterations);
    json.put("notes", notes);
    json.put("config", config);
    json.putAll(provenance);
    folder.write("results.csv", out -> Csv.table(out, rows()));
    folder.write("results.json", out -> Json.pretty(out, json));
    folder.write(
        "summary.csv", out -> Csv.table(out, view(groups.size(), k -> groups.get(k).summary())));
    String yaml = Trees.yaml(config);
    folder.write("config.yaml", yaml);
    Sheet byCase = comparison.byCase();
    folder.write("table.tex", SheetText.latex(byCase));

    boolean sweep = study.cases().size() > 1;
    List<Figure> overview =
        sweep ? SweepFigures.of(study.solverLabels(), groups, comparison.errors()) : List.of();
    if (study.keys().save().contains(StudyKeys.Output.FIGURES)) {
      FigureFiles.write("figures/", overview, folder::write);
    }
    Map<String, String> facts = Provenance.facts(provenance);
    facts.put(
        "Seed",
        study.keys().seed()
            + (study.keys().repetitions() > 1
                ? "; the figures of a case show its first repetition"
                : ""));
    if (firsts.stream().anyMatch(UnitResult::seriesLeftOut)) {
      facts.put(
          "Series",
          "Trajectories that would make more than "
              + UnitRunner.SERIES_BUDGET
              + " numbers over all cases are not in the folder series.");
    }
    Report report =
        new Report(
            study.name(),
            subtitle(),
            sweep ? comparison.bySolver() : byCase,
            notes,
            overview,
            sweep ? byCase : null,
            charts(),
            iterations.stream().map(IterationTable::sheet).toList(),
            facts,
            yaml);
    folder.write("report.md", report.markdown());
    folder.write("report.html", out -> HtmlPage.write(out, report));
  }

  /** If the page has no room for all cases, it gets evenly spaced ones. */
  private List<Report.CaseCharts> charts() {
    double share =
        Math.min(
            1,
            UnitRunner.CHART_BUDGET
                / Math.max(
                    1.0,
                    (double) firsts.stream().mapToLong(result -> result.charts().length()).sum()));
    List<Report.CaseCharts> charts = new ArrayList<>();
    double credit = 0;
    for (Case each : study.cases()) {
      String packed = firsts.get(each.index()).charts();
      boolean shown = credit >= 0;
      credit += packed.length() * (share - (shown ? 1 : 0));
      Map<String, String> swept = new LinkedHashMap<>();
      each.swept().forEach((key, value) -> swept.put(key, Digits.plain(value)));
      charts.add(new Report.CaseCharts(swept, shown ? packed : ""));
    }
    return charts;
  }
}
