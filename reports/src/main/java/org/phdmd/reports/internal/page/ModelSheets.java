package org.phdmd.reports.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Surroundings;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.text.Spelling;

/** Tables that show a fitted model itself, and how it was chosen. */
public final class ModelSheets {
  private static final int LISTED_POLES = 20;

  private ModelSheets() {}

  public static Sheet poles(List<Complex> poles, LtiSystem system, FrequencyUnit unit) {
    List<Complex> upper =
        poles.stream()
            .filter(pole -> pole.getImaginary() >= 0)
            .map(pole -> pole.divide(unit.radiansPerSecond()))
            .toList();
    return new Sheet(
        "Poles",
        "One of each conjugate pair, least stable first"
            + (upper.size() > LISTED_POLES ? "; phdmd analyze lists all." : ".")
            + (unit.equals(FrequencyUnit.RADIANS) ? "" : " They are in " + unit.name() + ".")
            + (system.isDiscrete() ? " The model is discrete." : ""),
        List.of("real part", "imaginary part", "modulus"),
        upper.stream()
            .limit(LISTED_POLES)
            .map(
                pole ->
                    Sheet.Line.of(
                        cell(pole.getReal()), cell(pole.getImaginary()), cell(pole.norm())))
            .toList());
  }

  public static Sheet poles(Uncertainty uncertainty, FrequencyUnit unit) {
    return new Sheet(
        "Poles",
        "One of each conjugate pair, slowest first, in continuous time. ± is one standard error. A"
            + " real pole has damping 1, and its time constant is one over its frequency in rad/s.",
        List.of(
            "frequency [" + unit.name() + "]",
            "frequency ±",
            "damping",
            "damping ±",
            "real part [1/s]",
            "imaginary part [rad/s]"),
        uncertainty.poles().stream()
            .map(
                pole ->
                    Sheet.Line.of(
                        cell(pole.frequency() / unit.radiansPerSecond()),
                        Cell.number(pole.frequencyError() / unit.radiansPerSecond(), 2),
                        cell(pole.damping()),
                        Cell.number(pole.dampingError(), 2),
                        cell(pole.location().getReal()),
                        cell(pole.location().getImaginary())))
            .toList());
  }

  /** What the disturbances and the offsets add to each equation. */
  public static Sheet surroundings(Model model, Dataset data) {
    Surroundings around = model.surroundings();
    Matrix effects = Matrix.above(around.onStates(), around.onOutputs());
    int order = model.system().order();
    IntFunction<String> equation =
        i ->
            i >= order
                ? "output " + data.name(Role.OUTPUTS, i - order)
                : model.basis().isPresent() || model.hasInternalStates()
                    ? "mode " + (i + 1)
                    : "state " + data.name(Role.STATES, i);
    List<String> headers = new ArrayList<>(List.of("equation of"));
    IntStream.range(0, effects.columns())
        .forEach(
            j ->
                headers.add(
                    j < around.disturbanceCount() ? data.name(Role.DISTURBANCES, j) : "offset"));
    return new Sheet(
        "Disturbances and offsets",
        "What one unit of each adds to the right-hand side of E ẋ = A x + B u, and to y = C x + D"
            + " u.",
        headers,
        IntStream.range(0, effects.rows())
            .mapToObj(i -> line(Cell.of(equation.apply(i)), effects.row(i)))
            .toList());
  }

  private static Sheet.Line line(Cell name, double[] values) {
    return Sheet.Line.of(
        Stream.concat(Stream.of(name), Arrays.stream(values).mapToObj(ModelSheets::cell))
            .toArray(Cell[]::new));
  }

  public static Sheet energy(Matrix h) {
    return new Sheet(
        "The learned H",
        "It is one energy under which the model is passive. The ports fix only its part that they"
            + " act on, so it need not be the physical one.",
        Stream.concat(
                Stream.of("row"), IntStream.rangeClosed(1, h.rows()).mapToObj(String::valueOf))
            .toList(),
        IntStream.range(0, h.rows()).mapToObj(i -> line(Cell.plain(i + 1), h.row(i))).toList());
  }

  public static Sheet candidates(List<Candidate> candidates, Spelling spelling) {
    List<Sheet.Line> lines = new ArrayList<>();
    for (Candidate each : candidates) {
      Cell error = Cell.scientific(OptionalDouble.of(each.outputError()));
      String options =
          each.settings().entrySet().stream()
              .filter(setting -> !setting.getKey().equals("order"))
              .map(setting -> setting.getKey() + "=" + setting.getValue())
              .collect(Collectors.joining(" "));
      lines.add(
          Sheet.Line.of(
              Cell.of(options.isEmpty() ? "as given" : options),
              Cell.plain(each.settings().getOrDefault("order", "")),
              lines.isEmpty() ? error.with(Sheet.Tone.BEST) : error,
              Cell.scientific(OptionalDouble.of(each.signalError())),
              Cell.of(each.problem().map(spelling::text).orElse(""))));
    }
    return new Sheet(
        "Candidates of the tuning",
        "Relative L2 errors of a simulation on samples that the candidate was not fitted to, over"
            + " four folds of the training data. All signals decide among the options of an order,"
            + " and the outputs among the orders. The first line was then fitted to all the data.",
        List.of("options", "order", "outputs", "all signals", "problem"),
        lines);
  }

  private static Cell cell(double value) {
    return Cell.number(value, 5);
  }
}
