package org.phdmd.reports.ranking;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.reports.statistics.Paired;
import org.phdmd.reports.statistics.SignedRanks;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Sheet;

/**
 * What the evidence says of a contest.
 *
 * @param leaders the solver of the least mean rank, and then those that it is not shown to beat
 * @param exact whether no test was needed
 * @param needed the fewest draws with which a test could hold, given how many are made with it
 */
record Outcome(Contest contest, Kind kind, List<String> leaders, boolean exact, int needed) {
  /** The chance that is allowed for any false winner in a study. */
  static final double LEVEL = 0.05;

  /** The part of it for the winners over all cases of a sweep, if the study has one. */
  static final double LEVEL_OF_SWEEPS = 0.01;

  /** Errors that do not depend on a draw of noise tie within this factor. */
  private static final double EXACT_TIE = 1.01;

  enum Kind {
    BEST,
    TIE,
    TOO_FEW_DRAWS,
    /** The data are one measurement, which no repetition adds to. */
    ONE_MEASUREMENT,
    /** Only one solver applies. */
    UNOPPOSED,
    /** No solver has a finite error. */
    UNSOLVED
  }

  /** The leader against one rival. */
  private record Duel(String rival, Paired paired, boolean exact) {
    boolean isWon(Set<Paired> significant) {
      return exact
          ? paired.ratioWithFailures() * EXACT_TIE < 1
          : paired.test().excess() < 0 && significant.contains(paired);
    }
  }

  /** Judges the contests together, with one correction for all their tests. */
  static List<Outcome> of(List<Contest> contests, double level) {
    List<List<String>> ranked =
        contests.stream().map(contest -> List.copyOf(contest.ranked().keySet())).toList();
    List<List<Duel>> duels =
        IntStream.range(0, contests.size())
            .mapToObj(
                k -> {
                  Contest contest = contests.get(k);
                  String leader = ranked.get(k).get(0);
                  return ranked.get(k).stream()
                      .skip(1)
                      .map(
                          rival ->
                              new Duel(
                                  rival,
                                  contest.paired(leader, rival),
                                  contest.isExact(leader, rival)))
                      .toList();
                })
            .toList();
    List<Paired> tests =
        duels.stream().flatMap(List::stream).filter(duel -> !duel.exact).map(Duel::paired).toList();
    Set<Paired> significant =
        Paired.adjusted(tests.stream()).entrySet().stream()
            .filter(test -> test.getValue() <= level)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    int needed = SignedRanks.fewestFor(level / Math.max(1, tests.size()));
    return IntStream.range(0, contests.size())
        .mapToObj(
            k -> judge(contests.get(k), ranked.get(k).get(0), duels.get(k), significant, needed))
        .toList();
  }

  private static Outcome judge(
      Contest contest, String leader, List<Duel> duels, Set<Paired> significant, int needed) {
    List<Duel> open = duels.stream().filter(duel -> !duel.isWon(significant)).toList();
    Kind kind;
    if (!contest.isSolved()) {
      kind = Kind.UNSOLVED;
    } else if (open.isEmpty()) {
      kind = duels.isEmpty() ? Kind.UNOPPOSED : Kind.BEST;
    } else if (open.stream().allMatch(duel -> duel.exact || duel.paired.draws() >= needed)
        || duels.stream().anyMatch(duel -> !duel.exact && duel.isWon(significant))) {
      kind = Kind.TIE;
    } else {
      kind =
          contest.cases().stream().noneMatch(each -> each.data() == CaseRows.Data.NOISY)
                  && open.stream().anyMatch(duel -> !duel.exact && !duel.paired.isTestable())
              ? Kind.ONE_MEASUREMENT
              : Kind.TOO_FEW_DRAWS;
    }
    return new Outcome(
        contest,
        kind,
        Stream.concat(Stream.of(leader), open.stream().map(Duel::rival)).toList(),
        duels.stream().allMatch(Duel::exact),
        needed);
  }

  Sheet.Tone tone(String solver) {
    return !leaders.contains(solver)
        ? Sheet.Tone.PLAIN
        : kind == Kind.BEST
            ? Sheet.Tone.BEST
            : kind == Kind.TIE ? Sheet.Tone.TIE : Sheet.Tone.PLAIN;
  }
}
