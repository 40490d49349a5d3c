package org.phdmd.experiments.internal.score;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.internal.Words;
import org.phdmd.reports.internal.figure.Axis;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.Series;
import org.phdmd.reports.internal.figure.Thinner;
import org.phdmd.reports.internal.text.Palette;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Iterate;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.TrainingData;

/** What the solvers saw and did: singular values of the data, and residuals by iteration. */
final class SolverFigures {
  private SolverFigures() {}

  static List<Figure> of(TrainingData data, List<Outcome> outcomes, int points) {
    List<Series> residuals = new ArrayList<>();
    List<Series> weighted = new ArrayList<>();
    Map<CompressedData, List<Outcome>> problems = new LinkedHashMap<>();
    for (Outcome outcome : outcomes) {
      Fit fit = requireNonNull(outcome.fit);
      fit.data()
          .ifPresent(
              problem ->
                  problems.computeIfAbsent(problem, unused -> new ArrayList<>()).add(outcome));
      if (!fit.history().isEmpty()) {
        residuals.add(byIteration(outcome, fit.history(), Iterate::residual, points));
        weighted.add(byIteration(outcome, fit.history(), Iterate::weightedResidual, points));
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
    figures.add(regression(problems, points));
    if (data.basis().isPresent()) {
      Series values = spectrum("states", Palette.REFERENCE, data.stateSingularValues(), points);
      double least = Arrays.stream(values.y()).filter(value -> value > 0).min().orElse(1);
      figures.add(
          new Figure(
              "state-singular-values",
              "Singular values of the states",
              "POD keeps the modes left of the cut.",
              Axis.linear("index"),
              Axis.log("relative to the largest"),
              List.of(
                  values,
                  Series.line(
                          "cut at order " + data.order(),
                          Palette.GUIDE,
                          new double[] {data.order() + 0.5, data.order() + 0.5},
                          new double[] {least, 1})
                      .styled(Series.Style.LINE, 1))));
    }
    return figures;
  }

  private static Figure regression(Map<CompressedData, List<Outcome>> problems, int points) {
    List<Series> series = new ArrayList<>();
    problems.forEach(
        (problem, users) ->
            series.add(
                spectrum(
                    users.stream()
                        .map(outcome -> outcome.row.solver())
                        .collect(Collectors.joining(", ")),
                    users.size() == 1 ? users.get(0).colour : Palette.REFERENCE,
                    problem.singularValues(),
                    points)));
    double width =
        problems.keySet().stream()
            .mapToInt(problem -> problem.singularValues().length)
            .max()
            .orElse(1);
    problems.keySet().stream()
        .map(CompressedData::rankTolerance)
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

  private static Series spectrum(String name, int colour, double[] values, int points) {
    return curve(
        name,
        colour,
        Vectors.of(values.length, k -> k + 1),
        Vectors.map(values, value -> value / values[0]),
        points);
  }

  private static Series curve(String name, int colour, double[] x, double[] y, int points) {
    Thinner thinner = new Thinner(x.length, points);
    thinner.add(x, y);
    return thinner
        .finish(name, colour)
        .styled(x.length <= 30 ? Series.Style.LINE_AND_MARKS : Series.Style.LINE, 0);
  }

  private static Series byIteration(
      Outcome outcome, List<Iterate> history, ToDoubleFunction<Iterate> value, int points) {
    return curve(
        outcome.row.solver(),
        outcome.colour,
        history.stream().mapToDouble(Iterate::step).toArray(),
        history.stream().mapToDouble(value).toArray(),
        points);
  }
}
