package org.phdmd.reports.internal.figure;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.files.FileAccess;

/** The files of figures for a paper. */
public final class FigureFiles {
  private FigureFiles() {}

  /** A CSV file and a pgfplots file for each figure, by name. The folder ends with a slash. */
  public static Map<String, FileAccess.Content> of(String folder, List<Figure> figures) {
    Map<String, FileAccess.Content> files = new LinkedHashMap<>();
    for (Figure figure : figures) {
      files.put(folder + figure.id() + ".csv", FileAccess.text(() -> Pgfplots.csv(figure)));
      files.put(folder + figure.id() + ".tex", FileAccess.text(() -> Pgfplots.tex(figure)));
    }
    return files;
  }
}
