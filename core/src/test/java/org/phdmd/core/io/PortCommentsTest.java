package org.phdmd.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;

/** Port impedances in the comments of a Touchstone file. A bar stands for a line break. */
class PortCommentsTest {
  /**
   * As older releases of HFSS write it: the first number touches the word, and lines are wrapped.
   */
  static final String WRAPPED =
      "!Data is not renormalized|# GHZ S RI|1 .1 0 .2 0 .2 0 .3 0|! Gamma ! 0 61|! 0 62|! Port"
          + " Impedance25 0|!  75 0||2 .1 0 .2 0 .2 0 .3 0|! Gamma ! 0 71|! 0 72|! Port Impedance25"
          + " 0|!  75 0";

  @TempDir Path folder;

  private FrequencyData read(String name, String text, double... reference) throws IOException {
    return FrequencyFiles.read(
        FrequencyLayout.standard().withReference(reference),
        List.of(Files.writeString(folder.resolve(name), text.replace('|', '\n'))));
  }

  /**
   * A T of 10 + 20i, 80 − 30i in shunt and 5i. The numbers are its scattering parameters from
   * scikit-rf's z2s, for port impedances of 40 + 25i and 90 − 15i.
   */
  @ParameterizedTest
  @CsvSource({
    "power, 0.244364937388 0.280500894454 0.523792486583 -0.274776386404 0.523792486583"
        + " -0.274776386404 -0.358855098390 0.012880143113",
    "pseudo, 0.069051878354 -0.191771019678 0.556006732829 -0.421166776664 0.597941977901"
        + " 0.045214748329 -0.356708407871 0.239355992844",
    "traveling, 0.069051878354 -0.191771019678 0.620389378348 -0.182702669390 0.620389378348"
        + " -0.182702669390 -0.356708407871 0.239355992844",
    "'', 0.069051878354 -0.191771019678 0.620389378348 -0.182702669390 0.620389378348"
        + " -0.182702669390 -0.356708407871 0.239355992844"
  })
  void complexPortImpedancesGiveTheNetworkBack(String definition, String values)
      throws IOException {
    FrequencyData data =
        read(
            "t.s2p",
            (definition.isEmpty() ? "" : "! S-parameter uses the " + definition + " definition|")
                + "# Hz S RI R|1 "
                + values
                + "|! Port Impedance 40 25 90 -15");
    FrequencyData expected =
        FrequencyData.of(
                data.frequencies(),
                Matrix.ofColumn(90, 80, 80, 80),
                Matrix.ofColumn(-10, -30, -30, -25))
            .as(Parameter.IMPEDANCE, 50)
            .scored();
    assertThat(data.reference()).containsExactly(50, 50);
    assertThat(
            data.real().minus(expected.real()).norm()
                + data.imaginary().minus(expected.imaginary()).norm())
        .isLessThan(1e-10);
    assertThat(data.diagnostics().stream().anyMatch(note -> note.code().equals("wave-definition")))
        .isEqualTo(definition.isEmpty());
  }

  /** A load of 300 Ω reflects 0.2 of a wave from 200 Ω, and −0.25 of one from 500 Ω. */
  @Test
  void eachFrequencyHasItsOwn() throws IOException {
    FrequencyData data =
        read(
            "a.s1p",
            "# RI|1 .2 0|! Port Impedance 200 0|2 0 0 ! Port Impedance 300 0|3 -.25 0|! Port"
                + " Impedance 500 0");
    assertThat(data.reference()).containsExactly(300);
    assertThat(data.real().maxAbs()).isLessThan(1e-15);
  }

  @Test
  void constantResistancesBecomeTheReference() throws IOException {
    FrequencyData data = read("a.s2p", WRAPPED);
    assertThat(data.reference()).containsExactly(25, 75);
    assertThat(data.real().column(1)).containsExactly(0.1, 0.2, 0.2, 0.3);
    assertThat(data.diagnostics()).noneMatch(Diagnostic::isWarning);
    assertThat(read("a.s2p", WRAPPED, 50).reference()).containsExactly(50, 50);
  }

  @ParameterizedTest
  @CsvSource({
    "a.s2p, # RI R 50|1 .1 0 .2 0 .2 0 .3 0|! Port Impedance 50 0 0 0|! 0 0 50 0, 50, false",
    "a.s1p, # RI R 50|1 .1 0|! Port Impedance 75 0|2 .1 0|! Port Impedance 75 0, 75, true",
    "a.s1p, ! Data is renormalized|# RI R 50|1 .1 0|! Port Impedance 75 0|2 .1 0|! Port Impedance"
        + " 75 0, 50, false",
    "a.s1p, ! Port impedance 50 ohm|# RI R 50|1 .1 0|2 .1 0, 50, false",
    "a.s1p, ! Port impedance 75 ohm|# RI R 50|1 .1 0|2 .1 0, 50, true",
    "a.ts, [Version] 2.0|# RI R|[Number of Ports] 1|[Number of Frequencies] 1|[Network Data]|1 .1"
        + " 0|! Port Impedance 75 0|[End], 75, false"
  })
  void aContradictionGetsAWarning(String name, String text, double ohms, boolean warns)
      throws IOException {
    FrequencyData data = read(name, text);
    assertThat(data.reference()).containsOnly(ohms);
    assertThat(data.diagnostics().stream().anyMatch(Diagnostic::isWarning)).isEqualTo(warns);
  }

  @ParameterizedTest
  @CsvSource({
    "a.s1p, # RI|1 0 0|! Port Impedance 75 0|2 0 0|! Port Impedance 75 0|3 0 0, 2 port impedance"
        + " comments for 3",
    "a.s1p, # RI|1 0 0|! Port Impedance 0 0, zero",
    "a.s1p, # RI|1 0 0|! Port Impedance nan 0, a real and an imaginary part",
    "a.s2p, # RI|1 0 0 1 0 1 0 0 0|! Port Impedance 50 0 5 0|! 5 0 50 0, couples the terminals"
  })
  void whatCannotBeUsedIsRefused(String name, String text, String cause) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
