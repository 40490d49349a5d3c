package org.phdmd.experiments.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.BiConsumer;
import org.phdmd.core.internal.formats.FileAccess;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.Pgfplots;

/** The files of figures for a paper. */
public final class FigureFiles {
  private FigureFiles() {}

  /** A CSV file and a pgfplots file for each figure. The folder ends with a slash. */
  public static void write(
      String folder, List<Figure> figures, BiConsumer<String, FileAccess.Content> target) {
    for (Figure figure : figures) {
      target.accept(
          folder + figure.id() + ".csv", out -> out.write(Pgfplots.csv(figure).getBytes(UTF_8)));
      target.accept(
          folder + figure.id() + ".tex", out -> out.write(Pgfplots.tex(figure).getBytes(UTF_8)));
    }
  }
}
