package org.phdmd.reports.table;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.results.Column;
import org.phdmd.core.text.Digits;

/**
 * Rows of one solver that are summarised together, such as the repetitions of a case.
 *
 * @param caseIndex the case's place in the study, from 0
 * @param swept the case's values of the swept keys
 */
public record Group(int caseIndex, Map<String, Object> swept, String solver, List<Row> rows) {
  /** All rows of a solver in those cases. */
  public static Group across(List<CaseRows> cases, String solver) {
    return new Group(
        0,
        Map.of(),
        solver,
        cases.stream()
            .flatMap(each -> each.groups().stream())
            .filter(group -> group.solver.equals(solver))
            .flatMap(group -> group.rows.stream())
            .toList());
  }

  /** The quantile among the rows that have the value, interpolated; infinite values take part. */
  public OptionalDouble quantile(Column column, double level) {
    double[] sorted = new double[rows.size()];
    int count = 0;
    for (Row row : rows) {
      OptionalDouble value = row.number(column);
      if (value.isPresent()) {
        sorted[count++] = value.getAsDouble();
      }
    }
    if (count == 0) {
      return OptionalDouble.empty();
    }
    Arrays.sort(sorted, 0, count);
    double place = level * (count - 1);
    double low = sorted[(int) place];
    double high = sorted[(int) Math.ceil(place)];
    return OptionalDouble.of(low == high ? low : low + (place - Math.floor(place)) * (high - low));
  }

  public OptionalDouble median(Column column) {
    return quantile(column, 0.5);
  }

  /** The median, with the quartiles if there are several rows. */
  public Sheet.Cell spread(Column column) {
    Sheet.Cell cell = Sheet.Cell.scientific(median(column));
    return rows.size() == 1 || cell.value() == null
        ? cell
        : cell.withDetail(
            "["
                + Digits.scientific(quantile(column, 0.25).orElseThrow())
                + ", "
                + Digits.scientific(quantile(column, 0.75).orElseThrow())
                + "]");
  }

  /** How many rows have the flag with that value. */
  public int count(Column flag, boolean value) {
    int count = 0;
    for (Row row : rows) {
      count += row.flag(flag).orElse(!value) == value ? 1 : 0;
    }
    return count;
  }

  public int count(String status) {
    int count = 0;
    for (Row row : rows) {
      count += row.status().equals(status) ? 1 : 0;
    }
    return count;
  }

  /**
   * The line of summary.csv, with the leading values after the solver and the further columns at
   * its end.
   */
  public Map<String, @Nullable Object> summary(
      Map<String, @Nullable Object> leading, List<Column> further) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    map.put("solver", solver);
    map.putAll(leading);
    map.put("runs", rows.size());
    map.put("ok", count(Row.OK));
    List.of(Column.STABLE, Column.PASSIVE, Column.CONVERGED)
        .forEach(flag -> map.put(flag.key() + "_share", share(flag)));
    for (Column column : Stream.concat(Column.STANDARD.stream(), further.stream()).toList()) {
      if (column.kind() == Column.Kind.FLAG && further.contains(column)) {
        map.put(column.key() + "_share", share(column));
      } else if (column.equals(Column.RESIDUAL)
          || column.equals(Column.FIT_SECONDS)
          || column.kind() == Column.Kind.ERROR
          || (column.kind() == Column.Kind.NUMBER && further.contains(column))) {
        map.put(column.key() + "_median", boxed(median(column)));
        map.put(column.key() + "_q1", boxed(quantile(column, 0.25)));
        map.put(column.key() + "_q3", boxed(quantile(column, 0.75)));
      }
    }
    return map;
  }

  private @Nullable Double share(Column flag) {
    int known = count(flag, true) + count(flag, false);
    return known == 0 ? null : (double) count(flag, true) / known;
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }
}
