package org.phdmd.reports.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.phdmd.core.results.Column;
import org.phdmd.core.text.Words;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.table.Sheet.Line;
import org.phdmd.reports.table.Sheet.Tone;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Latex;
import org.phdmd.reports.text.Palette;

/** A sheet for the terminal, Markdown, LaTeX and HTML. */
public final class SheetText {
  private static final Pattern SCIENTIFIC = Pattern.compile("(\\d\\.\\d\\d)e(?:\\+|(-))0?(\\d+)");

  private SheetText() {}

  /**
   * Aligned columns in ASCII, with a star at the best values, and quartiles on a line of their own.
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
              .map(cell -> Words.printable(cell.text()) + (cell.tone() == Tone.BEST ? "*" : ""))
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
        String mark = cell.tone() == Tone.BEST ? "**" : "";
        text.append(' ')
            .append(mark)
            .append(cell.value() == null ? Escape.markdown(cell.text()) : cell.text())
            .append(mark)
            .append(cell.detail().isEmpty() ? "" : " " + cell.detail())
            .append(" |");
      }
    }
    return text + "\n\n" + Escape.markdown(sheet.caption()) + "\n\n";
  }

  /**
   * A booktabs tabular with the errors alone, since the whole sheet is wider than a page. A long
   * one is a longtable.
   */
  public static String latex(Sheet sheet) {
    Set<String> diagnostics =
        Set.of(
            Column.TRUST.title(),
            Column.EXPECTED_H2_ERROR.title(),
            Column.GAP.title(),
            Column.RANK.title(),
            Column.ITERATIONS.title(),
            Column.TRAIN_LINF_ERROR.title(),
            Column.TEST_LINF_ERROR.title());
    int[] shown =
        IntStream.range(0, sheet.headers().size())
            .filter(
                j -> sheet.headers().size() <= 8 || !diagnostics.contains(sheet.headers().get(j)))
            .toArray();
    String environment = sheet.lines().size() > 40 ? "longtable" : "tabular";
    StringBuilder text =
        new StringBuilder(
            "% "
                + Escape.latex(sheet.caption())
                + "\n\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\n\\begin{"
                + environment
                + "}{");
    Arrays.stream(shown).forEach(j -> text.append(sheet.isNumeric(j) ? 'r' : 'l'));
    text.append("}\n\\toprule\n")
        .append(
            Arrays.stream(shown)
                .mapToObj(j -> Escape.latex(sheet.headers().get(j)))
                .collect(Collectors.joining(" & ")));
    text.append(" \\\\\n\\midrule\n").append(environment.equals("longtable") ? "\\endhead\n" : "");
    for (Line line : sheet.lines()) {
      for (int j : shown) {
        text.append(j == 0 ? "" : " & ").append(latex(line.cells().get(j)));
      }
      text.append(" \\\\\n");
    }
    return Latex.document(
        "booktabs,longtable", "", text + "\\bottomrule\n\\end{" + environment + "}\n\\endgroup\n");
  }

  private static String latex(Cell cell) {
    Double value = cell.value();
    if (value == null) {
      return Escape.latex(cell.text());
    }
    Matcher number = SCIENTIFIC.matcher(cell.text());
    String math =
        value.isInfinite()
            ? "\\infty"
            : !number.matches()
                ? "\\mathrm{" + cell.text().replace("e-", "e{-}") + "}"
                : number.group(1)
                    + (number.group(3).equals("0")
                        ? ""
                        : "{\\cdot}10^{"
                            + Objects.requireNonNullElse(number.group(2), "")
                            + number.group(3)
                            + "}");
    return cell.tone() == Tone.BEST ? "{\\boldmath$" + math + "$}" : "$" + math + "$";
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
