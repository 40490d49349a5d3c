package org.phdmd.reports.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.FrequencyCurves;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.curves.Ribbon;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.reports.text.Palette;

/** The Bode plot, its error, and the poles. */
final class FrequencyFigures {

  /** Poles whose moduli spread wider than this are drawn by modulus and damping. */
  private static final double WIDE_SPREAD = 1e3;

  /** So are more poles than this if one outlier would squeeze them into a line. */
  private static final int FEW_POLES = 40;

  /** A band is cut at this factor beyond the gains. */
  private static final double BAND_REACH = 10;

  private static final Axis FREQUENCY = Axis.log("angular frequency [rad/s]");

  private FrequencyFigures() {}

  static List<Figure> of(CaseCurves curves) {
    FrequencyCurves truth = curves.truth();
    Map<ModelCurves, FrequencyCurves> fitted = new LinkedHashMap<>();
    curves
        .models()
        .forEach(
            model ->
                Optional.ofNullable(model.frequency()).ifPresent(own -> fitted.put(model, own)));
    if (fitted.isEmpty()) {
      return List.of();
    }
    List<Series> gains = new ArrayList<>();
    List<Series> errors = new ArrayList<>();
    if (truth != null && truth.gain() != null) {
      gains.add(Series.line("true", Palette.REFERENCE, truth.gain()).styled(Series.Style.THICK, 0));
    }
    fitted.forEach(
        (model, own) -> {
          if (own.gain() != null) {
            gains.add(Series.line(model.label(), model.index(), own.gain()));
          }
          if (own.error() != null) {
            errors.add(Series.line(model.label(), model.index(), own.error()));
          }
        });
    double least =
        gains.stream()
                .flatMapToDouble(gain -> Arrays.stream(gain.y()))
                .filter(gain -> gain > 0)
                .min()
                .orElse(1)
            / BAND_REACH;
    double most =
        gains.stream()
                .flatMapToDouble(gain -> Arrays.stream(gain.y()))
                .filter(Double::isFinite)
                .max()
                .orElse(1)
            * BAND_REACH;
    DoubleUnaryOperator shown = gain -> Math.max(least, Math.min(most, gain));
    fitted.forEach(
        (model, own) ->
            own.bands().stream()
                .limit(1)
                .forEach(
                    band ->
                        gains.add(
                            band(
                                model,
                                new Ribbon(
                                    band.x(),
                                    Vectors.map(band.low(), shown),
                                    Vectors.map(band.high(), shown))))));
    String reach =
        "The samples hold frequencies up to " + curves.unit().spell(curves.nyquist()) + ".";
    String caption =
        (fitted.values().iterator().next().ports() > 1 ? "The largest singular value. " : "")
            + reach;
    String unit = curves.gainUnit();
    List<Figure> figures = new ArrayList<>();
    figures.add(
        new Figure(
            "bode",
            "Bode magnitude",
            caption + explained(gains),
            FREQUENCY,
            Axis.log(Axis.label("gain", unit)),
            gains));
    int ports = fitted.values().stream().mapToInt(own -> own.phases().size()).max().orElse(0);
    IntStream.range(0, ports).forEach(port -> figures.add(phase(fitted, port, ports, reach)));
    figures.add(
        new Figure(
            "bode-error",
            "Error of the transfer function",
            caption,
            FREQUENCY,
            Axis.log(Axis.label("absolute error", unit)),
            errors));
    if (curves.response() != null
        && curves.response().data().parameter() == Parameter.SCATTERING
        && truth == null) {
      figures.clear();
    }
    figures.add(poles(truth == null ? List.of() : truth.poles(), fitted, curves.points()));
    return curves.unit().equals(FrequencyUnit.RADIANS)
        ? figures
        : figures.stream().map(figure -> in(curves.unit(), figure)).toList();
  }

  /** With each axis of rates in another unit. */
  private static Figure in(FrequencyUnit unit, Figure figure) {
    Predicate<Axis> hasRates =
        axis ->
            axis.label().endsWith("/s]")
                && (axis.equals(figure.x()) || figure.id().equals("poles"));
    UnaryOperator<Axis> renamed =
        axis ->
            !hasRates.test(axis)
                ? axis
                : new Axis(
                    Axis.label(axis.label().replaceAll("^angular | \\[.*", ""), unit.name()),
                    axis.log(),
                    axis.min(),
                    axis.max(),
                    axis.ticks());
    BiFunction<Axis, double[], double[]> scaled =
        (axis, values) ->
            hasRates.test(axis)
                ? Vectors.map(values, value -> value / unit.radiansPerSecond())
                : values;
    return new Figure(
        figure.id(),
        figure.title(),
        figure.caption(),
        renamed.apply(figure.x()),
        renamed.apply(figure.y()),
        figure.series().stream()
            .map(
                each ->
                    new Series(
                        each.name(),
                        each.colour(),
                        each.dash(),
                        each.style(),
                        scaled.apply(figure.x(), each.x()),
                        scaled.apply(figure.y(), each.y()),
                        each.low(),
                        each.high()))
            .toList());
  }

  private static Figure phase(
      Map<ModelCurves, FrequencyCurves> fitted, int port, int ports, String reach) {
    List<Series> series = new ArrayList<>();
    fitted.forEach(
        (model, own) ->
            own.phases().stream()
                .skip(port)
                .limit(1)
                .forEach(phase -> series.add(Series.line(model.label(), model.index(), phase))));
    fitted.forEach(
        (model, own) ->
            own.bands().stream()
                .skip(port + 1L)
                .limit(1)
                .forEach(band -> series.add(band(model, band))));
    return new Figure(
        "bode-phase-" + (port + 1),
        "Bode phase" + (ports > 1 ? ", port " + (port + 1) : ""),
        "The phase of a passive port stays within ±90°. " + reach + explained(series),
        FREQUENCY,
        Axis.linear("phase [°]"),
        series);
  }

  private static Series band(ModelCurves model, Ribbon ribbon) {
    return Series.band(model.label() + ", 95% band", model.index(), ribbon);
  }

  private static String explained(List<Series> series) {
    return series.stream().anyMatch(each -> each.style() == Series.Style.BAND)
        ? " The band is where the data put the true response; it can be thinner than the curve."
        : "";
  }

  private static Figure poles(
      List<Complex> truth, Map<ModelCurves, FrequencyCurves> fitted, int points) {
    List<Complex> all = new ArrayList<>(truth);
    fitted.values().forEach(own -> all.addAll(own.poles()));
    double[] sizes = Vectors.of(all.size(), k -> all.get(k).norm());
    Arrays.sort(sizes);
    double largest = sizes.length == 0 ? 0 : sizes[sizes.length - 1];
    double[] rates = Vectors.of(all.size(), k -> Math.abs(all.get(k).getReal()));
    Arrays.sort(rates);
    boolean wide =
        largest > 0
            && sizes[0] > 0
            && (largest > WIDE_SPREAD * sizes[sizes.length / 10]
                || (rates.length > FEW_POLES
                    && rates[rates.length - 1] > 10 * rates[rates.length / 2]));
    List<Series> series = new ArrayList<>();
    if (!truth.isEmpty()) {
      series.add(marks("true", Palette.REFERENCE, truth, wide, points));
    }
    fitted.forEach(
        (model, own) -> series.add(marks(model.label(), model.index(), own.poles(), wide, points)));
    double height = all.stream().mapToDouble(Complex::getImaginary).max().orElse(0);
    double top = height > 0 ? 1.05 * height : largest > 0 ? largest : 1;
    series.add(
        Series.line(
                "stability boundary",
                Palette.GUIDE,
                wide ? new double[] {sizes[0], largest} : new double[2],
                wide ? new double[2] : new double[] {0, top})
            .styled(Series.Style.LINE, 1));
    String caption =
        "One of each conjugate pair. Poles "
            + (wide ? "below" : "right of")
            + " the boundary are unstable."
            + (fitted.values().stream().anyMatch(FrequencyCurves::discrete)
                ? " Discrete ones are mapped by the bilinear transform."
                : "")
            + (series.stream().anyMatch(each -> each.x().length >= points)
                ? " At most the " + points + " least stable of each model are drawn."
                : "");
    return new Figure(
        "poles",
        "Poles",
        caption,
        wide ? Axis.log("modulus [rad/s]") : Axis.linear("real part [1/s]"),
        Axis.linear(wide ? "damping ratio" : "imaginary part [rad/s]"),
        series);
  }

  private static Series marks(
      String name, int colour, List<Complex> poles, boolean wide, int points) {
    List<Complex> upper =
        poles.stream().filter(pole -> pole.getImaginary() >= 0).limit(points).toList();
    return Series.line(
            name,
            colour,
            Vectors.of(upper.size(), k -> wide ? upper.get(k).norm() : upper.get(k).getReal()),
            Vectors.of(
                upper.size(),
                k ->
                    wide
                        ? -upper.get(k).getReal() / upper.get(k).norm()
                        : upper.get(k).getImaginary()))
        .styled(Series.Style.MARKS, 0);
  }
}
