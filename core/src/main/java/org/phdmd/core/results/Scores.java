package org.phdmd.core.results;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * Values by column, with the diagnostics that arose in finding them. What does not apply is absent,
 * and no number is NaN. Immutable.
 */
public final class Scores {
  private static final Scores NONE = new Scores(Map.of(), List.of());

  private final Map<Column, Object> values;
  private final List<Diagnostic> diagnostics;

  private Scores(Map<Column, Object> values, List<Diagnostic> diagnostics) {
    this.values = values;
    this.diagnostics = diagnostics;
  }

  public static Scores none() {
    return NONE;
  }

  public static Scores of(Column column, double value) {
    return NONE.with(column, value);
  }

  /**
   * With a number, which may be infinite.
   *
   * @throws ComputationException if it is NaN
   */
  public Scores with(Column column, double value) {
    if (Double.isNaN(value)) {
      throw new ComputationException(column.key() + " is not a number");
    }
    return put(column, value, Column.Kind.NUMBER, Column.Kind.ERROR);
  }

  /** With the number, if there is one. */
  public Scores with(Column column, OptionalDouble value) {
    return value.isPresent() ? with(column, value.getAsDouble()) : this;
  }

  public Scores with(Column column, boolean flag) {
    return put(column, flag, Column.Kind.FLAG);
  }

  public Scores with(Column column, String text) {
    return put(column, text, Column.Kind.TEXT);
  }

  public Scores with(Diagnostic diagnostic) {
    return with(List.of(diagnostic));
  }

  /** With those of the diagnostics that are new. */
  public Scores with(List<Diagnostic> more) {
    return more.isEmpty()
        ? this
        : new Scores(
            values, Stream.concat(diagnostics.stream(), more.stream()).distinct().toList());
  }

  /**
   * With the values and diagnostics of others.
   *
   * @throws InvalidInputException if both have a column, with different values
   */
  public Scores with(Scores others) {
    Map<Column, Object> all = new LinkedHashMap<>(values);
    others.values.forEach(
        (column, value) -> {
          Require.that(
              values.entrySet().stream()
                  .noneMatch(
                      own ->
                          own.getKey().key().equals(column.key())
                              && !own.equals(Map.entry(column, value))),
              "two metrics fill the column " + column.key());
          all.put(column, value);
        });
    return new Scores(all, diagnostics).with(others.diagnostics);
  }

  /** With only those diagnostics that pass the test. */
  public Scores keeping(Predicate<Diagnostic> test) {
    return new Scores(values, diagnostics.stream().filter(test).toList());
  }

  private Scores put(Column column, Object value, Column.Kind... kinds) {
    if (!List.of(kinds).contains(column.kind())) {
      throw new InvalidInputException("the column " + column.key() + " cannot hold " + value);
    }
    Map<Column, Object> all = new LinkedHashMap<>(values);
    all.put(column, value);
    return new Scores(all, diagnostics);
  }

  public OptionalDouble number(Column column) {
    return values.get(column) instanceof Double number
        ? OptionalDouble.of(number)
        : OptionalDouble.empty();
  }

  public Optional<Boolean> flag(Column column) {
    return values.get(column) instanceof Boolean flag ? Optional.of(flag) : Optional.empty();
  }

  /** Empty if it was not judged. */
  public Optional<Trust> trust() {
    return Optional.ofNullable(values.get(Column.TRUST))
        .map(word -> Trust.valueOf(word.toString().toUpperCase(Locale.ROOT)));
  }

  /** Each a Double, a Boolean or a String, in the order in which they were found. */
  public Map<Column, Object> values() {
    return Collections.unmodifiableMap(values);
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(
            value ->
                value.getKey().key()
                    + " = "
                    + (value.getValue() instanceof Double number
                        ? Words.number(number)
                        : value.getValue()))
        .collect(Collectors.joining(", "));
  }
}
