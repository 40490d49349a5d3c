package org.phdmd.reports.ranking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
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
 * its rows, and with the same weight. A solver is left out of a problem that it does not apply to.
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
                        .filter(Contest::hasErrors)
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
    List<Map<String, Double>> ranks = contests.stream().map(Contest::ranked).toList();
    int largest = ranks.stream().mapToInt(Map::size).max().orElse(1);
    for (String solver : study.solvers()) {
      // Last of three is no better than last of six, so each field is stretched to the largest. A
      // solver without rivals has no rank there.
      ranks.stream()
          .filter(field -> field.containsKey(solver) && (field.size() > 1 || largest == 1))
          .mapToDouble(
              field ->
                  1
                      + (field.getOrDefault(solver, 1.0) - 1)
                          * (largest - 1)
                          / Math.max(1, field.size() - 1))
          .average()
          .ifPresent(mean -> meanRanks.put(solver, mean));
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

  /** On each problem that it applies to. */
  public List<Performance> performance(String solver) {
    return outcomes.stream()
        .map(Outcome::contest)
        .filter(contest -> contest.solvers().contains(solver))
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
        study.solvers().stream()
            .sorted(
                Comparator.comparing(
                    solver -> meanRanks.getOrDefault(solver, Double.POSITIVE_INFINITY)))
            .toList();
    Map<String, Function<String, Cell>> columns = new LinkedHashMap<>();
    columns.put("solver", Cell::of);
    columns.put(
        "mean rank",
        solver ->
            Ratios.cell(meanRanks.getOrDefault(solver, Double.NaN), rank -> Ratios.fixed(rank, 2))
                .with(several ? Tone.PLAIN : outcomes.get(0).tone(solver)));
    StringBuilder caption =
        new StringBuilder(
            "Solvers are ranked by the " + errorNames() + " in each case and repetition");
    if (several) {
      columns.put("best", solver -> count(outcome -> outcome.tone(solver) == Tone.BEST));
      columns.put("tied", solver -> count(outcome -> outcome.tone(solver) == Tone.TIE));
      caption.append(
          ", and each problem has the same weight. Best and tied count the problems on which the"
              + " evidence puts a solver first, alone or with others.");
    } else {
      caption.append(
          ". Bold marks a solver that the evidence puts first, and italics those that tie for"
              + " that.");
    }
    if (several
        && outcomes.stream()
            .anyMatch(outcome -> outcome.contest().solvers().size() < solvers.size())) {
      columns.put(
          "problems", solver -> count(outcome -> outcome.contest().solvers().contains(solver)));
      caption.append(
          " Problems counts those that it applies to. It is ranked on these alone, and where fewer"
              + " solvers apply, their ranks are stretched to the scale of the largest field.");
    }
    // Ratios to different solvers have no mean.
    Ratios.commonBaseline(study)
        .ifPresent(
            baseline -> {
              DoubleFunction<String> format =
                  Ratios.formatFor(solvers.stream().mapToDouble(this::ratio));
              columns.put("ratio", solver -> Ratios.cell(ratio(solver), format));
              caption.append(
                  " The ratio is the geometric mean of its error over that of "
                      + baseline
                      + ", where both are finite.");
            });
    columns.put("unsolved", solver -> share(solver, rows -> unsolved(solver), Tone.BAD));
    Stream.of(Column.STABLE, Column.PASSIVE)
        .forEach(
            flag ->
                columns.put(
                    flag.title(),
                    solver -> share(solver, rows -> rows.count(flag, true), Tone.PLAIN)));
    caption.append(
        " A fit is unsolved, and ranks last, if it failed or has an infinite error. The shares are"
            + " of the fits that a solver tried.");
    if (timed) {
      columns.put(
          "seconds",
          solver ->
              Cell.scientific(Group.across(study.cases(), solver).median(Column.FIT_SECONDS)));
      caption.append(" The time is their median.");
    }
    return new Sheet(
        "Ranking",
        caption.toString(),
        List.copyOf(columns.keySet()),
        solvers.stream()
            .map(
                solver ->
                    new Sheet.Line(
                        columns.values().stream().map(column -> column.apply(solver)).toList(),
                        study.solvers().indexOf(solver),
                        -1))
            .toList());
  }

  private Cell count(Predicate<Outcome> counted) {
    return Cell.plain(outcomes.stream().filter(counted).count());
  }

  private int unsolved(String solver) {
    return Group.across(study.cases(), solver).count(Row.FAILED)
        + outcomes.stream()
            .map(Outcome::contest)
            .mapToInt(
                contest ->
                    (int)
                        Group.across(contest.cases(), solver).rows().stream()
                            .filter(
                                row ->
                                    row.status().equals(Row.OK)
                                        && !Double.isFinite(
                                            row.number(contest.error()).orElse(Double.NaN)))
                            .count())
            .sum();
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

  /** Of the rows that were not skipped. Only all is 100%, and only none is 0%. */
  private Cell share(String solver, ToIntFunction<Group> counted, Tone ifAny) {
    Group rows = Group.across(study.cases(), solver);
    int tried = rows.rows().size() - rows.count(Row.SKIPPED);
    if (tried == 0) {
      return Cell.of("");
    }
    double share = (double) counted.applyAsInt(rows) / tried;
    long percent =
        share == 0 || share == 1
            ? (long) (100 * share)
            : Math.max(1, Math.min(99, Math.round(100 * share)));
    return new Cell(percent + "%", share, share > 0 ? ifAny : Tone.PLAIN, "");
  }
}
