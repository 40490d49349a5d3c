package org.phdmd.core.io;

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

  @Test
  void aLogIsNoResponse() throws IOException {
    assertThat(
            FrequencyFiles.holdsResponse(
                table("t,f,u1,y1~0,1,2,3~1,1,2,3"), FrequencyLayout.standard()))
        .isFalse();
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
