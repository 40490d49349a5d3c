package org.phdmd.reports.study;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.results.Column;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Row;
import org.phdmd.reports.table.SweptValues;

/**
 * The lines of results.csv, results.json and summary.csv. Each is made when it is asked for, since
 * all at once take several times the memory.
 */
final class ResultRows {
  private final Comparison study;
  private final boolean namedOrders;

  /** For each group, the index of its first row; and then the number of rows. */
  private final int[] starts;

  ResultRows(Comparison study) {
    this.study = study;
    namedOrders =
        study.cases().stream().anyMatch(each -> each.swept().get("order") instanceof String);
    starts =
        IntStream.concat(
                IntStream.of(0), study.groups().stream().mapToInt(group -> group.rows().size()))
            .toArray();
    Arrays.parallelPrefix(starts, Integer::sum);
  }

  List<Map<String, @Nullable Object>> results(Function<Row, Object> diagnostics) {
    return view(
        starts[starts.length - 1],
        index -> {
          int found = Arrays.binarySearch(starts, index);
          int place = found >= 0 ? found : -found - 2;
          Group group = study.groups().get(place);
          int repetition = index - starts[place];
          Map<String, @Nullable Object> leading =
              new LinkedHashMap<>(Map.of("repetition", repetition + 1));
          swept(group)
              .forEach(
                  (key, value) ->
                      leading.put(
                          namedOrders && key.equals("order") ? "requested_order" : key, value));
          Row own = group.rows().get(repetition);
          Map<String, @Nullable Object> row = own.toMap(leading);
          if (study.hasProblems() || !group.swept().isEmpty()) {
            row.put("case", group.caseIndex() + 1);
          }
          row.putAll(own.laterColumns(study.addedColumns(), diagnostics.apply(own)));
          withProblem(row, group)
              .put(Column.IMPROPER_ERROR.key(), own.value(Column.IMPROPER_ERROR));
          row.put(Column.EXPECTED_ERROR.key(), own.value(Column.EXPECTED_ERROR));
          return row;
        });
  }

  List<Map<String, @Nullable Object>> summary() {
    return view(
        study.groups().size(),
        k -> {
          Group group = study.groups().get(k);
          return withProblem(group.summary(swept(group), study.addedColumns()), group);
        });
  }

  /** With the keys that only other problems sweep, so that all lines have the same columns. */
  private Map<String, @Nullable Object> swept(Group group) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    study.swept().keys().forEach(key -> values.put(key, null));
    group.swept().forEach((key, value) -> values.put(key, SweptValues.inFiles(key, value)));
    return values;
  }

  /** A plug-in's column of that name keeps its values in a study without problems. */
  private Map<String, @Nullable Object> withProblem(
      Map<String, @Nullable Object> line, Group group) {
    line.put(
        "problem",
        study.hasProblems() ? study.cases().get(group.caseIndex()).problem() : line.get("problem"));
    return line;
  }

  private static <T> List<T> view(int size, IntFunction<T> item) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return item.apply(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
