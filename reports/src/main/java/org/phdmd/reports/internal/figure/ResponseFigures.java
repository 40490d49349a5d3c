package org.phdmd.reports.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.ResponseCurves;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.reports.text.Palette;

/**
 * A measured frequency response with its models: entry by entry, the error, the passivity margin,
 * and a Smith or Nyquist chart.
 */
final class ResponseFigures {
  /** So many ports are drawn, and so many of the strongest paths between ports. */
  private static final int PORTS = 4;

  private static final int PATHS = 4;

  /** Up to so many frequencies are drawn as marks. */
  private static final int MARKED = 120;

  /**
   * The frequencies are on a logarithmic grid if their median is below this share of the highest.
   */
  private static final double LOGARITHMIC = 0.15;

  /** The relative resistances and reactances of a Smith chart's grid. */
  private static final List<Double> SMITH_GRID = List.of(0.0, 0.2, 0.5, 1.0, 2.0, 5.0);

  private static final int ARC_POINTS = 60;

  private final ResponseCurves curves;
  private final FrequencyData data;
  private final boolean waves;
  private final Axis frequency;

  private record Entry(int output, int input) {}

  private ResponseFigures(ResponseCurves curves) {
    this.curves = curves;
    data = curves.data();
    waves = data.parameter() == Parameter.SCATTERING;
    double[] omegas = data.frequencies();
    String label = Axis.label("frequency", data.unit().name());
    frequency =
        omegas[omegas.length / 2] < LOGARITHMIC * omegas[omegas.length - 1]
            ? Axis.log(label)
            : Axis.linear(label);
  }

  static List<Figure> of(CaseCurves curves) {
    return curves.response() == null ? List.of() : new ResponseFigures(curves.response()).all();
  }

  private List<Figure> all() {
    int m = data.ports();
    double[] strengths = Matrix.beside(data.real(), data.imaginary()).rowNorms();
    List<Entry> own =
        IntStream.range(0, Math.min(PORTS, m)).mapToObj(port -> new Entry(port, port)).toList();
    List<Entry> paths =
        IntStream.range(0, m * m)
            .filter(entry -> entry % m != entry / m)
            .boxed()
            .sorted(Comparator.comparingDouble(entry -> -strengths[entry]))
            .limit(PATHS)
            .sorted()
            .map(entry -> new Entry(entry % m, entry / m))
            .toList();
    List<Figure> figures = new ArrayList<>();
    Stream.of(own.subList(0, 1), paths, own.subList(1, own.size()))
        .flatMap(List::stream)
        .forEach(entry -> figures.addAll(List.of(magnitude(entry), phase(entry))));
    figures.addAll(2, List.of(error(), margin()));
    own.forEach(entry -> figures.add(plane(entry)));
    return figures;
  }

  private String name(Entry entry) {
    String letter =
        waves
            ? "S"
            : data.parameter() == Parameter.ADMITTANCE
                ? "Y"
                : data.valueUnit().equals("Ω") ? "Z" : "G";
    return data.ports() == 1 && !waves
        ? letter
        : letter + (entry.output + 1) + (data.ports() > 9 ? "," : "") + (entry.input + 1);
  }

  private static String id(String kind, Entry entry) {
    return "response-" + kind + "-" + (entry.output + 1) + "-" + (entry.input + 1);
  }

  private double[] shown(double[] omegas) {
    return Vectors.map(omegas, omega -> omega / data.unit().radiansPerSecond());
  }

  private static double[] values(
      FrequencyData response, Entry entry, ToDoubleFunction<Complex> part) {
    return Vectors.of(
        response.size(), k -> part.applyAsDouble(response.value(k, entry.output, entry.input)));
  }

  /** The data's series, and then one of each model. */
  private List<Series> withModels(Series ofData, Function<ResponseCurves.Fitted, Series> each) {
    List<Series> series = new ArrayList<>(List.of(ofData));
    curves.models().stream().map(each).forEach(series::add);
    return series;
  }

  private List<Series> compared(
      Function<FrequencyData, double[]> x, Function<FrequencyData, double[]> y) {
    return withModels(
        Series.line("data", Palette.REFERENCE, x.apply(data), y.apply(data))
            .styled(data.size() <= MARKED ? Series.Style.MARKS : Series.Style.THICK, 0),
        model ->
            Series.line(
                model.label(), model.index(), x.apply(model.dense()), y.apply(model.dense())));
  }

  private Series line(String name, int colour, Curve curve) {
    return Series.line(name, colour, shown(curve.x()), curve.y());
  }

  private double size(Complex value) {
    return !waves ? value.norm() : value.norm() > 0 ? 20 * Math.log10(value.norm()) : Double.NaN;
  }

  private Figure magnitude(Entry entry) {
    List<Series> series =
        compared(
            response -> shown(response.frequencies()),
            response -> values(response, entry, this::size));
    for (ResponseCurves.Fitted model : curves.models()) {
      series.add(
          Series.line(
                  model.label() + ", error",
                  curves.models().size() == 1 ? model.index() + 1 : model.index(),
                  shown(data.frequencies()),
                  Vectors.of(
                      data.size(),
                      k ->
                          size(
                              data.value(k, entry.output, entry.input)
                                  .subtract(model.sampled().value(k, entry.output, entry.input)))))
              .styled(Series.Style.LINE, curves.models().size() == 1 ? 0 : 2));
    }
    return new Figure(
        id("magnitude", entry),
        "Magnitude of " + name(entry),
        "",
        frequency,
        waves ? Axis.linear("magnitude [dB]") : Axis.log(Axis.label("magnitude", data.valueUnit())),
        series);
  }

  private Figure phase(Entry entry) {
    return new Figure(
        id("phase", entry),
        "Phase of " + name(entry),
        "",
        frequency,
        Axis.linear("phase [°]"),
        compared(
            response -> shown(response.frequencies()),
            response -> values(response, entry, value -> Math.toDegrees(value.getArgument()))));
  }

  private Figure error() {
    return new Figure(
        "response-error",
        "Error over frequency",
        "The Frobenius norm over all entries"
            + (waves ? "" : ", relative to that of the data")
            + ". Its root mean square is rms_error.",
        frequency,
        Axis.log("error"),
        curves.models().stream()
            .map(model -> line(model.label(), model.index(), model.error()))
            .toList());
  }

  private Figure margin() {
    List<Series> series =
        withModels(
            line("data", Palette.REFERENCE, curves.margin()).styled(Series.Style.THICK, 0),
            model -> line(model.label(), model.index(), model.margin()));
    double[] reach = Arrays.stream(series.get(1).x()).filter(value -> value > 0).toArray();
    series.add(
        Series.line(
                "passive above",
                Palette.GUIDE,
                new double[] {reach[0], reach[reach.length - 1]},
                new double[2])
            .styled(Series.Style.LINE, 1));
    double lowest = Math.min(-1, Arrays.stream(curves.margin().y()).min().orElseThrow());
    return new Figure(
        "passivity-margin",
        "Passivity margin",
        (waves
                ? "One minus the largest singular value of S"
                : "The least eigenvalue of the Hermitian part over the norm of the response, which"
                    + " for one port is the cosine of the phase")
            + ". Below zero, energy is given out. Models are drawn beyond the data too.",
        Axis.log(frequency.label()),
        Axis.linear("margin").within(lowest, 2, series),
        series);
  }

  /** Impedance spectra are drawn with the capacitive side up. */
  private Figure plane(Entry entry) {
    boolean flipped = !waves && data.valueUnit().equals("Ω");
    List<Series> series =
        compared(
            response -> values(response, entry, Complex::getReal),
            response ->
                values(
                    response,
                    entry,
                    value -> flipped ? -value.getImaginary() : value.getImaginary()));
    if (waves) {
      series.add(smithGrid());
    }
    return new Figure(
        id(waves ? "smith" : "nyquist", entry),
        (waves ? "Smith chart of " : "Nyquist plot of ") + name(entry),
        waves
            ? "The grid has resistances and reactances of 0.2, 0.5, 1, 2 and 5 times "
                + Words.number(data.reference()[entry.output])
                + " Ω. A passive port stays within the circle."
            : "A passive port stays to the right of zero.",
        Axis.linear(Axis.label("real part", data.valueUnit())),
        Axis.equal(Axis.label(flipped ? "−imaginary part" : "imaginary part", data.valueUnit())),
        series);
  }

  /** Circles of constant resistance and arcs of constant reactance, with a gap after each. */
  private static Series smithGrid() {
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    Consumer<DoubleFunction<Complex>> arc =
        impedance -> {
          for (int k = 0; k <= ARC_POINTS + 1; k++) {
            Complex z = impedance.apply(Math.PI / 2 * Math.min(k, ARC_POINTS) / ARC_POINTS);
            Complex reflection = z.subtract(1).divide(z.add(1));
            xs.add(reflection.getReal());
            ys.add(k > ARC_POINTS ? Double.NaN : reflection.getImaginary());
          }
        };
    for (double level : SMITH_GRID) {
      arc.accept(angle -> new Complex(level, (1 + level) * Math.tan(2 * angle - Math.PI / 2)));
      DoubleStream.of(level, -level + 0.0)
          .distinct()
          .forEach(
              reactance ->
                  arc.accept(angle -> new Complex((1 + level) * Math.tan(angle), reactance)));
    }
    return Series.line("grid", Palette.GUIDE, xs.build().toArray(), ys.build().toArray())
        .styled(Series.Style.LINE, 2);
  }
}
