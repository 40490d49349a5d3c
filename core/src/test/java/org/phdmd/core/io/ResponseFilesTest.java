package org.phdmd.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;

/** Frequency responses in tables and arrays. A tilde stands for a line break. */
class ResponseFilesTest {
  @TempDir Path folder;

  private Path table(String text) throws IOException {
    return Files.writeString(folder.resolve("z.txt"), text.replace('~', '\n'));
  }

  /** Each has 3 − 4i at 1 kHz, and more at 2 kHz. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "f,re,im~1000,3,-4~2000,5,6",
        "Re(Z)/Ohm\t-Im(Z)/Ohm\tfreq/Hz~5\t-6\t2000~3\t4\t1000",
        "Frequency (kHz);Z' (Ohm);-Z'' (Ohm)~1;3,0;4,0~2;5,5;6,5",
        "Analyser 7~Date: 1 2 3~~OCV\tTABLE~Pt\tT~0\t1~ZCURVE\tTABLE~Pt\tFreq\tZreal\tZimag~#\tHz"
            + "\tohm\tohm~0\t2000\t5\t6~1\t1000\t3\t-4",
        "Frequency (Hz),R (Ohm),X (Ohm)~1000,3,-4~2000,5,6",
        "f,Rs,Xs~1000,3,-4~2000,5,6",
        "freq,Zreal,neg_Zimag~1000,3,4~2000,5,6",
        "freq,Z_re,minusZ_im,x~1000,3,4,7~2000,5,6,7",
        "Frequency (Hz),Z (Ω),-Phase (°)~1000,5,53.13010235415598~2000,7,60",
        "Freq [kHz],Impedance [kOhm],Theta [deg]~1,.005,-53.13010235415598~2,7,60",
        "Freq [kHz],\"re(Z(1,1)) []\",\"im(Z(1,1)) []\"~1,3,-4~2,5,6",
        "freq,Z11_dB,Z11_phase~1000,13.979400086720377,-53.13010235415598~2000,7,60",
        "freq,|Z|,phase~1000,5,-53.13010235415598~2000,7,60",
        "omega (rad/s),Magnitude (dB),Phase"
            + " (rad)~6283.185307179586,13.979400086720377,-0.9272952180016122~20000,7,1"
      })
  void theHeaderSaysWhatTheColumnsAre(String text) throws IOException {
    Path file = table(text);
    assertThat(FrequencyFiles.holdsResponse(file, FrequencyLayout.standard())).isTrue();
    FrequencyData data = FrequencyFiles.read(file);
    assertThat(data.size()).isEqualTo(2);
    assertThat(data.frequencies()[0]).isCloseTo(2000 * Math.PI, within(1e-9));
    assertThat(data.value(0, 0, 0).subtract(new Complex(3, -4)).norm()).isLessThan(1e-13);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3", "-Im(Z)", "Im(Z)"})
  void aSelectedColumnKeepsTheSignOfItsName(String selection) throws IOException {
    FrequencyLayout layout =
        FrequencyLayout.standard()
            .with(FrequencyLayout.Part.FREQUENCY, "1")
            .with(FrequencyLayout.Part.REAL, "b")
            .with(FrequencyLayout.Part.IMAGINARY, selection);
    assertThat(FrequencyFiles.read(layout, List.of(table("a,b,-Im(Z)~1,3,4~2,5,6"))).value(0, 0, 0))
        .isEqualTo(new Complex(3, -4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"t,f,u1,y1", "t,f,r,x", "time,frequency,y,phase"})
  void aLogIsNoResponse(String header) throws IOException {
    assertThat(
            FrequencyFiles.holdsResponse(
                table(header + "~0,1,2,3~1,1,2,3"), FrequencyLayout.standard()))
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "omega,added_mass,damping; A∞",
        "Frequency (Hz),a,b; real",
        "f,x1,y1; real",
        "freq/Hz,time/s,Cs; real"
      })
  void aTableWithFrequenciesGetsNoAdviceOnStates(String header, String advice) throws IOException {
    Path file = table(header + "~1,2,3~2,3,4");
    assertThatThrownBy(() -> DataFile.read(file))
        .hasMessageContainingAll("frequencies of a response", advice)
        .hasMessageNotContaining("states");
  }

  private FrequencyData named(String real, String imaginary, FrequencyLayout layout)
      throws IOException {
    return FrequencyFiles.read(
        layout
            .with(FrequencyLayout.Part.FREQUENCY, "1")
            .with(FrequencyLayout.Part.REAL, "2")
            .with(FrequencyLayout.Part.IMAGINARY, "3"),
        List.of(table("f [Hz];" + real + ";" + imaginary + "~1;0.5;0.1~2;0.4;0.2")));
  }

  /** Only a unit spares the note. */
  @ParameterizedTest
  @CsvSource({
    "Re(Y), Im(Y), ADMITTANCE, true",
    "Yin_re, Yin_im, ADMITTANCE, true",
    "y_real, y_imag, ADMITTANCE, true",
    "ReY11, ImY11, ADMITTANCE, true",
    "dut_Y re, dut_Y im, ADMITTANCE, true",
    "G, B, ADMITTANCE, true",
    "Conductance, Susceptance, ADMITTANCE, true",
    "real [mS], imag [mS], ADMITTANCE, false",
    "real (S), imag (S), ADMITTANCE, false",
    "Re(Y)/Ohm-1, Im(Y)/Ohm-1, ADMITTANCE, false",
    "a [Siemens], c [Siemens], ADMITTANCE, false",
    "Zreal, Zimag, IMPEDANCE, true",
    "re, im, IMPEDANCE, true",
    "X, Y, IMPEDANCE, true",
    "frf_y re, frf_y im, IMPEDANCE, true",
    "Re H/m/s, Im H/m/s, IMPEDANCE, true",
    "R [Ohm], X [Ohm], IMPEDANCE, false"
  })
  void theNamesSayWhatTheValuesAre(String real, String imaginary, Parameter kind, boolean noted)
      throws IOException {
    FrequencyData data = named(real, imaginary, FrequencyLayout.standard());
    assertThat(data.parameter()).isEqualTo(kind);
    assertThat(data.diagnostics().stream().anyMatch(note -> note.code().equals("parameter")))
        .isEqualTo(noted);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ReS11",
        "res11",
        "re(St(p1,p1)) []",
        "Re(S)",
        "S11_real",
        "dut.S(2,1)",
        "Sdd11",
        "sparam",
        "s",
        "Gamma",
        "Sant"
      })
  void scatteringParametersAreNeverTakenForOhms(String name) throws IOException {
    assertThatThrownBy(() -> named(name, "im", FrequencyLayout.standard()))
        .hasMessageContaining("looks like scattering parameters");
    assertThat(named(name, "im", FrequencyLayout.standard().withReference(50)).parameter())
        .isEqualTo(Parameter.SCATTERING);
  }

  @Test
  void aDoubtIsRefusedUntilTheUserSettlesIt() throws IOException {
    FrequencyLayout open = FrequencyLayout.standard();
    assertThatThrownBy(() -> named("Zreal", "Yimag", open))
        .hasMessageContaining("an impedance or an admittance");
    assertThatThrownBy(() -> named("Yreal [Ohm]", "Yimag [Ohm]", open))
        .hasMessageContaining("say which");
    assertThatThrownBy(() -> named("Zreal", "Zimag", open.withReference(50)))
        .hasMessageContaining("say which");
    assertThatThrownBy(() -> named("a [Ohm]", "c [Ohm]", open.withParameter(Parameter.ADMITTANCE)))
        .hasMessageContaining("the unit");
    assertThatThrownBy(() -> FrequencyFiles.read(table("f,re,im,Z0~1,.1,.2,50")))
        .hasMessageContaining("beside 'Z0'");
    assertThat(named("S_real", "S_imag", open.withParameter(Parameter.ADMITTANCE)).parameter())
        .isEqualTo(Parameter.ADMITTANCE);
    // An impedance of 0.5 + 0.1i reflects 0.1i/(1 + 0.1i) of a wave from 0.5 Ω.
    assertThat(
            named("Zreal", "Zimag", open.withReference(0.5).withParameter(Parameter.IMPEDANCE))
                .scored()
                .value(0, 0, 0)
                .getImaginary())
        .isCloseTo(0.1 / 1.01, within(1e-15));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Frequency (Hz),Z (Ω),-Phase (°)~1,2,3~2,3,4",
        "freq,G,neg_B,Z0~1,2,3,4~2,3,4,5",
        "f;ReY11 [mS];ImY11 [mS]~1;2;3~2;3;4"
      })
  void mutatedTablesAreReadOrRefused(String text) throws IOException {
    Reading.assertMutationsAreReadOrRefused(
        text.replace('~', '\n').getBytes(UTF_8),
        folder.resolve("z.csv"),
        300,
        FrequencyFiles::read);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "f,re,im~1,2,3~-2,2,3: is negative",
        "f,re,im~1,2,3~2,,3~3,1,1: line 3",
        "f,re,real,im~1,2,3,4~2,2,3,4: several columns",
        "a,b,c~1,2,3~2,2,3: say which column"
      })
  void whatIsWrongIsNamed(String text, String cause) {
    assertThatThrownBy(() -> FrequencyFiles.read(table(text)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"response.npz", "response.mat", "response.h5"})
  void complexArraysHaveAMatrixForEachFrequency(String name) throws IOException {
    Path file = Reading.FORMATS.resolve(name);
    FrequencyData data = FrequencyFiles.read(file);
    assertThat(data.real())
        .isEqualTo(Matrix.of(4, 3, (entry, k) -> 1 + 4 * k + 2 * (entry % 2) + entry / 2));
    assertThat(data.imaginary()).isEqualTo(data.real().times(0.5));
    Reading.assertMutationsAreReadOrRefused(
        Files.readAllBytes(file), folder.resolve(name), 100, FrequencyFiles::read);
  }
}
