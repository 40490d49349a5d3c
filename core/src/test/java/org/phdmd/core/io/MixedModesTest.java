package org.phdmd.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.numeric.Vectors;

/** A bar stands for a line break. */
class MixedModesTest {
  private static final String PAIR =
      "[Version] 2.0|# Hz %s RI R 50|[Number of Ports] 2|[Two-Port Data Order] 12_21|[Number of"
          + " Frequencies] 1|[Mixed-Mode Order] %s|[Network Data]|1 %s|[End]";

  /** A wave into port 2 leaves the ports 3 and 1 in opposite phase, as in a balun. */
  static final String WITH_A_SINGLE_PORT =
      "[Version] 2.0|# Hz S RI|[Number of Ports] 3|[Number of Frequencies] 1|[Reference] 25 75"
          + " 25|[Mixed-Mode Order] s2 d3, 1|c3,1|[Network Data]|1 0 0 0 1 0 0|0 1 0 0 0 0|0 0 0 0"
          + " 1 0|[End]";

  @TempDir Path folder;

  private FrequencyData read(String text) throws IOException {
    return FrequencyFiles.read(Files.writeString(folder.resolve("a.ts"), text.replace('|', '\n')));
  }

  /**
   * Port 1 has 100 Ω to the ground and port 2 has 50 Ω, so S11 is 1/3 and S22 is 0. With a
   * differential current the voltage is 150 Ω times that, and with a common one 37.5 Ω.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Z; D1,2 C1,2; 150 0 25 0 25 0 37.5 0",
        "Z; C2,1 D2,1; 37.5 0 -25 0 -25 0 150 0",
        "Y; D1,2 C1,2; .0075 0 -.005 0 -.005 0 .03 0",
        "S; D1,2 C1,2; .1666666666667 0 .1666666666667 0 .1666666666667 0 .1666666666667 0"
      })
  void eachParameterGivesTheSingleEndedNetwork(String parameter, String order, String values)
      throws IOException {
    assertThat(read(PAIR.formatted(parameter, order, values)).scored().real().toArray())
        .containsExactly(new double[] {1 / 3.0, 0, 0, 0}, within(1e-12));
  }

  @Test
  void singleEndedPortsStandAmongThePairs() throws IOException {
    FrequencyData data = read(WITH_A_SINGLE_PORT);
    assertThat(data.reference()).containsExactly(25, 75, 25);
    assertThat(Vectors.of(3, port -> data.value(0, port, 1).getImaginary()))
        .containsExactly(new double[] {-Math.sqrt(0.5), 0, Math.sqrt(0.5)}, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "D1,2; 1 mode for 2 ports",
        "D1,2 D2,1; both a D and a C",
        "S1 C1,2; both a D and a C",
        "D1,3 C1,3; from 1 to 2",
        "X1 S2; is expected",
        "D1,2 C1,2|[Reference] 50 75; the same reference"
      })
  void anOrderThatIsNoneIsRefused(String order, String cause) {
    assertThatThrownBy(() -> read(PAIR.formatted("S", order, "1 0 0 0 0 0 1 0")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
