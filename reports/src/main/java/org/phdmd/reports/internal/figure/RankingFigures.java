package org.phdmd.reports.internal.figure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.reports.ranking.Ranking;

/** The solvers over all problems and cases. */
public final class RankingFigures {
  private static final int PROFILE_POINTS = 161;

  /** The profile ends at this factor at the latest. */
  private static final double LARGEST_FACTOR = 1e4;

  private RankingFigures() {}

  public static List<Figure> of(List<String> solvers, Ranking ranking) {
    List<List<Ranking.Performance>> all = solvers.stream().map(ranking::performance).toList();
    String factor = "error relative to the smallest";
    return List.of(
        new Figure(
            "performance-profile",
            "Performance profile",
            "The share of runs in which a solver's "
                + ranking.errorNames()
                + " is within that factor of the smallest error (Dolan and Moré, 2002), on the"
                + " problems that it applies to. Higher is better.",
            Axis.log(factor),
            Axis.linear("share of runs"),
            profiles(solvers, all)),
        new Figure(
            "error-against-time",
            "Error against time",
            "A mark for each solver and problem, at the medians over its runs. A command's time"
                + " includes its start. Built-in solvers share the POD and the compression of the"
                + " data, and the first to need them is charged.",
            Axis.log("time of a fit (s)"),
            Axis.log(factor),
            IntStream.range(0, solvers.size())
                .mapToObj(s -> againstTime(solvers.get(s), s, all.get(s)))
                .filter(series -> series.x().length > 0)
                .toList()));
  }

  private static List<Series> profiles(List<String> solvers, List<List<Ranking.Performance>> all) {
    double largest =
        all.stream()
            .flatMap(List::stream)
            .flatMapToDouble(each -> Arrays.stream(each.factors()))
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    double end = Math.min(LARGEST_FACTOR, Math.max(10, 1.2 * largest));
    double[] factors = Vectors.of(PROFILE_POINTS, k -> Math.pow(end, k / (PROFILE_POINTS - 1.0)));
    return IntStream.range(0, solvers.size())
        .filter(s -> !all.get(s).isEmpty())
        .mapToObj(
            s ->
                Series.line(
                        solvers.get(s),
                        s,
                        factors,
                        Vectors.map(factors, factor -> shareWithin(factor, all.get(s))))
                    .styled(Series.Style.LINE, s))
        .toList();
  }

  private static double shareWithin(double factor, List<Ranking.Performance> problems) {
    return problems.stream()
        .mapToDouble(
            each ->
                Arrays.stream(each.factors())
                    .map(own -> own <= factor ? 1 : 0)
                    .average()
                    .orElseThrow())
        .average()
        .orElseThrow();
  }

  private static Series againstTime(String solver, int colour, List<Ranking.Performance> problems) {
    List<Ranking.Performance> timed =
        problems.stream().filter(each -> each.seconds().isPresent()).toList();
    return Series.line(
            solver,
            colour,
            timed.stream().mapToDouble(each -> each.seconds().getAsDouble()).toArray(),
            timed.stream()
                .mapToDouble(
                    each ->
                        Arrays.stream(each.factors()).sorted().toArray()[each.factors().length / 2])
                .toArray())
        .styled(Series.Style.MARKS, 0);
  }
}
