package org.phdmd.reports.internal.figure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.DataCurves;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.reports.text.Palette;

/** Figures over time: inputs, outputs, their errors, and energy. */
final class TimeFigures {
  /** An error this many times the reference's peak is a blow-up. */
  private static final double BLOW_UP = 100;

  private static final Axis TIME = Axis.linear("time");

  private TimeFigures() {}

  static List<Figure> inputs(CaseCurves curves) {
    return curves.data().stream()
        .map(
            data ->
                new Figure(
                    data.name() + "-input",
                    "Input, " + data.name() + " data",
                    caption(data, data.inputs()),
                    TIME,
                    Axis.linear("input"),
                    IntStream.range(0, data.inputs().curves().size())
                        .mapToObj(
                            i ->
                                Series.line(
                                        data.inputs().names().get(i),
                                        i == 0 ? Palette.REFERENCE : Palette.GUIDE,
                                        data.inputs().curves().get(i))
                                    .styled(Series.Style.LINE, Math.max(0, i - 1)))
                        .toList()))
        .toList();
  }

  /** The test data come first. */
  static List<Figure> responses(CaseCurves curves) {
    List<Figure> figures = new ArrayList<>();
    for (int k = curves.data().size() - 1; k >= 0; k--) {
      DataCurves data = curves.data().get(k);
      double peak = 0;
      for (int i = 0; i < data.scored().curves().size(); i++) {
        peak = Math.max(peak, Vectors.maxAbs(data.scored().curves().get(i).y()));
        figures.add(signal(data, i, curves.models()));
      }
      List<Series> errors = lines(data, curves.models(), ModelCurves.Run::distance);
      figures.add(
          new Figure(
              data.name() + "-error",
              "Absolute error, " + data.name() + " data",
              data.scored().count() > 1 ? "The 2-norm over all channels." : "",
              TIME,
              Axis.log("absolute error").within(floor(errors), peak * BLOW_UP, errors),
              errors));
    }
    if (!curves.data().isEmpty()) {
      figures.add(energy(curves.data().get(curves.data().size() - 1), curves.models()));
    }
    return figures;
  }

  private static Figure signal(DataCurves data, int index, List<ModelCurves> models) {
    String name = data.scored().names().get(index);
    Curve reference = data.scored().curves().get(index);
    List<Series> series =
        new ArrayList<>(
            List.of(
                Series.line(data.measured() ? "data" : "true", Palette.REFERENCE, reference)
                    .styled(Series.Style.THICK, 0)));
    series.addAll(lines(data, models, run -> run.scored().get(index)));
    double low = Arrays.stream(reference.y()).min().orElse(0);
    double high = Arrays.stream(reference.y()).max().orElse(0);
    return new Figure(
        data.name() + "-output-" + (index + 1),
        (data.ofStates() ? "State " : "Output ") + name + ", " + data.name() + " data",
        caption(data, data.scored()),
        TIME,
        Axis.linear(name).within(low - (high - low) / 2, high + (high - low) / 2, series),
        series);
  }

  /**
   * Far below the usual errors of the best model, so that a zero crossing does not stretch the
   * axis.
   */
  private static double floor(List<Series> errors) {
    return errors.stream()
        .map(series -> Arrays.stream(series.y()).filter(value -> value > 0).sorted().toArray())
        .filter(sorted -> sorted.length > 0)
        .mapToDouble(sorted -> sorted[sorted.length / 4] / 1000)
        .min()
        .orElse(0);
  }

  private static Figure energy(DataCurves data, List<ModelCurves> models) {
    List<Series> series = new ArrayList<>();
    double calm = 0;
    double lowest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (ModelCurves model : models) {
      ModelCurves.Run run = model.runs().get(data.name());
      if (run != null && run.energy() != null) {
        Series stored =
            Series.line(model.label() + ", stored", model.index(), run.energy().stored());
        Series supplied =
            Series.line(model.label() + ", supplied", model.index(), run.energy().supplied())
                .styled(Series.Style.LINE, 1);
        series.addAll(List.of(stored, supplied));
        double peak = Math.max(Vectors.maxAbs(stored.y()), Vectors.maxAbs(supplied.y()));
        least = Math.min(least, peak);
        if (model.stable()) {
          calm = Math.max(calm, peak);
          lowest =
              DoubleStream.concat(Arrays.stream(stored.y()), Arrays.stream(supplied.y()))
                  .reduce(lowest, Math::min);
        }
      }
    }
    double reach = 1.5 * (calm > 0 ? calm : least);
    return new Figure(
        "energy",
        "Stored and supplied energy, " + data.name() + " input",
        "A passive model's stored energy, counted from the start, never rises above the supplied.",
        TIME,
        Axis.linear("energy").within(lowest - reach / 4, reach, series),
        series);
  }

  private static List<Series> lines(
      DataCurves data, List<ModelCurves> models, Function<ModelCurves.Run, Curve> curve) {
    return models.stream()
        .filter(model -> model.runs().containsKey(data.name()))
        .map(
            model ->
                Series.line(
                    model.label(),
                    model.index(),
                    curve.apply(requireNonNull(model.runs().get(data.name())))))
        .toList();
  }

  private static String caption(DataCurves data, DataCurves.Signals signals) {
    return ((data.trajectories() > 1
                ? "The longest of " + data.trajectories() + " trajectories. "
                : "")
            + (signals.count() > signals.curves().size()
                ? "The first "
                    + signals.curves().size()
                    + " of "
                    + signals.count()
                    + " channels are drawn."
                : ""))
        .strip();
  }
}
