package org.phdmd.reports.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.table.Sheet.Tone;

/**
 * The solvers of a sweep, compared run by run: on the same case and the same draw of noise. Errors
 * of different cases are never pooled, and one that is infinite or missing is a loss.
 */
final class Standings {
  /** An error within this factor of the least ties with it. */
  private static final double TIE = 1.01;

  private final List<String> solvers;

  /** For each solver, its rows in the same order of cases and repetitions. */
  private final List<Group> runs;

  private final long cases;

  /** How one solver did by one error, in the runs for which any solver has it. */
  private record Tally(int wins, int lost, OptionalDouble factor) {}

  Standings(List<String> solvers, List<Group> groups) {
    this.solvers = solvers;
    runs =
        solvers.stream()
            .map(
                solver ->
                    new Group(
                        0,
                        Map.of(),
                        solver,
                        groups.stream()
                            .filter(group -> group.solver().equals(solver))
                            .flatMap(group -> group.rows().stream())
                            .toList()))
            .toList();
    cases = groups.stream().mapToInt(Group::caseIndex).distinct().count();
  }

  private List<Tally> tallies(Column error) {
    int count = runs.get(0).rows().size();
    List<double[]> errors =
        runs.stream()
            .map(
                own ->
                    Vectors.of(
                        count,
                        k -> own.rows().get(k).number(error).orElse(Double.POSITIVE_INFINITY)))
            .toList();
    int[] scored =
        IntStream.range(0, count)
            .filter(k -> runs.stream().anyMatch(own -> own.rows().get(k).number(error).isPresent()))
            .toArray();
    double[] least =
        Vectors.of(count, k -> errors.stream().mapToDouble(own -> own[k]).min().orElseThrow());
    return errors.stream()
        .map(
            own -> {
              // Errors at round-off are all equally good.
              double[] factors =
                  Arrays.stream(scored)
                      .filter(k -> Double.isFinite(own[k]))
                      .mapToDouble(
                          k ->
                              Math.max(own[k], Vectors.EPSILON)
                                  / Math.max(least[k], Vectors.EPSILON))
                      .toArray();
              return new Tally(
                  (int) Arrays.stream(factors).filter(factor -> factor <= TIE).count(),
                  scored.length - factors.length,
                  Arrays.stream(factors).map(Math::log).average().stream()
                      .map(Math::exp)
                      .findFirst());
            })
        .toList();
  }

  /** The errors are the most telling first. */
  Sheet sheet(List<Column> errors) {
    List<String> headers = new ArrayList<>(List.of("solver", "verdict"));
    List<List<Cell>> lines =
        runs.stream()
            .<List<Cell>>map(
                own -> new ArrayList<>(List.of(Cell.of(own.solver()), Comparison.verdict(own))))
            .toList();
    for (Column error : errors) {
      List<Tally> all = tallies(error);
      Tally best =
          all.stream()
              .min(Comparator.comparingInt(Tally::lost).thenComparingInt(tally -> -tally.wins))
              .orElseThrow();
      boolean detailed =
          error.equals(errors.get(0)) || Column.STANDARD.stream().noneMatch(error::equals);
      headers.add(error.title() + ": wins");
      if (detailed) {
        headers.addAll(List.of("times the least", "not finite"));
      }
      for (int k = 0; k < all.size(); k++) {
        Tally own = all.get(k);
        lines
            .get(k)
            .add(
                Cell.plain(own.wins)
                    .with(
                        solvers.size() > 1
                                && own.wins > 0
                                && own.lost == best.lost
                                && own.wins == best.wins
                            ? Tone.BEST
                            : Tone.PLAIN));
        if (detailed) {
          lines
              .get(k)
              .add(own.factor.isPresent() ? Cell.number(own.factor.getAsDouble(), 3) : Cell.of(""));
          lines.get(k).add(Cell.plain(own.lost).with(own.lost > 0 ? Tone.BAD : Tone.PLAIN));
        }
      }
    }
    return new Sheet(
        "Results over all " + cases + " cases",
        "Solvers are compared in each of "
            + runs.get(0).rows().size()
            + " runs, on the same data. A win is the least error, to 1%; an infinite or missing"
            + " error is a loss. Times the least is the geometric mean over the finite errors. Of"
            + " the solvers with the fewest errors that are not finite, that with the most wins is"
            + " marked.",
        headers,
        IntStream.range(0, lines.size())
            .mapToObj(k -> new Sheet.Line(lines.get(k), k, -1))
            .toList());
  }
}
