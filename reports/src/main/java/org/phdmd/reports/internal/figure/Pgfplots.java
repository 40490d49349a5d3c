package org.phdmd.reports.internal.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.phdmd.core.text.Digits;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Latex;
import org.phdmd.reports.text.Palette;

/** A figure for a paper: its data as CSV, and a pgfplots picture that draws them. */
public final class Pgfplots {
  private static final List<String> DASHES =
      List.of("solid", "dashed", "dotted", "dashdotted", "loosely dashed", "dashdotdotted");
  private static final List<String> MARKS = List.of("o", "x", "triangle", "square", "diamond", "+");

  private Pgfplots() {}

  /**
   * Columns x and y for each series, with its quartiles or its band if it has any; nan fills the
   * shorter ones.
   */
  public static String csv(Figure figure) {
    List<double[]> columns = new ArrayList<>();
    StringJoiner header = new StringJoiner(",", "", "\n");
    for (Series series : figure.series()) {
      // LaTeX reads the header too, so only plain characters may stand there.
      String name =
          "s"
              + (figure.series().indexOf(series) + 1)
              + "-"
              + Escape.slug(series.name()).replace('_', '-');
      columns.addAll(List.of(series.x(), series.y()));
      header.add(name + "-x").add(name + "-y");
      if (series.low().length > 0) {
        columns.addAll(List.of(series.low(), series.high()));
        boolean band = series.style() == Series.Style.BAND;
        header.add(name + (band ? "-low" : "-q1")).add(name + (band ? "-high" : "-q3"));
      }
    }
    StringBuilder text = new StringBuilder(header.toString());
    int length = 0;
    for (double[] column : columns) {
      length = Math.max(length, column.length);
    }
    for (int i = 0; i < length; i++) {
      for (int j = 0; j < columns.size(); j++) {
        text.append(i < columns.get(j).length ? Digits.exact(columns.get(j)[i]) : "nan")
            .append(j + 1 < columns.size() ? ',' : '\n');
      }
    }
    return text.toString();
  }

  public static String tex(Figure figure) {
    StringBuilder text =
        new StringBuilder(
            "% "
                + Escape.latex(figure.title() + ". " + figure.caption())
                + "\n"
                + "% Define \\phdmddata as the folder of the CSV file, with a closing slash, if it"
                + " is not the current one.\n"
                + "\\providecommand{\\phdmddata}{}%\n"
                + "\\begin{tikzpicture}\n");
    for (int k = 0; k < figure.series().size(); k++) {
      text.append("\\definecolor{series")
          .append(k)
          .append("}{HTML}{")
          .append(Palette.colour(figure.series().get(k).colour()))
          .append("}\n");
    }
    text.append(
        "\\begin{axis}[width={min(11cm, 0.96*\\linewidth)}, height={min(6.5cm, 0.7*\\linewidth)},"
            + " grid=major, grid style={black!10},\n"
            + "  unbounded coords=jump, table/col sep=comma, label style={font=\\small}, tick label"
            + " style={font=\\footnotesize},\n"
            + "  legend cell align=left, legend style={font=\\footnotesize, draw=none,"
            + " at={(0.5,0)}, anchor=north, yshift=-10mm},\n"
            + "  legend columns="
            + legendColumns(figure)
            + ", ");
    text.append(axis("x", figure.x())).append(",\n  ").append(axis("y", figure.y())).append("]\n");
    String file = "{\\phdmddata " + figure.id() + ".csv};\n";
    int column = 0;
    for (int k = 0; k < figure.series().size(); k++) {
      Series series = figure.series().get(k);
      String colour = "series" + k;
      if (series.low().length > 0) {
        text.append(band(series, colour, figure.y()));
      }
      if (isDrawable(series, figure.y())) {
        text.append("\\addplot[")
            .append(colour)
            .append(", ")
            .append(style(series, k))
            .append("] table[x index=")
            .append(column)
            .append(", y index=")
            .append(column + 1)
            .append("] ")
            .append(file);
      } else {
        text.append("\\addlegendimage{")
            .append(colour)
            .append(", ")
            .append(style(series, k))
            .append("}\n");
      }
      text.append("\\addlegendentry{").append(Escape.latex(series.name())).append("}\n");
      for (int i = 0; i < series.y().length; i++) {
        if (Double.isInfinite(series.y()[i])) {
          text.append("\\node[")
              .append(colour)
              .append(", anchor=north, inner sep=1pt, font=\\tiny] at ({axis cs:")
              .append(Digits.exact(series.x()[i]))
              .append(",1} |- {rel axis cs:0,1}) {$\\infty$};\n");
        }
      }
      column += series.low().length > 0 ? 4 : 2;
    }
    return Latex.document(
        "pgfplots", "\\pgfplotsset{compat=1.16}", text + "\\end{axis}\n\\end{tikzpicture}%\n");
  }

  /** As many as fit below the axis in one column of a two-column page. */
  private static int legendColumns(Figure figure) {
    int longest =
        figure.series().stream().mapToInt(series -> series.name().length()).max().orElse(0);
    return longest <= 9 ? 3 : longest <= 18 ? 2 : 1;
  }

  /** pgfplots drops a plot without points, and its legend entries would then shift. */
  private static boolean isDrawable(Series series, Axis y) {
    for (double value : series.y()) {
      if (Double.isFinite(value) && (value > 0 || !y.log())) {
        return true;
      }
    }
    return false;
  }

  private static String style(Series series, int index) {
    String line = DASHES.get(series.dash() % DASHES.size());
    return switch (series.style()) {
      case LINE -> line + ", semithick, no markers";
      case THICK -> line + ", line width=2pt, opacity=0.35, no markers";
      case BAND -> "line width=6pt, opacity=0.15, no markers";
      case MARKS -> "only marks, mark size=1.8pt, mark=" + MARKS.get(index % MARKS.size());
      case LINE_AND_MARKS -> line + ", semithick, mark=*, mark size=0.8pt, mark options={solid}";
    };
  }

  private static String band(Series series, String colour, Axis y) {
    StringBuilder lower = new StringBuilder();
    StringBuilder upper = new StringBuilder();
    for (int i = 0; i < series.x().length; i++) {
      if (Double.isFinite(series.high()[i]) && (series.low()[i] > 0 || !y.log())) {
        lower
            .append(" (")
            .append(Digits.exact(series.x()[i]))
            .append(',')
            .append(Digits.exact(series.low()[i]))
            .append(')');
        upper.insert(
            0, " (" + Digits.exact(series.x()[i]) + "," + Digits.exact(series.high()[i]) + ")");
      }
    }
    return lower.isEmpty()
        ? ""
        : "\\addplot[draw=none, fill="
            + colour
            + ", fill opacity=0.15, forget plot] coordinates {"
            + lower
            + upper
            + "} -- cycle;\n";
  }

  private static String axis(String name, Axis axis) {
    StringBuilder text =
        new StringBuilder(
            name
                + "label={"
                + Escape.latex(axis.label())
                + "}"
                + (axis.log() ? ", " + name + "mode=log" : "")
                + (axis.likeOther() ? ", axis equal" : ""));
    if (axis.isClipped()) {
      // Points far outside the axis would overflow TeX's lengths. On a log axis the filter sees
      // natural logarithms.
      double low =
          Double.isNaN(axis.min())
              ? -1e300
              : axis.log() ? Math.log(axis.min()) - 5 : axis.min() - 2 * Math.abs(axis.min());
      double high =
          Double.isNaN(axis.max())
              ? 1e300
              : axis.log() ? Math.log(axis.max()) + 5 : axis.max() + 2 * Math.abs(axis.max());
      text.append(Double.isNaN(axis.min()) ? "" : ", " + name + "min=" + Digits.exact(axis.min()))
          .append(Double.isNaN(axis.max()) ? "" : ", " + name + "max=" + Digits.exact(axis.max()))
          .append(", restrict ")
          .append(name)
          .append(" to domain*=")
          .append(Digits.exact(axis.log() ? Math.max(low, -750) : low))
          .append(':')
          .append(Digits.exact(axis.log() ? Math.min(high, 750) : high));
    }
    if (!axis.ticks().isEmpty()) {
      text.append(", ")
          .append(name)
          .append("tick={")
          .append(
              IntStream.range(0, axis.ticks().size())
                  .mapToObj(String::valueOf)
                  .collect(Collectors.joining(",")))
          .append("}, ")
          .append(name)
          .append("ticklabels={")
          .append(
              axis.ticks().stream()
                  .map(tick -> "{" + Escape.latex(tick) + "}")
                  .collect(Collectors.joining(",")))
          .append('}');
    }
    return text.toString();
  }
}
