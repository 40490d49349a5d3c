package org.phdmd.reports.table;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.text.Words;
import org.phdmd.reports.text.Spelling;

/**
 * The result of one solver on one case and repetition, as files hold it. A study keeps all its
 * rows, so they are compact. Immutable.
 */
public final class Row {
  public static final String OK = "ok";
  public static final String FAILED = "failed";
  public static final String SKIPPED = "skipped";

  private static final Map<Column, Integer> PLACES =
      IntStream.range(0, Column.STANDARD.size())
          .boxed()
          .collect(Collectors.toMap(Column.STANDARD::get, place -> place));

  private final String solver;
  private final String status;
  private final List<Note> notes;
  private final @Nullable Object[] standard = new Object[Column.STANDARD.size()];
  private final Map<Column, Object> added;

  /** A diagnostic, spelt out. */
  public record Note(String code, String text, boolean warning, boolean ofData) {}

  private Row(String solver, String status, List<Note> notes, Map<Column, Object> values) {
    this.solver = solver;
    this.status = status;
    this.notes = List.copyOf(notes);
    Map<Column, Object> others = new LinkedHashMap<>();
    values.forEach(
        (column, value) -> {
          Integer place = PLACES.get(column);
          if (place == null) {
            others.put(column, value);
          } else {
            standard[place] = value;
          }
        });
    added = others.isEmpty() ? Map.of() : others;
  }

  /** A failure's reason is the last of the notes. */
  public static Row of(
      String solver, Scores scores, Optional<Throwable> failure, Spelling spelling) {
    return new Row(
        solver,
        failure.isEmpty() ? OK : failure.get() instanceof DeclinedException ? SKIPPED : FAILED,
        Stream.concat(scores.diagnostics().stream(), failure.map(Failures::describe).stream())
            .map(
                diagnostic ->
                    new Note(
                        diagnostic.code(),
                        Words.printable(spelling.text(diagnostic)),
                        diagnostic.isWarning(),
                        false))
            .toList(),
        scores.values());
  }

  /**
   * With the warnings on the data, which are among its diagnostics, but are said once for all rows
   * and not in its message.
   */
  public Row withWarnings(List<Diagnostic> ofData, Spelling spelling) {
    Map<Column, Object> values = new LinkedHashMap<>();
    columns().forEach(column -> values.put(column, requireNonNull(value(column))));
    return new Row(
        solver,
        status,
        Stream.concat(
                ofData.stream()
                    .filter(Diagnostic::isWarning)
                    .map(warning -> new Note(warning.code(), spelling.text(warning), true, true)),
                notes.stream())
            .toList(),
        values);
  }

  private Stream<Column> columns() {
    return Stream.concat(Column.STANDARD.stream(), added.keySet().stream())
        .filter(column -> value(column) != null);
  }

  /** All of the row as a tree, from which {@link #restore} makes it again. */
  public List<Object> store() {
    return List.of(
        solver,
        status,
        notes.stream()
            .map(note -> List.of(note.code, note.text, note.warning, note.ofData))
            .toList(),
        columns()
            .map(
                column ->
                    PLACES.containsKey(column)
                        ? List.of(column.key(), requireNonNull(value(column)))
                        : List.of(
                            column.key(),
                            requireNonNull(value(column)),
                            column.title(),
                            column.kind().name()))
            .toList());
  }

  public static Row restore(List<?> stored) {
    Map<Column, Object> values = new LinkedHashMap<>();
    for (List<?> cell : lists(stored.get(3))) {
      Column column =
          cell.size() > 2
              ? new Column(
                  (String) cell.get(0),
                  (String) cell.get(2),
                  Column.Kind.valueOf((String) cell.get(3)))
              : Column.STANDARD.stream()
                  .filter(each -> each.key().equals(cell.get(0)))
                  .findFirst()
                  .orElseThrow();
      Object value = cell.get(1);
      values.put(
          column,
          column.kind() == Column.Kind.TEXT || value instanceof Boolean
              ? value
              : (Object) Double.valueOf(value.toString().replace("inf", "Infinity")));
    }
    return new Row(
        (String) stored.get(0),
        (String) stored.get(1),
        lists(stored.get(2)).stream()
            .map(
                note ->
                    new Note(
                        (String) note.get(0),
                        (String) note.get(1),
                        (Boolean) note.get(2),
                        (Boolean) note.get(3)))
            .toList(),
        values);
  }

  private static List<List<?>> lists(Object tree) {
    return ((List<?>) tree).stream().<List<?>>map(item -> (List<?>) item).toList();
  }

  public String solver() {
    return solver;
  }

  public String status() {
    return status;
  }

  /** Those of the message. */
  public List<Note> ownNotes() {
    return notes.stream().filter(note -> !note.ofData).toList();
  }

  public List<Note> warnings() {
    return notes.stream().filter(Note::warning).toList();
  }

  /** A diagnostic as JSON has it. */
  public static Map<String, Object> tree(String code, String text) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("code", code);
    tree.put("text", text);
    return tree;
  }

  public Optional<String> text(Column column) {
    return value(column) instanceof String text ? Optional.of(text) : Optional.empty();
  }

  public String message() {
    return ownNotes().stream().map(Note::text).collect(Collectors.joining(" | "));
  }

  /** The columns that plug-ins filled. */
  public Set<Column> addedColumns() {
    return added.keySet();
  }

  /** A Double, a Boolean or a String; null where the column does not apply. */
  public @Nullable Object value(Column column) {
    Integer place = PLACES.get(column);
    return place == null ? added.get(column) : standard[place];
  }

  public OptionalDouble number(Column column) {
    return value(column) instanceof Double number
        ? OptionalDouble.of(number)
        : OptionalDouble.empty();
  }

  public Optional<Boolean> flag(Column column) {
    return value(column) instanceof Boolean flag ? Optional.of(flag) : Optional.empty();
  }

  /**
   * The solver, the leading values, the status and message, and the standard columns; null where
   * one does not apply.
   */
  public Map<String, @Nullable Object> toMap(Map<String, @Nullable Object> leading) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    map.put("solver", solver);
    map.putAll(leading);
    map.put("status", status);
    map.put("message", ownNotes().isEmpty() ? null : message());
    for (Column column : Column.STANDARD.subList(0, Column.STANDARD.indexOf(Column.TRUST))) {
      // A swept order shares its column with the fitted one.
      Object value = value(column);
      map.put(column.key(), value != null ? value : leading.get(column.key()));
    }
    return map;
  }

  /** The columns that end a line of a file, so that those before them keep their places. */
  public Map<String, @Nullable Object> laterColumns(
      Collection<Column> further, Object diagnostics) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    map.put(Column.TRUST.key(), value(Column.TRUST));
    map.put("diagnostics", diagnostics);
    Stream.of(Column.EXPECTED_H2_ERROR, Column.RMS_ERROR, Column.TEST_RMS_ERROR)
        .forEach(column -> map.put(column.key(), value(column)));
    further.forEach(column -> map.put(column.key(), value(column)));
    return map;
  }
}
