package org.phdmd.reports.table;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Words;

/** A table for people. Its text is plain; each writer escapes it. */
public record Sheet(String title, String caption, List<String> headers, List<Line> lines) {
  /** How a cell stands out. */
  public enum Tone {
    PLAIN,
    BEST,
    /** Not shown to be worse than any other. */
    TIE,
    WARNING,
    BAD
  }

  /**
   * One cell.
   *
   * @param value by which the cell sorts; null for text
   * @param detail quartiles, or the like, in smaller type
   */
  public record Cell(String text, @Nullable Double value, Tone tone, String detail) {
    public static Cell of(String text) {
      return new Cell(text, null, Tone.PLAIN, "");
    }

    public static Cell scientific(OptionalDouble value) {
      return value.isEmpty()
          ? of("")
          : new Cell(
              Digits.scientific(value.getAsDouble()),
              value.getAsDouble(),
              Double.isInfinite(value.getAsDouble()) ? Tone.BAD : Tone.PLAIN,
              "");
    }

    /** Rounded to so many significant digits. */
    public static Cell number(double value, int digits) {
      return new Cell(Words.number(value, digits), value, Tone.PLAIN, "");
    }

    /** A count, or the value of a key. */
    public static Cell plain(Object value) {
      return new Cell(
          Digits.plain(value),
          value instanceof Number number ? number.doubleValue() : null,
          Tone.PLAIN,
          "");
    }

    public Cell with(Tone other) {
      return new Cell(text, value, other, detail);
    }

    public Cell withDetail(String other) {
      return new Cell(text, value, tone, other);
    }
  }

  /**
   * One line.
   *
   * @param colour of the solver, or −1
   * @param caseIndex of the case, or −1
   */
  public record Line(List<Cell> cells, int colour, int caseIndex) {
    public static Line of(Cell... cells) {
      return new Line(List.of(cells), -1, -1);
    }
  }

  boolean isNumeric(int column) {
    return lines.stream()
        .anyMatch(line -> column < line.cells.size() && line.cells.get(column).value != null);
  }

  /** The first lines, with a caption that says where the rest are. */
  public Sheet limited(int most) {
    return lines.size() <= most
        ? this
        : new Sheet(
            title,
            caption
                + " Only the first "
                + most
                + " of "
                + lines.size()
                + " lines are shown; the CSV files have all.",
            headers,
            lines.subList(0, most));
  }
}
