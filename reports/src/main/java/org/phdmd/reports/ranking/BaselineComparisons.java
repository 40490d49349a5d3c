package org.phdmd.reports.ranking;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phdmd.core.results.Column;
import org.phdmd.reports.statistics.Paired;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.text.Csv;

/** Each solver against the baseline, in each case and by each error. */
public final class BaselineComparisons {
  private static final List<String> COLUMNS =
      List.of(
          "problem",
          "case",
          "metric",
          "solver",
          "baseline",
          "draws",
          "ratio",
          "ratio_low",
          "ratio_high",
          "p_value",
          "p_adjusted",
          "failures",
          "baseline_failures",
          "finite_ratio");

  private final Comparison study;
  private final Map<Key, Paired> pairs = new LinkedHashMap<>();
  private final Map<Paired, Double> adjusted;
  private final Map<List<Column>, DoubleFunction<String>> formats = new HashMap<>();

  private record Key(int caseIndex, Column error, String solver) {}

  public BaselineComparisons(Comparison study) {
    this.study = study;
    for (CaseRows each : study.cases()) {
      for (Column error : study.errors()) {
        Contest contest = new Contest(List.of(each), error);
        if (contest.hasErrors()) {
          each.groups().stream()
              .map(Group::solver)
              .filter(solver -> !solver.equals(each.baseline()))
              .forEach(
                  solver ->
                      pairs.put(
                          new Key(each.index(), error, solver),
                          contest.paired(solver, each.baseline())));
        }
      }
    }
    adjusted = Paired.adjusted(pairs.values().stream());
  }

  public boolean isEmpty() {
    return pairs.isEmpty();
  }

  /** Whether any comparison has more than one draw. */
  public boolean isTested() {
    return !adjusted.isEmpty();
  }

  /** comparisons.csv, in which what is not defined is empty. */
  public void write(OutputStream out) throws IOException {
    out.write(Csv.line(COLUMNS).getBytes(UTF_8));
    for (Map.Entry<Key, Paired> pair : pairs.entrySet()) {
      Key key = pair.getKey();
      Paired paired = pair.getValue();
      CaseRows each = study.cases().get(key.caseIndex);
      double ratio = paired.ratioWithFailures();
      double spread = paired.hasFailures() ? Double.NaN : paired.spread();
      out.write(
          Csv.line(
                  Stream.<Object>of(
                          each.problem(),
                          key.caseIndex + 1,
                          key.error.key(),
                          key.solver,
                          each.baseline(),
                          paired.draws(),
                          ratio,
                          ratio / spread,
                          ratio * spread,
                          paired.isTestable() ? paired.test().pValue() : Double.NaN,
                          adjusted.getOrDefault(paired, Double.NaN),
                          paired.failures(),
                          paired.otherFailures(),
                          paired.ratio())
                      .map(value -> value instanceof Double number && number.isNaN() ? "" : value)
                      .toList())
              .getBytes(UTF_8));
    }
  }

  /**
   * The ratio with its interval, in the format of a column with the ratios of those errors; empty
   * for the baseline.
   */
  public Sheet.Cell ratio(Group group, Column error, List<Column> inColumn) {
    Paired paired = pairs.get(new Key(group.caseIndex(), error, group.solver()));
    if (paired == null) {
      return Sheet.Cell.of("");
    }
    DoubleFunction<String> format =
        formats.computeIfAbsent(
            inColumn,
            errors ->
                Ratios.formatFor(
                    pairs.entrySet().stream()
                        .filter(pair -> errors.contains(pair.getKey().error))
                        .mapToDouble(pair -> pair.getValue().ratio())));
    if (paired.hasFailures()) {
      return Ratios.cell(paired.ratio(), format)
          .withDetail("(unsolved " + paired.failures() + ":" + paired.otherFailures() + ")");
    }
    return Ratios.cell(paired.ratio(), format)
        .withDetail(
            Double.isNaN(paired.spread())
                ? ""
                : "["
                    + format.apply(paired.ratio() / paired.spread())
                    + ", "
                    + format.apply(paired.ratio() * paired.spread())
                    + "]");
  }

  /** For a column of ratios. */
  public String header() {
    return "ratio to " + Ratios.baselineOf(study);
  }

  /** After the correction. */
  public Sheet.Cell pValue(Group group, Column error) {
    return Ratios.pValue(
        adjusted.get(pairs.get(new Key(group.caseIndex(), error, group.solver()))));
  }

  /** What the ratios and p-values of a table are, after a space. */
  public String legend() {
    return " A ratio is a solver's error over that of "
        + Ratios.baselineOf(study)
        + " on the same data"
        + (isTested()
            ? ": the geometric mean over the draws, with its 95% interval. p is that of Wilcoxon's"
                + " signed ranks, with Holm's correction for all "
                + pairs.values().stream().filter(Paired::isTestable).count()
                + " comparisons."
            : ".")
        + (Ratios.commonBaseline(study).isPresent()
            ? ""
            : study.cases().stream()
                .map(each -> each.baseline() + " on " + each.problem())
                .distinct()
                .collect(Collectors.joining(", ", " The baseline is ", ".")))
        + (pairs.values().stream().anyMatch(Paired::hasFailures)
            ? " Unsolved a:b says that only the solver has no finite error in a draws, and only the"
                + " baseline in b; the ratio leaves those out, and the test counts them."
            : "");
  }

  /** A line per case and solver, apart from the baseline. */
  public Sheet sheet() {
    List<String> headers = study.leadingHeaders();
    study
        .errors()
        .forEach(
            error ->
                headers.addAll(isTested() ? List.of(error.title(), "p") : List.of(error.title())));
    return new Sheet(
        "Ratios to " + Ratios.baselineOf(study),
        legend().strip(),
        headers,
        study.groups().stream()
            .filter(
                group -> !group.solver().equals(study.cases().get(group.caseIndex()).baseline()))
            .map(
                group ->
                    study.line(
                        group,
                        study.errors().stream()
                            .flatMap(
                                error ->
                                    Stream.of(
                                            ratio(group, error, List.of(error)),
                                            pValue(group, error))
                                        .limit(isTested() ? 2 : 1))
                            .toList()))
            .toList());
  }
}
