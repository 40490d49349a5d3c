package org.phdmd.core.io;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.io.FrequencyLayout.Unmeasured;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * A one-path network analyser drives only its first port, and writes zeros for the waves that the
 * others would cause.
 */
final class UnmeasuredEntries {
  /** An entry below this, which is −180 dB, is a program's way of writing zero. */
  private static final double ZERO = 1e-9;

  private UnmeasuredEntries() {}

  private static boolean isZero(FrequencyData data, int output, int input) {
    return IntStream.range(0, data.size())
        .allMatch(k -> data.value(k, output, input).norm() <= ZERO);
  }

  /**
   * Fills them in as the user says, or else notes them. The note's code is {@code unmeasured} if
   * the other entries are those of a one-path measurement, which a fit refuses, and {@code
   * zero-entries} if an ideal isolator or load could explain them.
   */
  static FrequencyData resolve(
      FrequencyData data, @Nullable Unmeasured given, List<Diagnostic> notes) {
    int m = data.ports();
    List<Integer> undriven =
        IntStream.range(0, data.parameter() == Parameter.SCATTERING ? m : 0)
            .filter(input -> IntStream.range(0, m).allMatch(output -> isZero(data, output, input)))
            .boxed()
            .toList();
    if (undriven.isEmpty() || undriven.size() == m) {
      if (given != null) {
        notes.add(
            Diagnostic.remark(
                "zero-entries",
                "no entries were left unmeasured, so there is no use for ",
                Setting.of("unmeasured")));
      }
      return data;
    }
    String entries =
        Words.list(
            undriven.stream()
                .flatMap(
                    input ->
                        IntStream.rangeClosed(1, m)
                            .mapToObj(output -> "S" + output + (m > 9 ? "," : "") + (input + 1)))
                .toList());
    int driven =
        IntStream.range(0, m).filter(port -> !undriven.contains(port)).findFirst().orElseThrow();
    if (given == Unmeasured.SYMMETRIC) {
      Require.option(
          m == 2 && data.reference()[0] == data.reference()[1],
          "unmeasured",
          "can be symmetric only for two ports with the same reference");
      notes.add(
          Diagnostic.remark(
              "symmetric",
              entries + " were not measured, and were taken from the other port's entries"));
      return data.withValues(
          k ->
              Matrix.of(
                  4,
                  2,
                  (row, input) -> {
                    Complex value = data.value(k, row % 2 == input ? driven : 1 - driven, driven);
                    return row < 2 ? value.getReal() : value.getImaginary();
                  }));
    }
    if (given == null) {
      notes.add(
          Diagnostic.of(
              !isZero(data, driven, driven) && !isZero(data, undriven.get(0), driven)
                  ? "unmeasured"
                  : "zero-entries",
              entries
                  + " are zero at all frequencies, as a one-path analyser writes what it does not"
                  + " measure. Measure from the other side too",
              m == 2
                  ? Diagnostic.remark(
                      "",
                      "; or if the part is the same from both sides, give ",
                      Setting.of("unmeasured", "symmetric"))
                  : "",
              ". If they are truly zero, give ",
              Setting.of("unmeasured", "zero")));
    }
    return data;
  }
}
