package org.phdmd.reports.internal.figure;

import java.util.List;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.DataCurves;

/**
 * All figures of models that were fitted to the same data, in the order in which a page shows them.
 */
public final class CaseFigures {
  private CaseFigures() {}

  public static List<Figure> of(CaseCurves curves) {
    return drawn(List.of(results(curves), workings(curves)));
  }

  /** Those that show how good the models are. */
  public static List<Figure> results(CaseCurves curves) {
    boolean measured = curves.data().stream().allMatch(DataCurves::measured);
    return drawn(
        List.of(
            ResponseFigures.of(curves),
            TimeFigures.responses(curves),
            ResidualFigures.of(curves),
            measured ? List.of() : TimeFigures.errors(curves),
            OrderFigures.of(curves),
            FrequencyFigures.of(curves),
            measured ? TimeFigures.errors(curves) : List.of(),
            TimeFigures.inputs(curves)));
  }

  /** Those that show what the solvers saw and did. */
  public static List<Figure> workings(CaseCurves curves) {
    return drawn(List.of(SolverFigures.of(curves)));
  }

  private static List<Figure> drawn(List<List<Figure>> groups) {
    return groups.stream()
        .flatMap(List::stream)
        .filter(figure -> !figure.series().isEmpty())
        .toList();
  }
}
