package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.phdmd.core.text.Json;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.StoredJson;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.table.Row;

/**
 * What is kept of a finished repetition.
 *
 * @param charts its figures, packed for the page; empty if it has none there
 * @param iterations the tables of iterations, as trees
 * @param files those that it wrote
 * @param seriesLeftOut whether some trajectories were too long to be written
 */
record RepetitionResult(
    List<Row> rows, String charts, List<?> iterations, List<String> files, boolean seriesLeftOut) {
  boolean hasFailure() {
    return rows.stream().anyMatch(row -> row.status().equals(Row.FAILED));
  }

  /** The names are needed only to check a record. */
  RepetitionResult withoutFiles() {
    return new RepetitionResult(rows, charts, iterations, List.of(), seriesLeftOut);
  }

  void save(OutputFolder folder, Repetition repetition) {
    folder.write(
        repetition.recordFile(),
        Json.compact(
            Map.of(
                "rows",
                rows.stream().map(Row::store).toList(),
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
  static Optional<RepetitionResult> load(OutputFolder folder, Repetition repetition) {
    return folder
        .read(repetition.recordFile())
        .map(RepetitionResult::parse)
        .filter(result -> !result.hasFailure() && result.files.stream().allMatch(folder::isOurs));
  }

  private static RepetitionResult parse(String json) {
    try {
      Map<String, Object> tree = StoredJson.parse(json);
      Function<String, List<?>> list = key -> Trees.list(requireNonNull(tree.get(key)));
      return new RepetitionResult(
          list.apply("rows").stream().map(row -> Row.restore(Trees.list(row))).toList(),
          String.valueOf(tree.get("charts")),
          list.apply("iterations"),
          list.apply("files").stream().map(String::valueOf).toList(),
          Boolean.TRUE.equals(tree.get("seriesLeftOut")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
