package org.phdmd.experiments.internal.score;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.internal.Words;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.reports.internal.figure.Axis;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.Series;
import org.phdmd.reports.internal.text.Palette;

/** The Bode magnitude, its error, and the poles. */
final class FrequencyFigures {
  private static final int GRID = 120;

  /** A grid would miss the peaks of poles with less damping than this. */
  private static final double LIGHT_DAMPING = 0.03;

  private static final int MOST_RESONANCES = 60;

  /** Poles whose moduli spread wider than this are drawn by modulus and damping. */
  private static final double WIDE_SPREAD = 1e3;

  /** So are more poles than this if one outlier would squeeze them into a line. */
  private static final int FEW_POLES = 40;

  private FrequencyFigures() {}

  /** A discrete model's poles go through the bilinear map, like its norms. */
  static List<Complex> continuousPoles(Analysis analysis, LtiSystem system) {
    return !system.isDiscrete()
        ? analysis.poles()
        : analysis.poles().stream()
            .map(z -> z.subtract(1).divide(z.add(1)).multiply(2 / system.step()))
            .filter(Complex::isFinite)
            .toList();
  }

  /** A decade beyond the poles on both sides, with the slowest sharp resonances added. */
  static double[] frequencies(List<Complex> poles) {
    double[] sizes =
        poles.stream().mapToDouble(Complex::norm).filter(size -> size > 0).sorted().toArray();
    double high = sizes.length == 0 ? 1 : sizes[sizes.length - 1];
    double low = sizes.length == 0 ? 1 : Math.max(sizes[0], 1e-9 * high);
    DoubleStream resonances =
        poles.stream()
            .filter(
                pole ->
                    pole.getImaginary() > 0
                        && pole.getReal() < -1e-10 * pole.norm()
                        && -pole.getReal() < LIGHT_DAMPING * pole.norm())
            .mapToDouble(Complex::getImaginary)
            .map(w -> Double.parseDouble(Words.number(w, 10)))
            .sorted()
            .distinct()
            .limit(MOST_RESONANCES);
    return DoubleStream.concat(
            Arrays.stream(Vectors.logarithmic(low / 10, high * 10, GRID)), resonances)
        .sorted()
        .toArray();
  }

  static List<Figure> of(
      @Nullable Truth truth, List<Outcome> outcomes, Samples samples, int points) {
    Map<Outcome, List<Complex>> poles = new LinkedHashMap<>();
    outcomes.forEach(
        outcome ->
            poles.put(
                outcome,
                continuousPoles(
                    requireNonNull(outcome.analysis),
                    requireNonNull(outcome.fit).model().system())));
    List<Figure> figures = new ArrayList<>();
    if (samples.inputCount() > 0 && samples.outputCount() > 0) {
      double[] omega =
          truth != null
              ? truth.response.get().frequencies()
              : frequencies(poles.values().stream().flatMap(List::stream).toList());
      List<Series> gains = new ArrayList<>();
      List<Series> errors = new ArrayList<>();
      if (truth != null) {
        gains.add(
            Series.line("true", Palette.REFERENCE, omega, truth.response.get().gains())
                .styled(Series.Style.THICK, 0));
      }
      for (Outcome outcome : outcomes) {
        FrequencyResponse response = requireNonNull(outcome.analysis).response(omega);
        gains.add(Series.line(outcome.row.solver(), outcome.colour, omega, response.gains()));
        if (truth != null) {
          errors.add(
              Series.line(
                  outcome.row.solver(),
                  outcome.colour,
                  omega,
                  response.minus(truth.response.get()).gains()));
        }
      }
      Axis frequency = Axis.log("angular frequency");
      String caption =
          (samples.inputCount() * samples.outputCount() > 1 ? "The largest singular value. " : "")
              + "The samples hold frequencies up to "
              + Words.number(Math.PI / samples.steps().mean(), 3)
              + ".";
      figures.add(
          new Figure("bode", "Bode magnitude", caption, frequency, Axis.log("gain"), gains));
      figures.add(
          new Figure(
              "bode-error",
              "Error of the transfer function",
              caption,
              frequency,
              Axis.log("absolute error"),
              errors));
    }
    figures.add(poles(truth == null ? List.of() : truth.poles(), poles, points));
    return figures;
  }

  private static Figure poles(List<Complex> truth, Map<Outcome, List<Complex>> fitted, int points) {
    List<Complex> all = new ArrayList<>(truth);
    fitted.values().forEach(all::addAll);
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
        (outcome, poles) ->
            series.add(marks(outcome.row.solver(), outcome.colour, poles, wide, points)));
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
            + (fitted.keySet().stream()
                    .anyMatch(outcome -> requireNonNull(outcome.fit).model().system().isDiscrete())
                ? " Discrete ones are mapped by the bilinear transform."
                : "")
            + (series.stream().anyMatch(each -> each.x().length >= points)
                ? " At most the " + points + " least stable of each model are drawn."
                : "");
    return new Figure(
        "poles",
        "Poles",
        caption,
        wide ? Axis.log("modulus") : Axis.linear("real part"),
        Axis.linear(wide ? "damping ratio" : "imaginary part"),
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
