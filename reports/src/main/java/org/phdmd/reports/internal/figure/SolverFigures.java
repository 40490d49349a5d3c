package org.phdmd.reports.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.text.Words;
import org.phdmd.reports.text.Palette;

/** What the solvers saw and did: singular values of the data, and residuals by iteration. */
final class SolverFigures {
  /** Up to this many points, each gets a mark. */
  private static final int MARKED_POINTS = 30;

  private SolverFigures() {}

  static List<Figure> of(CaseCurves curves) {
    List<Series> residuals = new ArrayList<>();
    List<Series> weighted = new ArrayList<>();
    Map<ModelCurves.Regression, List<ModelCurves>> problems = new LinkedHashMap<>();
    for (ModelCurves model : curves.models()) {
      if (model.regression() != null) {
        problems.computeIfAbsent(model.regression(), unused -> new ArrayList<>()).add(model);
      }
      if (model.history() != null) {
        residuals.add(marked(model.label(), model.index(), model.history().residual()));
        weighted.add(marked(model.label(), model.index(), model.history().weightedResidual()));
      }
    }
    List<Figure> figures = new ArrayList<>();
    figures.add(
        new Figure(
            "residual",
            "Residual f by iteration",
            "",
            Axis.linear("iteration"),
            Axis.log("f"),
            residuals));
    figures.add(
        new Figure(
            "weighted-residual",
            "Weighted residual f_T by iteration",
            "The start minimises f_T, which may rise as f falls.",
            Axis.linear("iteration"),
            Axis.log("f_T"),
            weighted));
    figures.add(regression(problems));
    if (curves.stateValues() != null) {
      figures.add(states(curves.stateValues(), curves.models().get(0).order()));
    }
    return figures;
  }

  private static Figure states(Curve values, int order) {
    double least = Arrays.stream(values.y()).filter(value -> value > 0).min().orElse(1);
    return new Figure(
        "state-singular-values",
        "Singular values of the states",
        "POD keeps the modes left of the cut.",
        Axis.linear("index"),
        Axis.log("relative to the largest"),
        List.of(
            marked("states", Palette.REFERENCE, values),
            Series.line(
                    "cut at order " + order,
                    Palette.GUIDE,
                    new double[] {order + 0.5, order + 0.5},
                    new double[] {least, 1})
                .styled(Series.Style.LINE, 1)));
  }

  private static Figure regression(Map<ModelCurves.Regression, List<ModelCurves>> problems) {
    List<Series> series = new ArrayList<>();
    problems.forEach(
        (problem, users) ->
            series.add(
                marked(
                    users.stream().map(ModelCurves::label).collect(Collectors.joining(", ")),
                    users.size() == 1 ? users.get(0).index() : Palette.REFERENCE,
                    problem.values())));
    double width =
        problems.keySet().stream().mapToInt(ModelCurves.Regression::count).max().orElse(1);
    problems.keySet().stream()
        .map(ModelCurves.Regression::cut)
        .distinct()
        .filter(cut -> cut > 0)
        .forEach(
            cut ->
                series.add(
                    Series.line(
                            "cut at " + Words.number(cut),
                            Palette.GUIDE,
                            new double[] {1, width},
                            new double[] {cut, cut})
                        .styled(Series.Style.LINE, 1)));
    return new Figure(
        "singular-values",
        "Singular values of the data T",
        "Directions under the cut are left out of the fit.",
        Axis.linear("index"),
        Axis.log("relative to the largest"),
        series);
  }

  private static Series marked(String name, int colour, Curve curve) {
    return Series.line(name, colour, curve)
        .styled(
            curve.x().length <= MARKED_POINTS ? Series.Style.LINE_AND_MARKS : Series.Style.LINE, 0);
  }
}
