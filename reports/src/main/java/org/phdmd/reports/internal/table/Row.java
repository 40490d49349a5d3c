package org.phdmd.reports.internal.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;

/** The result of one solver on one case and repetition. It is filled in as the results come. */
public final class Row {
  public static final String OK = "ok";
  public static final String FAILED = "failed";
  public static final String SKIPPED = "skipped";

  private final String solver;
  private final Map<Column, Object> values = new java.util.EnumMap<>(Column.class);

  public Row(String solver) {
    this.solver = solver;
    values.put(Column.STATUS, OK);
  }

  /** Undoes {@link #toMap}. */
  public static Row of(Map<?, ?> stored) {
    Row row = new Row(String.valueOf(stored.get("solver")));
    for (Column column : Column.values()) {
      Object value = stored.get(column.key());
      if (value != null) {
        row.set(
            column, column.isNumber() && value.equals("inf") ? Double.POSITIVE_INFINITY : value);
      }
    }
    return row;
  }

  public String solver() {
    return solver;
  }

  public void set(Column column, Object value) {
    if (value instanceof Double number && number.isNaN()) {
      throw new ComputationException(column.key() + " is not a number");
    }
    values.put(column, value);
  }

  public void set(Column column, OptionalDouble value) {
    value.ifPresent(number -> set(column, number));
  }

  /** Adds to the message, unless it says so already. */
  public void remark(String text) {
    if (!message().contains(text)) {
      values.put(Column.MESSAGE, message().isEmpty() ? text : message() + " | " + text);
    }
  }

  /** The parts of the message, as they were added. */
  public List<String> remarks() {
    return message().isEmpty() ? List.of() : List.of(message().split(" \\| ", -1));
  }

  public String message() {
    return String.valueOf(values.getOrDefault(Column.MESSAGE, ""));
  }

  public String status() {
    return String.valueOf(values.get(Column.STATUS));
  }

  public OptionalDouble number(Column column) {
    return values.get(column) instanceof Number number
        ? OptionalDouble.of(number.doubleValue())
        : OptionalDouble.empty();
  }

  public Optional<Boolean> flag(Column column) {
    return values.get(column) instanceof Boolean flag ? Optional.of(flag) : Optional.empty();
  }

  /** The solver, then the given columns, then the fixed ones; null where one does not apply. */
  public Map<String, @Nullable Object> toMap(Map<String, Object> leading) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    map.put("solver", solver);
    map.putAll(leading);
    for (Column column : Column.values()) {
      // A swept order shares its column with the fitted one.
      map.put(column.key(), values.getOrDefault(column, leading.get(column.key())));
    }
    return map;
  }
}
