package org.phdmd.reports.internal.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.DataCurves;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.curves.Ribbon;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.reports.text.Palette;

/** What the simulations leave of measured signals, and whether that is noise. */
final class ResidualFigures {
  private ResidualFigures() {}

  /** The test data come first. */
  static List<Figure> of(CaseCurves curves) {
    List<Figure> figures = new ArrayList<>();
    for (int k = curves.data().size() - 1; k >= 0; k--) {
      DataCurves data = curves.data().get(k);
      for (int index = 0; index < data.scored().curves().size(); index++) {
        figures.add(residual(data, index, curves.models()));
        figures.add(correlation(data, index, curves.models()));
      }
    }
    return figures;
  }

  private static Figure residual(DataCurves data, int index, List<ModelCurves> models) {
    List<Series> series =
        TimeFigures.lines(
            data,
            models,
            run -> run.residuals().stream().map(ModelCurves.Residual::values).toList(),
            index);
    double reach = 2 * Vectors.maxAbs(data.scored().curves().get(index).y());
    return new Figure(
        data.name() + "-residual-" + (index + 1),
        "Residual of " + subject(data, index),
        "Measured minus simulated.",
        TimeFigures.TIME,
        Axis.linear(Axis.label("residual", data.scored().channels().get(index).unit()))
            .within(-reach, reach, series),
        series);
  }

  private static Figure correlation(DataCurves data, int index, List<ModelCurves> models) {
    List<Series> series = new ArrayList<>();
    TimeFigures.lines(
            data,
            models,
            run -> run.residuals().stream().map(ModelCurves.Residual::correlation).toList(),
            index)
        .forEach(line -> series.add(line.styled(Series.Style.LINE_AND_MARKS, 0)));
    models.stream()
        .flatMap(model -> Stream.ofNullable(model.runs().get(data.name())))
        .flatMap(run -> run.residuals().stream())
        .findFirst()
        .ifPresent(
            any -> {
              double[] lags = any.correlation().x();
              series.add(
                  Series.band(
                      "white noise, 95%",
                      Palette.REFERENCE,
                      new Ribbon(
                          lags,
                          Vectors.map(lags, lag -> -any.chance()),
                          Vectors.map(lags, lag -> any.chance()))));
            });
    return new Figure(
        data.name() + "-correlation-" + (index + 1),
        "Correlation of the residual of " + subject(data, index),
        "Points outside the band show coloured noise, or a response that the model lacks.",
        Axis.linear("lag [samples]"),
        Axis.linear("autocorrelation"),
        series);
  }

  private static String subject(DataCurves data, int index) {
    return data.scored().names().get(index) + ", " + data.name() + " data";
  }
}
