package org.phdmd.reports.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.results.Column;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Latex;

/** Sheets as booktabs tables that fit the width of their column or page. */
public final class SheetLatex {
  /** So many lines fit on a page, and a longer sheet continues in a further tabular. */
  private static final int MOST_LINES = 56;

  private static final Pattern SCIENTIFIC = Pattern.compile("([\\d.]+)e\\+?(-?\\d+)");

  /** A table is set in a box, and shrunk if it is too wide and the document has loaded graphicx. */
  private static final String FRAME =
      """
      \\par\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\\sbox0{%%
      %s}\\centering
      \\ifdefined\\resizebox\\ifdim\\wd0>\\linewidth\\sbox0{\\resizebox{\\linewidth}{!}{\\usebox0}}\\fi\\fi
      \\leavevmode\\usebox0\\par\\endgroup
      """;

  private SheetLatex() {}

  /** One file, with each caption as a comment. A line of one cell is a heading across its table. */
  public static String of(List<Sheet> sheets) {
    return Latex.document(
        "booktabs,graphicx",
        "",
        sheets.stream()
            .map(
                sheet ->
                    "% "
                        + Escape.latex(sheet.title() + ". " + sheet.caption())
                        + "\n"
                        + tabulars(sheet))
            .collect(Collectors.joining("\\medskip\n")));
  }

  /** The sheet without its diagnostics, if it is wider than a page with them. */
  public static Sheet narrowed(Sheet sheet) {
    Set<String> diagnostics =
        Stream.of(
                Column.TRUST,
                Column.EXPECTED_H2_ERROR,
                Column.GAP,
                Column.RANK,
                Column.ITERATIONS,
                Column.TRAIN_LINF_ERROR,
                Column.TEST_LINF_ERROR)
            .map(Column::title)
            .collect(Collectors.toSet());
    List<Integer> shown =
        IntStream.range(0, sheet.headers().size())
            .filter(
                j -> sheet.headers().size() <= 8 || !diagnostics.contains(sheet.headers().get(j)))
            .boxed()
            .toList();
    return new Sheet(
        sheet.title(),
        sheet.caption(),
        shown.stream().map(sheet.headers()::get).toList(),
        sheet.lines().stream()
            .map(
                line ->
                    new Sheet.Line(
                        shown.stream().map(line.cells()::get).toList(),
                        line.colour(),
                        line.caseIndex()))
            .toList());
  }

  /** The lines of a case stay together. */
  private static String tabulars(Sheet sheet) {
    List<Sheet.Line> lines = sheet.lines();
    String alignment =
        IntStream.range(0, sheet.headers().size())
            .mapToObj(j -> sheet.isNumeric(j) ? "r" : "l")
            .collect(Collectors.joining());
    StringJoiner text = new StringJoiner("\\medskip\n");
    for (int from = 0; from < lines.size(); ) {
      int to = Math.min(lines.size(), from + MOST_LINES);
      while (to < lines.size()
          && to > from + MOST_LINES / 2
          && lines.get(to).caseIndex() == lines.get(to - 1).caseIndex()) {
        to--;
      }
      text.add(FRAME.formatted(tabular(alignment, sheet.headers(), lines.subList(from, to))));
      from = to;
    }
    return text.toString();
  }

  private static String tabular(String alignment, List<String> headers, List<Sheet.Line> lines) {
    StringBuilder text = new StringBuilder("\\begin{tabular}{" + alignment + "}\n\\toprule\n");
    text.append(headers.stream().map(Escape::latex).collect(Collectors.joining(" & ")))
        .append(" \\\\\n");
    for (int k = 0; k < lines.size(); k++) {
      List<Sheet.Cell> cells = lines.get(k).cells();
      boolean heading = cells.size() < headers.size();
      text.append(k == 0 || heading ? "\\midrule\n" : "")
          .append(
              heading
                  ? "\\multicolumn{"
                      + headers.size()
                      + "}{l}{\\emph{"
                      + Escape.latex(cells.get(0).text())
                      + "}}"
                  : cells.stream().map(SheetLatex::cell).collect(Collectors.joining(" & ")))
          .append(" \\\\\n");
    }
    return text + "\\bottomrule\n\\end{tabular}";
  }

  private static String cell(Sheet.Cell cell) {
    boolean interval = cell.detail().startsWith("[");
    String remark = interval || cell.detail().isEmpty() ? "" : " " + Escape.latex(cell.detail());
    if (cell.value() == null) {
      return Escape.latex(cell.text()) + remark;
    }
    Matcher number = SCIENTIFIC.matcher(cell.text());
    // A number and its interval share their power of ten.
    OptionalInt shared =
        interval && number.matches()
            ? OptionalInt.of(Integer.parseInt(number.group(2)))
            : OptionalInt.empty();
    String value = math(cell.text(), shared);
    String math =
        (cell.tone() == Sheet.Tone.BEST
                ? "\\mbox{\\boldmath$" + value + "$}"
                : cell.tone() == Sheet.Tone.TIE ? "\\mathit{" + value + "}" : value)
            + (interval ? "\\;" + math(cell.detail(), shared) : "");
    return "$"
        + (shared.isEmpty()
            ? math
            : "("
                + math
                + ")"
                + power(shared.getAsInt())
                + (shared.getAsInt() < 0 ? "" : "\\hphantom{{}^{-}}"))
        + "$"
        + remark;
  }

  private static String math(String text, OptionalInt shared) {
    return SCIENTIFIC
        .matcher(text)
        .replaceAll(
            number -> {
              int exponent = Integer.parseInt(number.group(2)) - shared.orElse(0);
              return Matcher.quoteReplacement(
                  shared.isPresent() && Math.abs(exponent) <= 3
                      ? new BigDecimal(number.group(1)).movePointRight(exponent).toPlainString()
                      : number.group(1) + power(exponent));
            })
        .replace("inf", "\\infty")
        .replace("%", "\\%");
  }

  private static String power(int exponent) {
    return "{\\cdot}10^{" + exponent + "}";
  }
}
