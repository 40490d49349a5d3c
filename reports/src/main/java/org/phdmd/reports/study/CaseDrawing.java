package org.phdmd.reports.study;

import java.util.List;
import java.util.Map;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.files.FileAccess;
import org.phdmd.reports.internal.figure.CaseFigures;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.FigureFiles;
import org.phdmd.reports.internal.page.Report;

/** The figures of one case of a study. */
public final class CaseDrawing {
  /** The bytes of the page that the figures of all cases may take. */
  static final int PAGE_BUDGET = 3_200_000;

  /** The bytes that a point of a curve takes in the page, roughly. */
  private static final double BYTES_PER_POINT = 5;

  /** About how many curves each solver has in a case, as does the truth. */
  private static final double CURVES_PER_SOLVER = 12;

  private static final int FEWEST_POINTS = 256;
  private static final int MOST_POINTS = 2000;

  private final List<Figure> figures;

  public CaseDrawing(CaseCurves curves) {
    figures = CaseFigures.of(curves);
  }

  /** How many points a curve may keep, so that the page has room for all cases. */
  public static int points(int cases, int solvers) {
    return (int)
        Math.max(
            FEWEST_POINTS,
            Math.min(
                MOST_POINTS,
                PAGE_BUDGET / BYTES_PER_POINT / cases / (CURVES_PER_SOLVER * (solvers + 1))));
  }

  /** The files for a paper, by name. The folder ends with a slash. */
  public Map<String, FileAccess.Content> files(String folder) {
    return FigureFiles.of(folder, figures);
  }

  /** As the page holds them; empty if there are none. */
  public String packed() {
    return figures.isEmpty() ? "" : Report.CaseCharts.pack(figures);
  }
}
