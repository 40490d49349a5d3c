package org.phdmd.reports.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.DataCurves;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.curves.Ribbon;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.reports.text.Palette;

/** What the simulations leave of measured signals, and whether that is noise. */
final class ResidualFigures {
  /**
   * A noise model's density leaves the chart where it is this many times above or below all of the
   * estimated one, as at a pole on the unit circle.
   */
  private static final double FAR = 100;

  /** The residual that one model leaves of one signal. */
  private record Entry(String label, int colour, ModelCurves.Residual residual) {}

  private ResidualFigures() {}

  /** The test data come first. */
  static List<Figure> of(CaseCurves curves) {
    List<Figure> figures = new ArrayList<>();
    for (int k = curves.data().size() - 1; k >= 0; k--) {
      DataCurves data = curves.data().get(k);
      for (int index = 0; index < data.scored().curves().size(); index++) {
        List<Entry> entries = entries(data, index, curves.models());
        figures.add(residual(data, index, entries));
        figures.add(correlation(data, index, entries));
        figures.add(spectrum(data, index, entries));
        figures.add(inputCorrelation(data, index, entries));
      }
    }
    return figures;
  }

  private static List<Entry> entries(DataCurves data, int index, List<ModelCurves> models) {
    return models.stream()
        .flatMap(
            model ->
                Stream.ofNullable(model.runs().get(data.name()))
                    .flatMap(run -> run.residuals().stream().skip(index).limit(1))
                    .map(residual -> new Entry(model.label(), model.index(), residual)))
        .toList();
  }

  private static Figure residual(DataCurves data, int index, List<Entry> entries) {
    List<Series> series =
        entries.stream()
            .map(entry -> Series.line(entry.label(), entry.colour(), entry.residual().values()))
            .toList();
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

  private static Figure correlation(DataCurves data, int index, List<Entry> entries) {
    List<Series> series = new ArrayList<>();
    for (Entry entry : entries) {
      series.add(
          Series.line(name(entry, entries), entry.colour(), entry.residual().correlation())
              .styled(Series.Style.LINE_AND_MARKS, 0));
    }
    if (!entries.isEmpty()) {
      series.add(
          band(
              "white noise, 95%",
              entries.get(0).residual().correlation().x(),
              entries.stream().mapToDouble(entry -> entry.residual().chance()).max().orElse(0)));
    }
    return new Figure(
        data.name() + "-correlation-" + (index + 1),
        "Correlation of the " + errors(entries) + " of " + subject(data, index),
        predicted(entries) > 0
            ? "The prediction error is what the noise model cannot predict of the residual one"
                + " step ahead. Points outside the band show noise or a response that the models"
                + " of the noise and the plant lack."
            : "Points outside the band show coloured noise, or a response that the model lacks.",
        Axis.linear("lag [samples]"),
        Axis.linear("autocorrelation"),
        series);
  }

  private static Figure spectrum(DataCurves data, int index, List<Entry> entries) {
    List<Series> series = new ArrayList<>();
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    for (Entry entry : entries) {
      ModelCurves.PowerDensity density = entry.residual().spectrum();
      if (density == null || Vectors.maxAbs(density.estimated().y()) == 0) {
        continue;
      }
      boolean alone = entries.size() == 1;
      String prefix = alone ? "" : entry.label() + ", ";
      series.add(Series.line(prefix + "residual", entry.colour(), density.estimated()));
      series.add(
          Series.line(
                  prefix + (density.ofNoiseModel() ? "noise model" : "white noise"),
                  alone ? Palette.REFERENCE : entry.colour(),
                  density.modelled())
              .styled(Series.Style.LINE, 1));
      low = Arrays.stream(density.estimated().y()).reduce(low, Math::min);
      high = Math.max(high, Vectors.maxAbs(density.estimated().y()));
    }
    String unit = data.scored().channels().get(index).unit();
    String base = unit.codePoints().allMatch(Character::isLetter) ? unit : "(" + unit + ")";
    return new Figure(
        data.name() + "-spectrum-" + (index + 1),
        "Spectrum of the residual of " + subject(data, index),
        "The one-sided power density of measured minus simulated, by Welch's method. The dashed"
            + " line is that of the noise model, or without one that of white noise of the same"
            + " variance. A narrow peak is hum or a missed resonance, and a rise toward low"
            + " frequencies is drift or a slow response that the model lacks.",
        Axis.log("frequency [Hz]"),
        Axis.log(Axis.label("power density", (unit.isEmpty() ? "1" : base + "²") + "/Hz"))
            .within(low / FAR, high * FAR, series),
        series);
  }

  private static Figure inputCorrelation(DataCurves data, int index, List<Entry> entries) {
    List<Series> series = new ArrayList<>();
    double[] lags = {};
    double chance = 0;
    for (Entry entry : entries) {
      for (ModelCurves.InputCorrelation with : entry.residual().inputs()) {
        boolean alone = entries.size() == 1;
        Curve curve = with.correlation();
        series.add(
            Series.line(
                    (alone ? "" : name(entry, entries) + ", ")
                        + "with "
                        + data.inputs().names().get(with.input()),
                    entry.colour() + (alone ? with.input() : 0),
                    curve)
                .styled(Series.Style.LINE_AND_MARKS, alone ? 0 : with.input()));
        lags = curve.x().length > lags.length ? curve.x() : lags;
        chance = Math.max(chance, with.chance());
      }
    }
    if (!series.isEmpty()) {
      series.add(band(series.size() > 1 ? "chance, 95% (widest)" : "chance, 95%", lags, chance));
    }
    return new Figure(
        data.name() + "-input-correlation-" + (index + 1),
        "Correlation of the inputs with the " + errors(entries) + " of " + subject(data, index),
        "Correlation with past inputs, at positive lags, means an error of the model. Correlation"
            + " with later inputs, at negative lags, means feedback from the output to the input."
            + " At lag 0 it may be either. Each input was whitened first; if it is a few sines, the"
            + " two sides cannot be told apart."
            + (predicted(entries) < entries.size()
                ? " Under feedback, a residual of coloured noise correlates with past inputs too."
                : ""),
        Axis.linear("lag [samples]: later inputs < 0 < past inputs"),
        Axis.linear("cross-correlation"),
        series);
  }

  private static Series band(String name, double[] lags, double chance) {
    return Series.band(
        name,
        Palette.REFERENCE,
        new Ribbon(lags, Vectors.map(lags, lag -> -chance), Vectors.map(lags, lag -> chance)));
  }

  /** How many of the models have their prediction errors correlated, and not their residuals. */
  private static long predicted(List<Entry> entries) {
    return entries.stream().filter(entry -> entry.residual().ofPredictionErrors()).count();
  }

  private static String errors(List<Entry> entries) {
    long count = predicted(entries);
    return count == 0
        ? "residual"
        : count == entries.size() ? "prediction error" : "residual or prediction error";
  }

  /** Where only some of the models have prediction errors, their names say so. */
  private static String name(Entry entry, List<Entry> entries) {
    return entry.residual().ofPredictionErrors() && predicted(entries) < entries.size()
        ? entry.label() + ", prediction error"
        : entry.label();
  }

  private static String subject(DataCurves data, int index) {
    return data.scored().names().get(index) + ", " + data.name() + " data";
  }
}
