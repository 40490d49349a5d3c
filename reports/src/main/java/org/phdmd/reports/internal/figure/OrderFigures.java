package org.phdmd.reports.internal.figure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.reports.text.Palette;

/** The error against the order, for methods that choose theirs. */
final class OrderFigures {
  private OrderFigures() {}

  static List<Figure> of(CaseCurves curves) {
    List<ModelCurves> models =
        curves.models().stream().filter(model -> model.orders() != null).toList();
    List<Series> series = new ArrayList<>();
    for (ModelCurves model : models) {
      ModelCurves.Orders orders = requireNonNull(model.orders());
      boolean alone = models.size() == 1;
      String prefix = alone ? "" : model.label() + ", ";
      add(
          series,
          prefix + "free",
          alone ? Palette.REFERENCE : model.index(),
          alone ? 0 : 1,
          orders.free());
      add(series, prefix + "passive", model.index(), 0, orders.passive());
      add(
          series,
          prefix + "on later samples",
          alone ? model.index() + 1 : model.index(),
          2,
          orders.heldOut());
    }
    if (models.size() == 1) {
      DoubleSummaryStatistics range =
          series.stream()
              .flatMapToDouble(each -> Arrays.stream(each.y()))
              .filter(value -> value > 0 && Double.isFinite(value))
              .summaryStatistics();
      int order = models.get(0).order();
      series.add(
          Series.line(
                  "the model's order, " + order,
                  Palette.GUIDE,
                  new double[] {order, order},
                  new double[] {range.getMin(), range.getMax()})
              .styled(Series.Style.LINE, 1));
    }
    return List.of(
        new Figure(
            "error-by-order",
            "Error against order",
            "The error of the best model that was found at each order, which under a noise model is"
                + " that of the prediction one step ahead. Where it levels off, further states fit"
                + " only noise.",
            Axis.linear("states"),
            Axis.log("error"),
            series));
  }

  private static void add(List<Series> series, String name, int colour, int dash, Curve errors) {
    if (errors.x().length > 0) {
      series.add(
          Series.line(name, colour, errors.x(), errors.y())
              .styled(Series.Style.LINE_AND_MARKS, dash));
    }
  }
}
