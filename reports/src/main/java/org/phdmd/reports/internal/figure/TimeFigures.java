package org.phdmd.reports.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  static final Axis TIME = Axis.linear("time [s]");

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
                    Axis.linear(Axis.label("input", data.inputs().unit())),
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

  /** The data against the simulations, with the test data first. */
  static List<Figure> responses(CaseCurves curves) {
    List<Figure> figures = new ArrayList<>();
    for (int k = curves.data().size() - 1; k >= 0; k--) {
      DataCurves data = curves.data().get(k);
      figures.addAll(
          signals(
              data,
              "output",
              data.ofStates() ? "State" : "Output",
              data.scored(),
              curves.models(),
              ModelCurves.Run::scored));
      figures.addAll(
          signals(data, "state", "State", data.states(), curves.models(), ModelCurves.Run::states));
      figures.addAll(
          signals(
              data, "sensor", "Sensor", data.sensors(), curves.models(), ModelCurves.Run::sensors));
    }
    return figures;
  }

  /** The size of the errors, with the test data first, and the balance of the energy. */
  static List<Figure> errors(CaseCurves curves) {
    List<Figure> figures = new ArrayList<>();
    for (int k = curves.data().size() - 1; k >= 0; k--) {
      DataCurves data = curves.data().get(k);
      double peak =
          data.scored().curves().stream()
              .mapToDouble(curve -> Vectors.maxAbs(curve.y()))
              .max()
              .orElse(0);
      List<Series> errors = lines(data, curves.models(), run -> List.of(run.distance()), 0);
      figures.add(
          new Figure(
              data.name() + "-error",
              "Absolute error, " + data.name() + " data",
              data.scored().count() > 1 ? "The 2-norm over all channels." : "",
              TIME,
              Axis.log(Axis.label("absolute error", data.scored().unit()))
                  .within(floor(errors), peak * BLOW_UP, errors),
              errors));
    }
    if (!curves.data().isEmpty()) {
      figures.add(energy(curves.data().get(curves.data().size() - 1), curves.models()));
    }
    return figures;
  }

  /** A column that is also an output is drawn as that alone. */
  private static List<Figure> signals(
      DataCurves data,
      String id,
      String kind,
      DataCurves.Signals signals,
      List<ModelCurves> models,
      Function<ModelCurves.Run, List<Curve>> simulated) {
    List<Figure> figures = new ArrayList<>();
    for (int index = 0; index < signals.curves().size(); index++) {
      if (!id.equals("output")
          && data.scored().channels().contains(signals.channels().get(index))) {
        continue;
      }
      Curve reference = signals.curves().get(index);
      List<Series> series =
          new ArrayList<>(
              List.of(
                  Series.line(data.measured() ? "data" : "true", Palette.REFERENCE, reference)
                      .styled(Series.Style.THICK, 0)));
      series.addAll(lines(data, models, simulated, index));
      double low = Arrays.stream(reference.y()).min().orElse(0);
      double high = Arrays.stream(reference.y()).max().orElse(0);
      figures.add(
          new Figure(
              data.name() + "-" + id + "-" + (index + 1),
              kind + " " + signals.names().get(index) + ", " + data.name() + " data",
              caption(data, signals),
              TIME,
              Axis.linear(signals.channels().get(index).toString())
                  .within(low - (high - low) / 2, high + (high - low) / 2, series),
              series));
    }
    return figures;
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
        Axis.linear(
                Axis.label(
                    "energy",
                    data.inputs().unit().isEmpty() || data.scored().unit().isEmpty()
                        ? ""
                        : data.inputs().unit() + "·" + data.scored().unit() + "·s"))
            .within(lowest - reach / 4, reach, series),
        series);
  }

  /** One of the curves of each model that has it. */
  static List<Series> lines(
      DataCurves data,
      List<ModelCurves> models,
      Function<ModelCurves.Run, List<Curve>> curves,
      int index) {
    return models.stream()
        .flatMap(
            model ->
                Stream.ofNullable(model.runs().get(data.name()))
                    .flatMap(run -> curves.apply(run).stream().skip(index).limit(1))
                    .map(curve -> Series.line(model.label(), model.index(), curve)))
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
