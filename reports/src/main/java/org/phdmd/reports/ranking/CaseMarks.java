package org.phdmd.reports.ranking;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.results.Column;
import org.phdmd.core.text.Words;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Sheet;

/** The best or tied solvers in each case and by each error. */
public final class CaseMarks implements Comparison.Marks {
  private final Map<Key, Outcome> outcomes = new HashMap<>();

  private final double level;

  private record Key(int caseIndex, Column error) {}

  public CaseMarks(Comparison study) {
    boolean swept = CaseRows.byProblem(study.cases()).size() < study.cases().size();
    level = Outcome.LEVEL - (swept ? Outcome.LEVEL_OF_SWEEPS : 0);
    Outcome.of(
            study.cases().stream()
                .flatMap(
                    each -> study.errors().stream().map(error -> new Contest(List.of(each), error)))
                .filter(Contest::hasErrors)
                .toList(),
            level)
        .forEach(
            outcome ->
                outcomes.put(
                    new Key(outcome.contest().cases().get(0).index(), outcome.contest().error()),
                    outcome));
  }

  /** For an error that the case has. */
  Outcome outcome(int caseIndex, Column error) {
    return requireNonNull(outcomes.get(new Key(caseIndex, error)));
  }

  @Override
  public Sheet.Tone of(Group group, Column error) {
    return Optional.ofNullable(outcomes.get(new Key(group.caseIndex(), error)))
        .map(outcome -> outcome.tone(group.solver()))
        .orElse(Sheet.Tone.PLAIN);
  }

  /** Sentences for a caption, each after a space. */
  public String legend() {
    if (outcomes.values().stream()
        .allMatch(
            outcome ->
                outcome.kind() == Outcome.Kind.UNOPPOSED
                    || outcome.kind() == Outcome.Kind.UNSOLVED)) {
      return "";
    }
    String marks =
        " Bold marks a solver that beats all others, and italics those that tie for best";
    return outcomes.values().stream().allMatch(Outcome::exact)
        ? marks + ", to 1%."
        : marks
            + ", by signed-rank tests at "
            + Words.percent(level)
            + " with Holm's correction for all cases and errors."
            + outcomes.values().stream()
                .filter(outcome -> outcome.kind() == Outcome.Kind.TOO_FEW_DRAWS)
                .findAny()
                .map(
                    outcome ->
                        " That takes at least "
                            + outcome.needed()
                            + " repetitions, and nothing is marked where there are fewer.")
                .orElse("");
  }
}
