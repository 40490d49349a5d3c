package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.internal.table.Row;
import org.phdmd.reports.internal.text.Json;

/**
 * What is kept of a finished unit.
 *
 * @param charts its figures, packed for the page; empty if it has none there
 * @param iterations the tables of iterations, as trees
 * @param files those that it wrote
 * @param seriesLeftOut whether some trajectories were too long to be written
 */
record UnitResult(
    List<Row> rows, String charts, List<?> iterations, List<String> files, boolean seriesLeftOut) {
  boolean hasFailure() {
    return rows.stream().anyMatch(row -> row.status().equals(Row.FAILED));
  }

  /** The names are needed only to check a record. */
  UnitResult withoutFiles() {
    return new UnitResult(rows, charts, iterations, List.of(), seriesLeftOut);
  }

  void save(OutputFolder folder, Unit unit) {
    folder.write(
        unit.recordFile(),
        Json.compact(
            Map.of(
                "rows",
                rows.stream().map(row -> row.toMap(Map.of())).toList(),
                "charts",
                charts,
                "iterations",
                iterations,
                "files",
                files,
                "seriesLeftOut",
                seriesLeftOut)));
  }

  /** The result of an earlier run, unless it had a failure or its files are gone. */
  static Optional<UnitResult> load(OutputFolder folder, Unit unit) {
    return folder
        .read(unit.recordFile())
        .map(UnitResult::parse)
        .filter(result -> !result.hasFailure() && result.files.stream().allMatch(folder::isOurs));
  }

  private static UnitResult parse(String json) {
    try {
      Map<String, Object> tree = Json.parse(json);
      Function<String, List<?>> list = key -> Trees.list(requireNonNull(tree.get(key)));
      return new UnitResult(
          list.apply("rows").stream().map(row -> Row.of(Trees.map(row, ""))).toList(),
          String.valueOf(tree.get("charts")),
          list.apply("iterations"),
          list.apply("files").stream().map(String::valueOf).toList(),
          Boolean.TRUE.equals(tree.get("seriesLeftOut")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
