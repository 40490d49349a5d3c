package org.phdmd.experiments.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.reports.internal.table.Sheet;
import org.phdmd.reports.internal.table.Sheet.Cell;

/** Tables that show a fitted model itself. */
final class ModelSheets {
  private static final int LISTED_POLES = 20;

  private ModelSheets() {}

  static Sheet poles(Analysis analysis, LtiSystem system) {
    List<Complex> upper =
        analysis.poles().stream().filter(pole -> pole.getImaginary() >= 0).toList();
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

  static Sheet energy(Matrix h) {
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

  private static Cell cell(double value) {
    return Cell.number(value, 5);
  }
}
