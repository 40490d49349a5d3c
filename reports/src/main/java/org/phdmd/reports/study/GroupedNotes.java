package org.phdmd.reports.study;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.text.Words;
import org.phdmd.reports.table.Row;

/**
 * The notes of many rows: each kind once, with the solvers that it concerns, how many rows have it,
 * and the range of each of their figures.
 */
final class GroupedNotes {
  private static final int MOST_NOTES = 12;

  private static final String NUMBER = "\\d+(?:\\.\\d+)?(?:e[+-]?\\d+)?";

  /**
   * A number or a pair of poles that stands alone, and is no part of a name such as H2 or
   * run-3.csv.
   */
  private static final Pattern FIGURE =
      Pattern.compile("(?<![\\w./-])-?" + NUMBER + "(?: \\+/- " + NUMBER + "i)?(?!\\w|\\.\\w)");

  /** Notes are alike if they differ in their figures alone. */
  private record Kind(String status, String code, String wording) {}

  /** The rows of one kind. */
  private static final class Tally {
    private final Set<String> solvers = new LinkedHashSet<>();
    private String example;
    private final String[] least;
    private final String[] most;
    private int rows;

    Tally(String example) {
      this.example = example;
      least = figures(example);
      most = figures(example);
    }

    private static String[] figures(String text) {
      return FIGURE.matcher(text).results().map(MatchResult::group).toArray(String[]::new);
    }

    /** Poles are ordered by their real parts. */
    private static double size(String figure) {
      return Double.parseDouble(figure.split(" ", -1)[0]);
    }

    void add(String solver, String text) {
      solvers.add(solver);
      rows++;
      // Of a singular and a plural, the plural suits a range.
      example =
          FIGURE.matcher(text).replaceAll("").length()
                  > FIGURE.matcher(example).replaceAll("").length()
              ? text
              : example;
      String[] own = figures(text);
      for (int k = 0; k < own.length; k++) {
        least[k] = size(own[k]) < size(least[k]) ? own[k] : least[k];
        most[k] = size(own[k]) > size(most[k]) ? own[k] : most[k];
      }
    }

    String text(boolean counted) {
      Iterator<String> ranges =
          IntStream.range(0, least.length)
              .mapToObj(k -> least[k].equals(most[k]) ? least[k] : least[k] + " to " + most[k])
              .iterator();
      return Words.list(solvers)
          + (rows == 1 || !counted ? "" : ", in " + rows + " rows like this")
          + ": "
          + FIGURE.matcher(example).replaceAll(figure -> ranges.next());
    }
  }

  private GroupedNotes() {}

  /** Failures come first. With {@code counted}, a note says how many rows have it. */
  static List<String> of(List<Row> rows, boolean counted) {
    Map<Kind, Tally> kinds = new LinkedHashMap<>();
    for (String status : List.of(Row.FAILED, Row.SKIPPED, Row.OK)) {
      boolean ok = status.equals(Row.OK);
      for (Row row : rows.stream().filter(each -> each.status().equals(status)).toList()) {
        List<Row.Note> notes = row.ownNotes();
        for (Row.Note note : notes.subList(ok ? 0 : notes.size() - 1, notes.size())) {
          String text = ok ? note.text() : status + ": " + note.text();
          // A line break stands for a figure, since no note has one. A plural is the same word.
          String wording =
              FIGURE.matcher(text).replaceAll("\n").replaceAll("(\n(?: \\w+){1,2}?)s\\b", "$1");
          kinds
              .computeIfAbsent(new Kind(status, note.code(), wording), kind -> new Tally(text))
              .add(row.solver(), text);
        }
      }
    }
    // If not all fit, each code is shown once before any is shown twice.
    Set<List<String>> codes = new HashSet<>();
    Set<Kind> shown =
        Stream.concat(
                kinds.keySet().stream().filter(kind -> codes.add(List.of(kind.status, kind.code))),
                kinds.keySet().stream())
            .distinct()
            .limit(MOST_NOTES)
            .collect(Collectors.toSet());
    List<String> notes =
        new ArrayList<>(
            kinds.entrySet().stream()
                .filter(kind -> shown.contains(kind.getKey()))
                .map(kind -> kind.getValue().text(counted))
                .toList());
    if (kinds.size() > MOST_NOTES) {
      notes.add("Further remarks are in the column message of results.csv.");
    }
    return notes;
  }
}
