package org.phdmd.reports.ranking;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.phdmd.core.text.Words;
import org.phdmd.reports.statistics.Paired;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Sheet;

/** The result of a study in words. */
final class Finding {
  /** With more kinds of outcome, the problems are counted and not named. */
  private static final int MOST_CLAUSES = 4;

  private Finding() {}

  static String of(List<Outcome> outcomes, Map<String, Double> meanRanks, boolean named) {
    if (outcomes.size() == 1) {
      Outcome only = outcomes.get(0);
      int cases = only.contest().cases().size();
      return "By the "
          + Comparison.nameOf(only.contest().error())
          + (named ? " on " + problem(only) : "")
          + (cases > 1 ? " over " + cases + " cases, " : ", ")
          + claim(only)
          + "."
          + evidence(only);
    }
    double least = Collections.min(meanRanks.values());
    List<String> first = lowest(meanRanks, 1e-9);
    boolean allApply =
        outcomes.stream()
            .allMatch(outcome -> outcome.contest().solvers().size() == meanRanks.size());
    Map<String, List<String>> claims =
        outcomes.stream()
            .collect(
                Collectors.groupingBy(
                    Finding::claim,
                    LinkedHashMap::new,
                    Collectors.mapping(Finding::problem, Collectors.toList())));
    return "Over "
        + outcomes.size()
        + " problems, "
        + and(first)
        + (first.size() > 1 ? " share" : " has")
        + " the lowest mean rank, "
        + Ratios.fixed(least, 2)
        + (allApply ? " of " + meanRanks.size() : "")
        + ". "
        + (claims.size() <= MOST_CLAUSES
            ? claims.entrySet().stream()
                .map(claim -> "on " + and(claim.getValue()) + ": " + claim.getKey())
                .collect(Collectors.joining("; "))
                .replaceFirst("^on", "On")
            : "The evidence puts "
                + first.get(0)
                + " first on "
                + count(outcomes, first.get(0), Sheet.Tone.BEST)
                + " of them alone, and on "
                + count(outcomes, first.get(0), Sheet.Tone.TIE)
                + " in a tie")
        + "."
        + (allApply ? "" : " Each solver is ranked only on the problems that it applies to.")
        + advice(outcomes);
  }

  /** The solvers whose mean rank is within that margin of the lowest. */
  private static List<String> lowest(Map<String, Double> meanRanks, double margin) {
    double least = Collections.min(meanRanks.values());
    return meanRanks.entrySet().stream()
        .filter(rank -> rank.getValue() <= least + margin)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static long count(List<Outcome> outcomes, String solver, Sheet.Tone tone) {
    return outcomes.stream().filter(outcome -> outcome.tone(solver) == tone).count();
  }

  private static String problem(Outcome outcome) {
    return outcome.contest().cases().get(0).problem();
  }

  private static String and(List<String> names) {
    int last = names.size() - 1;
    return last == 0
        ? names.get(0)
        : Words.list(names.subList(0, last)) + " and " + names.get(last);
  }

  private static String claim(Outcome outcome) {
    String leader = outcome.leaders().get(0);
    int draws = outcome.contest().draws();
    return switch (outcome.kind()) {
      case BEST -> leader + " is best";
      case TIE -> and(outcome.leaders()) + " tie for first place";
      case TOO_FEW_DRAWS ->
          Words.count(draws, "draw") + (draws == 1 ? " is" : " are") + " too few to name a winner";
      case ONE_MEASUREMENT -> {
        List<String> first = lowest(outcome.contest().ranked(), 0);
        yield and(first)
            + (first.size() > 1 ? " rank" : " ranks")
            + " first, but one measurement allows no test";
      }
      case UNOPPOSED -> "only " + leader + " applies";
      case UNSOLVED -> "no solver has a finite error";
    };
  }

  private static String advice(List<Outcome> outcomes) {
    return outcomes.stream()
        .filter(outcome -> outcome.kind() == Outcome.Kind.TOO_FEW_DRAWS)
        .map(Outcome::needed)
        .max(Comparator.naturalOrder())
        .map(needed -> " At least " + needed + " repetitions are needed.")
        .orElse("");
  }

  private static String evidence(Outcome outcome) {
    Contest contest = outcome.contest();
    if (outcome.kind() == Outcome.Kind.TIE && !outcome.exact()) {
      return " The " + contest.draws() + " draws do not tell them apart.";
    }
    if (outcome.kind() != Outcome.Kind.BEST) {
      return advice(List.of(outcome));
    }
    String leader = outcome.leaders().get(0);
    String next = List.copyOf(contest.ranked().keySet()).get(1);
    Paired paired = contest.paired(leader, next);
    if (paired.hasFailures()) {
      return paired.otherFailures() == 0
          ? ""
          : " The next, "
              + next
              + ", leaves more runs unsolved"
              + (paired.isTestable()
                  ? " in " + paired.otherFailures() + " of " + paired.draws() + " draws."
                  : ".");
    }
    return " Its error is "
        + Words.number(paired.ratio(), 3)
        + " times that of the next, "
        + next
        + (Double.isNaN(paired.spread())
            ? "."
            : " (95% interval "
                + Words.number(paired.ratio() / paired.spread(), 3)
                + " to "
                + Words.number(paired.ratio() * paired.spread(), 3)
                + ", "
                + paired.draws()
                + " draws).");
  }
}
