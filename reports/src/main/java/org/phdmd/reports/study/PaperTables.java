package org.phdmd.reports.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.results.Column;
import org.phdmd.reports.ranking.BaselineComparisons;
import org.phdmd.reports.ranking.CaseMarks;
import org.phdmd.reports.ranking.Ranking;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Row;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.SheetLatex;
import org.phdmd.reports.text.Escape;

/** The LaTeX tables of a study. */
record PaperTables(Comparison study, CaseMarks marks, Ranking ranking, BaselineComparisons ratios) {
  /** So many errors fit across a page, with their quartiles and without. */
  private static final int MOST_WITH_QUARTILES = 3;

  private static final int MOST_PLAIN = 6;

  /** The ranking and the chief errors, for the width of a page. */
  String whole() {
    List<Column> chief =
        study.errors().stream()
            .filter(
                error ->
                    !error.equals(Column.TRAIN_LINF_ERROR) && !error.equals(Column.TEST_LINF_ERROR))
            .toList();
    // Problems may be ranked by different errors, and each of those gets its column.
    List<Column> shown =
        Stream.concat(ranking.errors().stream(), chief.stream())
            .distinct()
            .limit(
                Math.max(
                    ranking.errors().size(), study.isRepeated() ? MOST_WITH_QUARTILES : MOST_PLAIN))
            .sorted(Comparator.comparingInt(study.errors()::indexOf))
            .toList();
    Sheet results = sheet(shown, true);
    return SheetLatex.of(
        ranking.isEmpty() ? List.of(results) : List.of(ranking.sheet(false), results));
  }

  /**
   * The ranking with its times, and a table for each error, for one column of a page; by file name.
   */
  Map<String, FileAccess.Content> narrow() {
    Map<String, FileAccess.Content> files = new LinkedHashMap<>();
    if (!ranking.isEmpty()) {
      files.put(
          "tables/ranking.tex", FileAccess.text(() -> SheetLatex.of(List.of(ranking.sheet(true)))));
      study
          .errors()
          .forEach(
              error ->
                  files.put(
                      "tables/" + Escape.fileName(error.key().replace('_', '-')) + ".tex",
                      FileAccess.text(() -> SheetLatex.of(List.of(sheet(List.of(error), false))))));
    }
    return files;
  }

  /** In each case, the ratio is that of the first of the errors that it has. */
  private Sheet sheet(List<Column> errors, boolean wide) {
    boolean residuals =
        wide
            && !study.isRepeated()
            && study.groups().stream().anyMatch(group -> group.median(Column.RESIDUAL).isPresent());
    List<String> headers = new ArrayList<>(wide ? List.of("solver", "verdict") : List.of("solver"));
    errors.forEach(error -> headers.add(error.title()));
    headers.addAll(residuals ? List.of(Column.RESIDUAL.title()) : List.of());
    headers.addAll(
        ratios.isEmpty()
            ? List.of()
            : ratios.isTested() ? List.of(ratios.header(), "p") : List.of(ratios.header()));
    List<Sheet.Line> lines = new ArrayList<>();
    for (CaseRows each : study.cases()) {
      Optional<Column> first =
          errors.stream()
              .filter(
                  error ->
                      each.groups().stream().anyMatch(group -> group.median(error).isPresent()))
              .findFirst();
      if (first.isEmpty() && !wide) {
        continue;
      }
      List<String> names =
          new ArrayList<>(study.hasProblems() ? List.of(each.problem()) : List.of());
      names.addAll(study.swept().phrases(each.swept()));
      if (!names.isEmpty()) {
        lines.add(
            new Sheet.Line(List.of(Sheet.Cell.of(String.join(", ", names))), -1, each.index()));
      }
      for (Group group : each.groups()) {
        List<Sheet.Cell> cells = new ArrayList<>(List.of(Sheet.Cell.of(group.solver())));
        cells.addAll(wide ? List.of(Comparison.verdict(group)) : List.of());
        // Without a column for the verdict, it stands where the error is missing.
        errors.forEach(
            error ->
                cells.add(
                    wide || group.median(error).isPresent() || group.count(Row.OK) > 0
                        ? Comparison.error(group, error, marks)
                        : Comparison.verdict(group)));
        cells.addAll(residuals ? List.of(group.spread(Column.RESIDUAL)) : List.of());
        cells.add(ratios.ratio(group, first.orElse(Column.H2_ERROR), errors));
        cells.add(ratios.pValue(group, first.orElse(Column.H2_ERROR)));
        lines.add(new Sheet.Line(cells.subList(0, headers.size()), -1, each.index()));
      }
    }
    return new Sheet(
        "Results",
        study.captionOfErrors()
            + marks.legend()
            + (residuals ? " f is the relative residual of the fit." : "")
            + (ratios.isEmpty()
                ? ""
                : ratios.legend()
                    + (errors.size() > 1
                        ? " In each case, this refers to the first error that is listed."
                        : "")),
        headers,
        lines);
  }
}
