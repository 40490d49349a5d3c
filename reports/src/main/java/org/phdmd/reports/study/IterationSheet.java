package org.phdmd.reports.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.phdmd.core.results.Column;
import org.phdmd.core.text.Digits;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.Sheet.Cell;

/** The table of a solver's first iterations. */
final class IterationSheet {
  private static final List<Column> COLUMNS =
      List.of(Column.WEIGHTED_RESIDUAL, Column.RESIDUAL, Column.H2_ERROR, Column.HINF_ERROR);

  private IterationSheet() {}

  /** From an item of the key iterations of results.json. */
  static Sheet of(Map<?, ?> table) {
    List<Sheet.Line> lines =
        ((List<?>) requireNonNull(table.get("steps")))
            .stream().map(step -> line((Map<?, ?>) step)).toList();
    String bound =
        table.get("c") instanceof Number c
            ? " T has full rank, so the residual is at most c times the weighted one (both"
                + " absolute), where c = "
                + Digits.scientific(c.doubleValue())
                + " is the Frobenius norm of T's pseudo-inverse."
            : "";
    return new Sheet(
        "First iterations of " + table.get("solver"),
        "Step 0 is the weighted closed form." + bound,
        Stream.concat(Stream.of("step"), COLUMNS.stream().map(Column::title)).toList(),
        lines);
  }

  private static Sheet.Line line(Map<?, ?> step) {
    List<Cell> cells = new ArrayList<>(List.of(Cell.plain(requireNonNull(step.get("step")))));
    for (Column column : COLUMNS) {
      Object value = step.get(column.key());
      cells.add(
          Cell.scientific(
              value == null
                  ? OptionalDouble.empty()
                  : OptionalDouble.of(
                      value instanceof Number number
                          ? number.doubleValue()
                          : Double.POSITIVE_INFINITY)));
    }
    return new Sheet.Line(cells, -1, -1);
  }
}
