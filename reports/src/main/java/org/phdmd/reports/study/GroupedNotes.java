package org.phdmd.reports.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.text.Words;
import org.phdmd.reports.table.Row;

/**
 * The notes of many rows: each kind once, with the solvers that it concerns and how many rows have
 * its like.
 */
final class GroupedNotes {
  private static final int MOST_NOTES = 12;

  /** Notes are alike if they have the same code, or, without one of their own, the same text. */
  private record Kind(String status, String code, String text) {}

  private record Tally(String example, Set<String> solvers, AtomicInteger rows) {}

  private GroupedNotes() {}

  /** Failures come first. With {@code counted}, a note says how many rows have it. */
  static List<String> of(List<Row> rows, boolean counted) {
    Map<Kind, Tally> kinds = new LinkedHashMap<>();
    for (String status : List.of(Row.FAILED, Row.SKIPPED, Row.OK)) {
      boolean ok = status.equals(Row.OK);
      for (Row row : rows) {
        List<Row.Note> notes =
            !row.status().equals(status)
                ? List.of()
                : ok
                    ? row.ownNotes()
                    : row.ownNotes().subList(row.ownNotes().size() - 1, row.ownNotes().size());
        for (Row.Note note : notes) {
          Tally tally =
              kinds.computeIfAbsent(
                  new Kind(
                      status,
                      note.code(),
                      note.code().equals(Diagnostic.GENERAL) ? note.text() : ""),
                  kind ->
                      new Tally(
                          ok ? note.text() : status + ": " + note.text(),
                          new LinkedHashSet<>(),
                          new AtomicInteger()));
          tally.solvers.add(row.solver());
          tally.rows.incrementAndGet();
        }
      }
    }
    List<String> notes =
        new ArrayList<>(
            kinds.values().stream()
                .limit(MOST_NOTES)
                .map(
                    tally ->
                        Words.list(tally.solvers)
                            + (tally.rows.get() == 1 || !counted
                                ? ""
                                : ", in " + tally.rows + " rows like this")
                            + ": "
                            + tally.example)
                .toList());
    if (kinds.size() > MOST_NOTES) {
      notes.add("Further remarks are in the column message of results.csv.");
    }
    return notes;
  }
}
