package org.phdmd.reports.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.text.Spelling;

/** Tables that show a fitted model itself, and how it was chosen. */
public final class ModelSheets {
  private static final int LISTED_POLES = 20;

  private ModelSheets() {}

  public static Sheet poles(List<Complex> poles, LtiSystem system) {
    List<Complex> upper = poles.stream().filter(pole -> pole.getImaginary() >= 0).toList();
    return new Sheet(
        "Poles",
        "One of each conjugate pair, least stable first"
            + (upper.size() > LISTED_POLES ? "; phdmd analyze lists all." : ".")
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

  public static Sheet energy(Matrix h) {
    return new Sheet(
        "The learned H",
        "It is one energy under which the model is passive. The ports fix only its part that they"
            + " act on, so it need not be the physical one.",
        Stream.concat(
                Stream.of("row"), IntStream.rangeClosed(1, h.rows()).mapToObj(String::valueOf))
            .toList(),
        IntStream.range(0, h.rows())
            .mapToObj(
                i ->
                    new Sheet.Line(
                        Stream.concat(
                                Stream.of(Cell.plain(i + 1)),
                                Arrays.stream(h.row(i)).mapToObj(ModelSheets::cell))
                            .toList(),
                        -1,
                        -1))
            .toList());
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
