package org.phdmd.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * The cases follow the Touchstone 2.1 specification of the IBIS Open Forum. A bar stands for a line
 * break.
 */
class TouchstoneTest {
  private static final String SECOND = "[Version] 2.0|# Hz Z RI R 75|";

  private static final String NOISY =
      "! An amplifier|[Version] 2.0|# MHz S MA R 50|[Number of Ports] 2|[Two-Port Data Order]"
          + " 21_12|[Number of Frequencies] 2|[Number of Noise Frequencies] 1|[Reference]"
          + " 50|25|[Network Data]|1 .1 0 2 90 .3 0 .4 0|2 .1 0 2 90 .3 0 .4 0|[Noise Data]|1 2 .3"
          + " 40 5|[End]";

  @TempDir Path folder;

  private FrequencyData read(String name, String text) throws IOException {
    return FrequencyFiles.read(Files.writeString(folder.resolve(name), text.replace('|', '\n')));
  }

  /** Row by row. */
  private static double[] realParts(FrequencyData data) {
    return Vectors.of(
        data.ports() * data.ports(),
        k -> data.value(0, k / data.ports(), k % data.ports()).getReal());
  }

  @ParameterizedTest
  @CsvSource({
    "#|2 0.5 90, 2e9, SCATTERING, 50, 0, 0.5",
    "# r 75 db khz s ! any order|2 -20 180 ! and a comment, 2e3, SCATTERING, 75, -0.1, 0",
    "# MHz Z RI R 20|2 3 4, 2e6, IMPEDANCE, 20, 60, 80",
    "# Hz Y RI R 20|2 3 4, 2, ADMITTANCE, 20, 0.15, 0.2",
    "[version] 2.1|# Hz Y RI R 20|[number of ports] 1|[NUMBER OF FREQUENCIES] 1|[Network Data]|2|3"
        + " 4|[end], 2, ADMITTANCE, 20, 3, 4"
  })
  void theOptionLineSaysWhatTheNumbersAre(
      String text, double hertz, Parameter parameter, double ohms, double real, double imaginary)
      throws IOException {
    FrequencyData data = read("a.s1p", text);
    assertThat(data.frequencies()).containsExactly(2 * Math.PI * hertz);
    assertThat(data.parameter()).isEqualTo(parameter);
    assertThat(data.reference()).containsExactly(ohms);
    assertThat(data.value(0, 0, 0).subtract(new Complex(real, imaginary)).norm()).isLessThan(1e-14);
  }

  @Test
  void onlyTwoPortsGoByColumns() throws IOException {
    assertThat(realParts(read("a.s2p", "# RI|1 11 0 21 0 12 0 22 0")))
        .containsExactly(11, 12, 21, 22);
    String three = "# Hz RI|1 1 0 2 0 3 0|4 0 5 0 6 0|! between|7 0 8 0 9 0";
    assertThat(realParts(read("a.S3P", three))).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
    assertThat(realParts(read("unnamed.txt", three))).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
    String two =
        SECOND
            + "[Number of Ports] 2|[Two-Port Data Order] %s|[Number of Frequencies] 1|[Network"
            + " Data]|1 1 0 2 0 3 0 4 0|[End]";
    assertThat(realParts(read("a.ts", two.formatted("12_21")))).containsExactly(1, 2, 3, 4);
    assertThat(realParts(read("a.ts", two.formatted("21_12")))).containsExactly(1, 3, 2, 4);
  }

  @Test
  void aTriangleStandsForASymmetricMatrix() throws IOException {
    String text =
        SECOND
            + "[Number of Ports] 3|[Number of Frequencies] 1|[Matrix Format] %s|[Network Data]|1 1"
            + " 0 2 0 3 0|4 0 5 0 6 0|[End]";
    assertThat(realParts(read("a.ts", text.formatted("Lower"))))
        .containsExactly(1, 2, 4, 2, 3, 5, 4, 5, 6);
    assertThat(realParts(read("a.ts", text.formatted("Upper"))))
        .containsExactly(1, 2, 3, 2, 4, 5, 3, 5, 6);
  }

  @Test
  void noiseDataArePassedOver() throws IOException {
    for (FrequencyData data :
        List.of(
            read("a.ts", NOISY),
            read("a.s2p", "#|1 .1 0 2 90 .3 0 .4 0|2 .1 0 2 90 .3 0 .4 0|2 2 .3 40 5"))) {
      assertThat(data.size()).isEqualTo(2);
      assertThat(data.value(1, 1, 0).getImaginary()).isEqualTo(2);
      assertThat(data.diagnostics()).extracting(Diagnostic::code).containsExactly("noise-data");
    }
    assertThat(read("a.ts", NOISY).reference()).containsExactly(50, 25);
  }

  /** An impedance of 150 Ω reflects half of a wave from 50 Ω. */
  @ParameterizedTest
  @ValueSource(strings = {"# S RI|1 0.5 0", "# Z RI|1 3 0", "# Y RI|1 0.333333333333333333 0"})
  void allParametersAreScoredAsWaves(String text) throws IOException {
    assertThat(read("a.s1p", text).scored().value(0, 0, 0).subtract(0.5).norm()).isLessThan(1e-15);
  }

  @ParameterizedTest
  @CsvSource({
    "a.s2p, # H|1 1 0 1 0 1 0 1 0, hybrid",
    "a.s1p, # GHz S XY|1 1 0, XY",
    "a.s1p, # R 50+2j|1 1 0, real resistance",
    "a.s1p, # R 0|1 1 0, reference",
    "a.s1p, 1 1 0, option line",
    "a.s1p, #, no network data",
    "a.s1p, #|2 1 0|1 1 0, line 3",
    "a.s1p, #|1 nan 0, finite",
    "a.s1p, #|1 -3 0, is the format DB",
    "a.s1p, #|1 1 0 1 0 1 0 1 0, 9 numbers",
    "a.s2p, #|1 1 0 1 0, cut short",
    "a.s1p, #|[Reference] 50|1 1 0, [Version]",
    "a.s999p, #|1 1 0, the limit is 256",
    "a.ts, [Version] 3.0|#, 2.0 or 2.1",
    "a.s1p, # S RI R|1 1 0, real resistance",
    "a.ts, [Version] 2.0|#|[Number of Ports] 2|[Number of Frequencies] 1|[Network Data], TWO-PORT"
        + " DATA ORDER",
    "a.ts, [Version] 2.0|#|[Number of Ports] 999999999|[Number of Frequencies] 1|[Network Data],"
        + " the limit is 256",
    "a.ts, [Version] 2.0|#|[Number of Ports] 1|[Number of Frequencies] 999999999|[Network Data]|1 1"
        + " 0|[End], but there are 1",
    "a.ts, [Version] 2.0|#|[Number of Ports] 1|[Number of Frequencies] 2|[Network Data]|1 1 0, cut"
        + " short",
    "a.s2p, [Version] 2.0|#|[Number of Ports] 1|[Network Data], the name says 2 ports"
  })
  void whatIsWrongOrNotSupportedIsNamed(String name, String text, String cause) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(name, cause);
  }

  @ParameterizedTest
  @CsvSource({"a.s1p, 1, 0", "a.s2p, 2, 0", "a.s2p, 2, 10", "a.s5p, 5, 0", "a.ts, 3, 10"})
  void whatIsWrittenIsReadBack(String name, int ports, double rise) {
    Random random = new Random(ports);
    Supplier<Matrix> part = () -> Matrix.of(ports * ports, 3, (i, k) -> random.nextGaussian());
    FrequencyData data =
        FrequencyData.of(new double[] {0, 1e3, 7e10}, part.get(), part.get())
            .as(Parameter.SCATTERING, Vectors.of(ports, i -> 50 + rise * i));
    TouchstoneFiles.write(folder.resolve(name), data);
    FrequencyData back = FrequencyFiles.read(folder.resolve(name));
    assertThat(back.real()).isEqualTo(data.real());
    assertThat(back.imaginary()).isEqualTo(data.imaginary());
    assertThat(back.reference()).isEqualTo(data.reference());
    assertThat(back.frequencies()[2]).isCloseTo(7e10, withinPercentage(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"|[Noise Data]|1 2 .3 40 5|[End]", "|[End]"})
  void aFileThatLacksOnlyItsEndIsReadWithANote(String cut) throws IOException {
    FrequencyData data = read("a.ts", NOISY.replace(cut, ""));
    assertThat(data.size()).isEqualTo(2);
    assertThat(data.diagnostics()).extracting(Diagnostic::code).contains("no-end");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        NOISY,
        PortCommentsTest.WRAPPED,
        MixedModesTest.WITH_A_SINGLE_PORT,
        "# GHz Y DB R 50|1 1 0 2 0 3 0 4 0|2 1 0 2 0|3 0 4 0|1 2 .3 40 5"
      })
  void mutationsAreReadOrRefused(String text) throws IOException {
    Reading.assertMutationsAreReadOrRefused(
        text.replace('|', '\n').getBytes(UTF_8),
        folder.resolve(text.startsWith("[") ? "a.ts" : "a.s2p"),
        600,
        file -> FrequencyFiles.read(file).scored());
  }
}
