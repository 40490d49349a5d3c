package org.phdmd.reports.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.reports.text.Spelling;

class StandingsTest {
  private static Group group(int index, String solver, double... errors) {
    return new Group(
        index,
        Map.of("order", index),
        solver,
        Arrays.stream(errors)
            .mapToObj(
                error ->
                    Row.of(
                        solver,
                        Double.isNaN(error) ? Scores.none() : Scores.of(Column.H2_ERROR, error),
                        Optional.empty(),
                        Spelling.PLAIN))
            .toList());
  }

  /** The daring solver has the least error in three runs of five, and none in the other two. */
  private static final List<Group> GROUPS =
      List.of(
          group(0, "daring", 1, 1, 1, Double.POSITIVE_INFINITY, Double.NaN),
          group(0, "safe", 2, 2, 2, 2, 2));

  private static List<String> cells(Sheet sheet, int line, int from) {
    return sheet.lines().get(line).cells().stream()
        .skip(from)
        .map(cell -> cell.text() + (cell.tone() == Sheet.Tone.BEST ? "*" : ""))
        .toList();
  }

  @Test
  void anInfiniteOrMissingErrorIsALoss() {
    Sheet sheet = new Comparison(List.of("daring", "safe"), GROUPS).bySolver();
    assertThat(cells(sheet, 0, 2)).containsExactly("3", "1", "2");
    assertThat(cells(sheet, 1, 2)).containsExactly("2*", "1.52", "0");
  }

  @Test
  void aMedianThatHidesLossesIsNotMarked() {
    Sheet sheet = new Comparison(List.of("daring", "safe"), GROUPS).byCase();
    assertThat(cells(sheet, 0, 3)).containsExactly("1.00e+00");
    assertThat(cells(sheet, 1, 3)).containsExactly("2.00e+00*");
  }
}
