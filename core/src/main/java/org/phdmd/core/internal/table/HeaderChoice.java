package org.phdmd.core.internal.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.internal.units.TimeUnits;
import org.phdmd.core.internal.units.Units;

/** Chooses the header, and the row of units, among the lines above the data. */
final class HeaderChoice {
  private static final Pattern WIDE_BLANK = Pattern.compile("\\s{2,}");

  private final List<String> lines;
  private final TableShape shape;
  private final Preamble preamble;
  private final List<List<String>> rows;
  private final int start;
  private final List<Candidate> candidates = new ArrayList<>();

  private record Candidate(int index, List<String> cells, boolean firm) {}

  HeaderChoice(List<String> lines, TableShape shape, Preamble preamble) {
    this.lines = lines;
    this.shape = shape;
    this.preamble = preamble;
    rows = preamble.rows();
    start = preamble.start();
    IntStream.range(0, start).forEach(this::collect);
  }

  private void collect(int index) {
    boolean comment = TableShape.isComment(lines.get(index));
    List<String> own = preamble.cells(index);
    if (own.size() >= shape.width()
        && (own.size() <= shape.widest() || (!comment && shape.separator() != Separator.SPACES))) {
      // "Gain,1,1,1" names nothing.
      if (!shape.isMostly(own, TableShape::isValue)
          || own.stream().filter(TableShape::isValue).distinct().count()
              == own.stream().filter(TableShape::isValue).count()
          || isUnits(own)) {
        candidates.add(new Candidate(index, own, !comment));
      }
    } else if (!comment
        && index == start - 1
        && own.size() == shape.widest() - 1
        && hasRowNames()) {
      candidates.add(
          new Candidate(index, Stream.concat(Stream.of(""), own.stream()).toList(), true));
    } else {
      // NumPy writes the header as it is given, with whatever separator.
      String line = TableShape.uncommented(lines.get(index)).strip();
      Stream.concat(
              Arrays.stream(Separator.values()).map(separator -> separator.split(line)),
              Stream.of(List.of(WIDE_BLANK.split(line, -1))))
          .filter(cells -> cells.size() >= shape.width() && cells.size() <= shape.widest())
          .findFirst()
          .ifPresent(cells -> candidates.add(new Candidate(index, cells, false)));
    }
  }

  /**
   * R gives its row names no cell in the header. They are quoted, text, or whole numbers, which
   * start at 0 only in the indented tables of pandas.
   */
  private boolean hasRowNames() {
    List<String> firsts =
        rows.subList(start, rows.size()).stream()
            .filter(preamble::isFull)
            .map(row -> row.get(0))
            .toList();
    return Set.copyOf(firsts).size() == firsts.size()
        && (shape.columns().get(0) > 0
            || firsts.stream()
                .allMatch(
                    cell ->
                        cell.matches(lines.get(start - 1).startsWith(" ") ? "\\d+" : "[1-9]\\d*")));
  }

  private static boolean isUnits(List<String> cells) {
    List<String> filled = cells.stream().filter(cell -> !cell.matches("-*|1")).toList();
    return 2
                * filled.stream()
                    .filter(
                        cell ->
                            cell.matches("[\\[(].*[\\])]")
                                || Units.isKnown(cell)
                                || TimeUnits.seconds(cell).isPresent())
                    .count()
            >= Math.max(1, filled.size())
        && cells.stream().noneMatch(cell -> cell.matches("t|(?i:time)"));
  }

  private boolean isUnitsOfAnother(Candidate row) {
    return isUnits(row.cells)
        && candidates.stream()
            .anyMatch(
                above ->
                    above.index == row.index - 1
                        && (above.firm || !row.firm || preamble.namesTheTime(above.index)));
  }

  /** Prose has numbers, colons and small words in it, and a header stands next to the data. */
  private boolean readsLikeNames(Candidate line) {
    if (line.cells.stream().anyMatch(cell -> cell.matches("of|and|the|at|for|with|from|to"))) {
      return false;
    }
    return line.firm
        || (line.cells.stream()
                .noneMatch(cell -> TableShape.isValue(cell) || cell.matches(".*[:=]"))
            && IntStream.range(line.index + 1, start)
                .allMatch(i -> !lines.get(i).matches(".*\\p{L}.*") || isUnits(preamble.cells(i))));
  }

  /**
   * The line with the most of the wanted names. Among equals, it is one that is no comment and no
   * row of units, has the most different cells, names the time, and is the lowest.
   */
  Optional<Integer> headerIndex(ToIntFunction<List<String>> wanted) {
    Map<Candidate, Integer> matches = new HashMap<>();
    candidates.forEach(line -> matches.put(line, wanted.applyAsInt(line.cells)));
    return candidates.stream()
        .filter(line -> requireNonNull(matches.get(line)) > 0 || readsLikeNames(line))
        .max(
            Comparator.comparing((Candidate line) -> requireNonNull(matches.get(line)))
                .thenComparing(line -> !isUnitsOfAnother(line))
                .thenComparing(Candidate::firm)
                .thenComparingLong(
                    line ->
                        Math.min(
                            shape.columns().size() - 1,
                            line.cells.stream().filter(cell -> !cell.isEmpty()).distinct().count()))
                .thenComparing(line -> line.cells.stream().anyMatch(TimeUnits::isTimeName))
                .thenComparing(line -> shape.isMostly(line.cells, TableShape::isWord))
                .thenComparingInt(Candidate::index))
        .map(Candidate::index);
  }

  Header header(int index) {
    List<Candidate> from = candidates.stream().filter(line -> line.index >= index).toList();
    Candidate names = from.get(0);
    int time =
        IntStream.range(0, names.cells.size())
            .filter(j -> TimeUnits.isTimeName(names.cells.get(j)))
            .findFirst()
            .orElse(shape.columns().get(0));
    // A row of units may be shorter than the header, if the last columns have none.
    List<String> units =
        IntStream.range(index + 1, start)
            .mapToObj(
                i ->
                    from.stream()
                        .filter(line -> line.index == i)
                        .findFirst()
                        .map(Candidate::cells)
                        .orElseGet(() -> preamble.cells(i)))
            .filter(
                cells ->
                    isUnits(cells)
                        || (cells.size() >= shape.width()
                            && time < cells.size()
                            && TimeUnits.seconds(
                                    Units.trailing(cells.get(time)).orElse(cells.get(time)))
                                .isPresent()))
            .findFirst()
            .orElse(List.of());
    return new Header(
        names.cells,
        units.stream()
            .map(
                cell ->
                    Units.isKnown(cell)
                        ? cell
                        : Units.trailing(cell)
                            .filter(unit -> cell.matches(".+[\\])]"))
                            .orElse(cell))
            .toList(),
        names.firm);
  }

  /** The rows of mostly numbers that are passed over, though they could be samples. */
  IntStream strayRows(int headerIndex) {
    return IntStream.range(0, start)
        .filter(
            i ->
                i != headerIndex
                    && (preamble.isStray(i)
                        || (i > headerIndex
                            && shape.isMostly(rows.get(i), TableShape::isValue)
                            && !isUnits(rows.get(i)))));
  }
}
