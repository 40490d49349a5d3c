package org.phdmd.reports.ranking;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.reports.statistics.Paired;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Row;

/**
 * The solvers of one or more cases of a problem, by one error. The cases share their draws of
 * noise, so a draw counts once however many there are.
 */
final class Contest {
  /** Relative errors up to this are round-off, and tie with each other. */
  private static final double ROUND_OFF = 1e-10;

  /** So do errors that agree to this. */
  private static final double SAME = 1e-6;

  private final List<CaseRows> cases;
  private final Column error;

  Contest(List<CaseRows> cases, Column error) {
    this.cases = cases;
    this.error = error;
  }

  List<CaseRows> cases() {
    return cases;
  }

  Column error() {
    return error;
  }

  int draws() {
    return cases.get(0).repetitions();
  }

  /**
   * Those that have this error or failed, in the config's order. The others do not apply, and take
   * no part.
   */
  List<String> solvers() {
    return cases.get(0).groups().stream()
        .map(Group::solver)
        .filter(solver -> cases.stream().anyMatch(each -> takesPart(each, solver)))
        .toList();
  }

  /** Whether any row has the error. */
  boolean hasErrors() {
    return cases.stream()
        .flatMap(each -> each.groups().stream())
        .anyMatch(group -> group.median(error).isPresent());
  }

  /** Whether any row has a finite one. */
  boolean isSolved() {
    return cases.stream()
        .flatMap(each -> each.groups().stream())
        .anyMatch(group -> Double.isFinite(group.quantile(error, 0).orElse(Double.NaN)));
  }

  private static List<Row> rows(CaseRows each, String solver) {
    return each.groups().stream()
        .filter(group -> group.solver().equals(solver))
        .findFirst()
        .map(Group::rows)
        .orElse(List.of());
  }

  private boolean takesPart(CaseRows each, String solver) {
    return rows(each, solver).stream()
        .anyMatch(row -> row.status().equals(Row.FAILED) || row.number(error).isPresent());
  }

  /** In each draw; infinite where it failed or has none. */
  double[] errors(CaseRows each, String solver) {
    List<Row> rows = rows(each, solver);
    return Vectors.of(
        draws(),
        k ->
            rows.isEmpty() || rows.get(k).status().equals(Row.FAILED)
                ? Double.POSITIVE_INFINITY
                : rows.get(k).number(error).orElse(Double.POSITIVE_INFINITY));
  }

  /** 0 for a tie, and NaN if both are infinite. */
  static double logRatio(double error, double other) {
    double log = Math.log(Math.max(error, Vectors.EPSILON) / Math.max(other, Vectors.EPSILON));
    return Math.abs(log) < SAME || Math.max(error, other) <= ROUND_OFF ? 0 : log;
  }

  /** Of each of those solvers among them, over all cases and draws. Ties share their places. */
  private double[] meanRanks(List<String> among) {
    int[] losses = new int[among.size()];
    for (CaseRows each : cases) {
      List<double[]> all = among.stream().map(solver -> errors(each, solver)).toList();
      for (int s = 0; s < all.size(); s++) {
        for (double[] rival : all) {
          for (int k = 0; k < rival.length; k++) {
            double log = logRatio(all.get(s)[k], rival[k]);
            losses[s] += log > 0 ? 1 : log < 0 ? -1 : 0;
          }
        }
      }
    }
    return Vectors.of(
        losses.length, s -> (losses.length + 1) / 2.0 + losses[s] / (2.0 * cases.size() * draws()));
  }

  /** The mean rank of each solver that takes part, the lowest first. */
  Map<String, Double> ranked() {
    List<String> solvers = solvers();
    double[] ranks = meanRanks(solvers);
    Map<String, Double> ranked = new LinkedHashMap<>();
    IntStream.range(0, ranks.length)
        .boxed()
        .sorted(Comparator.comparingDouble(s -> ranks[s]))
        .forEach(s -> ranked.put(solvers.get(s), ranks[s]));
    return ranked;
  }

  /** The logarithms of the ratios in each case in which both take part. */
  List<double[]> logRatios(String solver, String other) {
    return cases.stream()
        .filter(each -> takesPart(each, solver) && takesPart(each, other))
        .map(
            each -> {
              double[] own = errors(each, solver);
              double[] rival = errors(each, other);
              return Vectors.of(own.length, k -> logRatio(own[k], rival[k]));
            })
        .toList();
  }

  /** Repetitions that only repeat the same errors are one draw. */
  Paired paired(String solver, String other) {
    List<double[]> logs = logRatios(solver, other);
    return Paired.of(
        Vectors.of(
            logs.isEmpty() ? 0 : repeats(solver) && repeats(other) ? 1 : draws(),
            k -> pooled(logs.stream().mapToDouble(each -> each[k]).toArray())));
  }

  /** One draw over the cases: who fails in more of them loses it, and otherwise the mean counts. */
  private static double pooled(double[] logs) {
    double failures = Arrays.stream(logs).filter(Double::isInfinite).map(Math::signum).sum();
    return failures != 0
        ? failures * Double.POSITIVE_INFINITY
        : Arrays.stream(logs).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  /**
   * Whether the solver has the same error in every repetition. Failures on different draws of noise
   * count as different results.
   */
  private boolean repeats(String solver) {
    return cases.stream()
        .filter(each -> takesPart(each, solver))
        .allMatch(
            each -> {
              double[] own = errors(each, solver);
              return Arrays.stream(own)
                  .allMatch(
                      value ->
                          logRatio(value, own[0]) == 0
                              || (value == own[0] && each.data() != CaseRows.Data.NOISY));
            });
  }

  /** Whether the errors of both owe nothing to chance, so that they need no test. */
  boolean isExact(String solver, String other) {
    return cases.stream()
            .allMatch(
                each ->
                    each.data() == CaseRows.Data.EXACT
                        || (each.data() == CaseRows.Data.NOISY && draws() > 1))
        && repeats(solver)
        && repeats(other);
  }
}
