package org.phdmd.core.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Memory;

/** A table with a sample per column, turned so that it has one per row. It is held in memory. */
public final class TransposedLines implements Lines {
  /** About what a cell takes as a string in a list. */
  private static final double CELL_BYTES = 80;

  private final List<List<String>> signals = new ArrayList<>();
  private final int length;
  private int next;

  /** Reads the source to its end. */
  public TransposedLines(Lines source, char decimalMark) throws IOException {
    List<String> lines = new ArrayList<>();
    double characters = 0;
    for (String line = source.next(); line != null; line = source.next()) {
      if (!line.isBlank() && !TableShape.isComment(line)) {
        lines.add(line);
        characters += line.length();
        Memory.require(characters * CELL_BYTES / 6, "a table with a sample per column");
      }
    }
    Separator separator =
        source.separator().orElseGet(() -> TableShape.separator(lines, decimalMark == ','));
    for (String line : lines) {
      List<String> cells = TableShape.cells(separator, line);
      signals.add(cells.subList(0, TableShape.filled(cells)));
    }
    signals.removeIf(List::isEmpty);
    length = signals.stream().mapToInt(List::size).max().orElse(0);
    while (!signals.isEmpty() && isTitle(signals.get(0))) {
      signals.remove(0);
    }
    while (!signals.isEmpty() && isTitle(signals.get(signals.size() - 1))) {
      signals.remove(signals.size() - 1);
    }
  }

  private boolean isTitle(List<String> cells) {
    return cells.stream().anyMatch(TableShape::isWord)
        && 2 * cells.stream().filter(cell -> !TableShape.isWord(cell)).count() <= length - 1;
  }

  @Override
  public @Nullable String next() {
    int column = next++;
    return column >= length
        ? null
        : Separator.line(
            signals.stream().map(cells -> column < cells.size() ? cells.get(column) : "").toList());
  }

  @Override
  public long number() {
    return next;
  }

  @Override
  public String noun() {
    return "transposed row";
  }

  @Override
  public Optional<Separator> separator() {
    return Optional.of(Separator.TAB);
  }

  @Override
  public void close() {}
}
