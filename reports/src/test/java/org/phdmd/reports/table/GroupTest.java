package org.phdmd.reports.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.reports.text.Spelling;

class GroupTest {
  private static Row row(double error, boolean passive) {
    return Row.of(
        "oi",
        Scores.of(Column.H2_ERROR, error)
            .with(Column.PASSIVE, passive)
            .with(Diagnostic.of("rank", "low")),
        Optional.empty(),
        Spelling.PLAIN);
  }

  private static Row failed(RuntimeException cause) {
    return Row.of("oi", Scores.none(), Optional.of(cause), Spelling.PLAIN);
  }

  /** The quartiles are those of NumPy's default method. */
  @Test
  void theSummaryCountsFailuresApartFromTheQuartiles() {
    Group group =
        new Group(
            0,
            Map.of(),
            "oi",
            List.of(
                row(4, true),
                row(1, false),
                row(2, true),
                row(8, true),
                failed(new ComputationException("overflow"))));
    assertThat(group.summary(Map.of(), List.of()))
        .containsEntry("runs", 5)
        .containsEntry("ok", 4)
        .containsEntry("passive_share", 0.75)
        .containsEntry("h2_error_q1", 1.75)
        .containsEntry("h2_error_median", 3.0)
        .containsEntry("h2_error_q3", 5.0)
        .containsEntry("hinf_error_median", null);
  }

  @Test
  void aMethodThatDoesNotApplyIsSkippedAndHasNotFailed() {
    assertThat(failed(new DeclinedException("no states")).status()).isEqualTo(Row.SKIPPED);
    assertThat(failed(new ComputationException("overflow")).status()).isEqualTo(Row.FAILED);
  }

  @Test
  void aStoredRowComesBackWhole() {
    Row row = row(Double.POSITIVE_INFINITY, false);
    assertThat(Row.restore(row.store()).toMap(Map.of()))
        .isEqualTo(row.toMap(Map.of()))
        .containsEntry("h2_error", Double.POSITIVE_INFINITY)
        .containsEntry("message", "low");
  }
}
