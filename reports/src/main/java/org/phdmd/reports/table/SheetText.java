package org.phdmd.reports.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.phdmd.core.text.Words;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.table.Sheet.Line;
import org.phdmd.reports.table.Sheet.Tone;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Palette;

/** A sheet for the terminal, Markdown and HTML. */
public final class SheetText {

  private SheetText() {}

  /**
   * Aligned columns in ASCII, with * at the best values and = at those that tie, and quartiles on a
   * line of their own.
   */
  public static String terminal(Sheet sheet) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        sheet.headers().stream()
            .map(header -> Words.printable(header).replace("∞", "inf"))
            .toList());
    for (Line line : sheet.lines()) {
      rows.add(
          line.cells().stream()
              .map(
                  cell ->
                      Words.printable(cell.text())
                          + (cell.tone() == Tone.BEST ? "*" : cell.tone() == Tone.TIE ? "=" : ""))
              .toList());
      if (line.cells().stream().anyMatch(cell -> !cell.detail().isEmpty())) {
        for (int part = 0; part < 2; part++) {
          int which = part;
          rows.add(
              IntStream.range(0, line.cells().size())
                  .mapToObj(
                      j ->
                          j == 0
                              ? "  quartile " + (2 * which + 1)
                              : line.cells().get(j).detail().isEmpty()
                                  ? ""
                                  : line.cells()
                                      .get(j)
                                      .detail()
                                      .replaceAll("[\\[\\] ]", "")
                                      .split(",", -1)[which])
                  .toList());
        }
      }
    }
    int[] widths =
        IntStream.range(0, sheet.headers().size())
            .map(j -> rows.stream().mapToInt(row -> row.get(j).length()).max().orElse(0))
            .toArray();
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      text.append(
              IntStream.range(0, widths.length)
                  .mapToObj(j -> row.get(j) + " ".repeat(widths[j] - row.get(j).length()))
                  .collect(Collectors.joining("  "))
                  .stripTrailing())
          .append('\n');
    }
    return text.toString();
  }

  public static String markdown(Sheet sheet) {
    StringBuilder text = new StringBuilder("## " + Escape.markdown(sheet.title()) + "\n\n|");
    sheet
        .headers()
        .forEach(header -> text.append(' ').append(Escape.markdown(header)).append(" |"));
    text.append("\n|");
    IntStream.range(0, sheet.headers().size())
        .forEach(j -> text.append(sheet.isNumeric(j) ? " ---: |" : " --- |"));
    for (Line line : sheet.lines()) {
      text.append("\n|");
      for (Cell cell : line.cells()) {
        String mark = cell.tone() == Tone.BEST ? "**" : cell.tone() == Tone.TIE ? "*" : "";
        text.append(' ')
            .append(mark)
            .append(Escape.markdown(cell.text()))
            .append(mark)
            .append(cell.detail().isEmpty() ? "" : " " + cell.detail())
            .append(" |");
      }
    }
    return text + "\n\n" + Escape.markdown(sheet.caption()) + "\n\n";
  }

  /** The lines carry their colour and case for the page's script. */
  public static String html(Sheet sheet) {
    StringBuilder text =
        new StringBuilder("<div class=\"scroll\"><table class=\"sheet\"><thead><tr>");
    boolean[] numeric = new boolean[sheet.headers().size()];
    for (int j = 0; j < numeric.length; j++) {
      numeric[j] = sheet.isNumeric(j);
      text.append(numeric[j] ? "<th class=\"n\">" : "<th>")
          .append("<button type=\"button\">")
          .append(Escape.html(sheet.headers().get(j)))
          .append("</button></th>");
    }
    text.append("</tr></thead><tbody>\n");
    for (Line line : sheet.lines()) {
      text.append(line.caseIndex() < 0 ? "<tr>" : "<tr data-case=\"" + line.caseIndex() + "\">");
      for (int j = 0; j < numeric.length; j++) {
        Cell cell = line.cells().get(j);
        String classes =
            ((numeric[j] ? "n " : "")
                    + (cell.tone() == Tone.PLAIN
                        ? ""
                        : cell.tone().name().toLowerCase(Locale.ROOT)))
                .strip();
        text.append(classes.isEmpty() ? "<td>" : "<td class=\"" + classes + "\">");
        if (j == 0 && line.colour() >= 0) {
          text.append("<i style=\"background:#")
              .append(Palette.colour(line.colour()))
              .append("\"></i>");
        }
        text.append("<span>")
            .append(Escape.html(cell.text()))
            .append("</span>")
            .append(cell.detail().isEmpty() ? "" : "<small>" + cell.detail() + "</small>")
            .append("</td>");
      }
      text.append("</tr>\n");
    }
    return text
        + "</tbody></table></div><p class=\"caption\">"
        + Escape.html(sheet.caption())
        + "</p>";
  }
}
