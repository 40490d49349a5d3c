package org.phdmd.reports.internal.figure;

import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.curves.CaseCurves;

/**
 * All figures of models that were fitted to the same data, in the order in which a page shows them.
 */
public final class CaseFigures {
  private CaseFigures() {}

  public static List<Figure> of(CaseCurves curves) {
    return Stream.of(
            TimeFigures.responses(curves),
            FrequencyFigures.of(curves),
            SolverFigures.of(curves),
            TimeFigures.inputs(curves))
        .flatMap(List::stream)
        .filter(figure -> !figure.series().isEmpty())
        .toList();
  }
}
