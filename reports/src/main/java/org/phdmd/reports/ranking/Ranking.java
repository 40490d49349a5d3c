package org.phdmd.reports.ranking;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Row;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.table.Sheet.Tone;

/**
 * The solvers over all problems, each problem by the most telling error that is finite in any of
 * its rows, and with the same weight.
 */
public final class Ranking {
  private final Comparison study;

  /** One for each problem that has any error. */
  private final List<Outcome> outcomes = new ArrayList<>();

  private final Map<String, Double> meanRanks = new LinkedHashMap<>();

  /**
   * One solver on one problem.
   *
   * @param factors its error over the least of any solver, in each case and draw; infinite where it
   *     has no finite error
   * @param seconds the median time of its fits
   */
  @SuppressWarnings("ArrayRecordComponent") // They are drawn, never compared.
  public record Performance(double[] factors, OptionalDouble seconds) {}

  /** A problem of one case has the outcome that its table shows. */
  public Ranking(Comparison study, CaseMarks marks) {
    this.study = study;
    List<Contest> contests =
        CaseRows.byProblem(study.cases()).values().stream()
            .flatMap(
                cases ->
                    study.errors().stream()
                        .map(error -> new Contest(cases, error))
                        .filter(Contest::isHeld)
                        .sorted(Comparator.comparing(contest -> !contest.isSolved()))
                        .limit(1))
            .toList();
    Iterator<Outcome> pooled =
        Outcome.of(
                contests.stream().filter(contest -> contest.cases().size() > 1).toList(),
                Outcome.LEVEL_OF_SWEEPS)
            .iterator();
    for (Contest contest : contests) {
      outcomes.add(
          contest.cases().size() > 1
              ? pooled.next()
              : marks.outcome(contest.cases().get(0).index(), contest.error()));
    }
    List<double[]> ranks =
        contests.stream().map(contest -> contest.meanRanks(study.solvers())).toList();
    for (String solver : study.solvers()) {
      meanRanks.put(
          solver, ranks.stream().mapToDouble(each -> each[meanRanks.size()]).average().orElse(1));
    }
  }

  /** True with one solver, or without any error. */
  public boolean isEmpty() {
    return outcomes.isEmpty() || study.solvers().size() < 2;
  }

  /** The result in a sentence or two. */
  public String finding() {
    return isEmpty() ? "" : Finding.of(outcomes, meanRanks, study.hasProblems());
  }

  /** Those that the problems are ranked by. */
  public List<Column> errors() {
    return outcomes.stream().map(outcome -> outcome.contest().error()).distinct().toList();
  }

  public String errorNames() {
    return errors().stream().map(Comparison::nameOf).collect(Collectors.joining(" or "));
  }

  /** On each problem. */
  public List<Performance> performance(String solver) {
    return outcomes.stream()
        .map(Outcome::contest)
        .map(
            contest ->
                new Performance(
                    contest.cases().stream()
                        .flatMapToDouble(each -> Arrays.stream(factors(contest, each, solver)))
                        .toArray(),
                    Group.across(contest.cases(), solver).median(Column.FIT_SECONDS)))
        .toList();
  }

  private static double[] factors(Contest contest, CaseRows each, String solver) {
    double[] own = contest.errors(each, solver);
    List<double[]> all =
        each.groups().stream().map(group -> contest.errors(each, group.solver())).toList();
    return Vectors.of(
        own.length,
        k ->
            Double.isInfinite(own[k])
                ? own[k]
                : Math.exp(
                    Contest.logRatio(
                        own[k],
                        all.stream().mapToDouble(errors -> errors[k]).min().orElseThrow())));
  }

  /** A line per solver, the best first. Without the times, it is the same on every run. */
  public Sheet sheet(boolean timed) {
    boolean several = outcomes.size() > 1;
    List<String> solvers =
        study.solvers().stream().sorted(Comparator.comparing(meanRanks::get)).toList();
    DoubleFunction<String> format = Ratios.formatFor(solvers.stream().mapToDouble(this::ratio));
    List<Sheet.Line> lines = new ArrayList<>();
    for (String solver : solvers) {
      Group rows = Group.across(study.cases(), solver);
      int tried = rows.rows().size() - rows.count(Row.SKIPPED);
      double rank = requireNonNull(meanRanks.get(solver));
      double unsolved =
          performance(solver).stream()
              .mapToDouble(
                  each ->
                      Arrays.stream(each.factors)
                          .map(factor -> Double.isInfinite(factor) ? 1 : 0)
                          .average()
                          .orElseThrow())
              .average()
              .orElseThrow();
      List<Cell> cells =
          new ArrayList<>(
              List.of(
                  Cell.of(solver),
                  new Cell(
                      Ratios.fixed(rank, 2),
                      rank,
                      several ? Tone.PLAIN : outcomes.get(0).tone(solver),
                      "")));
      if (several) {
        Stream.of(Tone.BEST, Tone.TIE)
            .forEach(
                tone ->
                    cells.add(
                        Cell.plain(
                            outcomes.stream()
                                .filter(outcome -> outcome.tone(solver) == tone)
                                .count())));
      }
      cells.add(Ratios.cell(ratio(solver), format));
      cells.add(percent(unsolved).with(unsolved > 0 ? Tone.BAD : Tone.PLAIN));
      Stream.of(Column.STABLE, Column.PASSIVE)
          .forEach(
              flag ->
                  cells.add(
                      tried == 0 ? Cell.of("") : percent((double) rows.count(flag, true) / tried)));
      if (timed) {
        cells.add(Cell.scientific(rows.median(Column.FIT_SECONDS)));
      }
      lines.add(new Sheet.Line(cells, study.solvers().indexOf(solver), -1));
    }
    return new Sheet(
        "Ranking",
        caption(several, timed),
        Stream.of(
                List.of("solver", "mean rank"),
                several ? List.of("best", "tied") : List.<String>of(),
                List.of("ratio", "unsolved", "stable", "passive"),
                timed ? List.of("seconds") : List.<String>of())
            .flatMap(List::stream)
            .toList(),
        lines);
  }

  private String caption(boolean several, boolean timed) {
    return "Solvers are ranked by the "
        + errorNames()
        + " in each case and repetition"
        + (several
            ? ", and each problem has the same weight. Best and tied count the problems on which"
                + " the evidence puts a solver first, alone or with others."
            : ". Bold marks a solver that the evidence puts first, and italics those that tie for"
                + " that.")
        + " The ratio is the geometric mean of its error over that of "
        + Ratios.baselineOf(study)
        + ", where both are finite. A run is unsolved, and ranks last, if the solver failed, does"
        + " not apply or has an infinite error. Stable and passive are shares of the fits that it"
        + " tried"
        + (timed ? ", and the time is their median." : ".");
  }

  /** NaN if there is no run that both solved. */
  private double ratio(String solver) {
    return Math.exp(
        outcomes.stream()
            .map(Outcome::contest)
            .flatMapToDouble(
                contest ->
                    contest.logRatios(solver, contest.cases().get(0).baseline()).stream()
                        .flatMapToDouble(Arrays::stream)
                        .filter(Double::isFinite)
                        .average()
                        .stream())
            .average()
            .orElse(Double.NaN));
  }

  /** Only all is 100%, and only none is 0%. */
  private static Cell percent(double share) {
    long percent =
        share == 0 || share == 1
            ? (long) (100 * share)
            : Math.max(1, Math.min(99, Math.round(100 * share)));
    return new Cell(percent + "%", share, Tone.PLAIN, "");
  }
}
