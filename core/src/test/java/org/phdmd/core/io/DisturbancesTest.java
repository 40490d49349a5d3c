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
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;

class DisturbancesTest {
  @TempDir Path folder;

  private DataFile read(String disturbances) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("log.csv"),
            "# rig\nt [ms],speed [m/s],load-cell,e,S1\n0,-2,5,1,7\n\n500,0,6,2,8\n1000,3,7,3,9\n");
    return DataFile.read(
        file,
        DataLayout.standard().with(Role.STATES, "speed").with(Role.DISTURBANCES, disturbances));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sign(speed)|[[-1.0, 0.0, 1.0]]",
        "load-cell|[[5.0, 6.0, 7.0]]",
        "load-cell,max(speed, 0)*e|[[5.0, 6.0, 7.0], [0.0, 0.0, 9.0]]",
        "speed,Speed^2 - e|[[-2.0, 0.0, 3.0], [3.0, -2.0, 6.0]]",
        "2*t|[[0.0, 1.0, 2.0]]",
        "3-4|[[5.0, 6.0, 7.0], [1.0, 2.0, 3.0]]"
      })
  void anItemIsAColumnOrElseAFormula(String selection, String values) throws IOException {
    DataFile file = read(selection);
    assertThat(file.trajectories().get(0).read(0, 3).disturbances()).hasToString(values);
    assertThat(file.channels().reading()).containsEntry("disturbances", selection);
    assertThat(file.trajectories().get(0).sensorCount()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sign(sped)|did you mean 'speed'",
        "1/speed|no finite value at t = 0.5",
        "sgn(speed)|'sgn' is unknown",
        "lode|no column matches 'lode'"
      })
  void whatIsNeitherIsRefused(String selection, String words) {
    assertThatThrownBy(() -> read(selection)).hasMessageContainingAll("log.csv", words);
  }

  @Test
  void samplesKnowTheirLines() throws IOException {
    Samples run = read("abs(speed)").trajectories().get(0);
    assertThat(List.of(run.place(0), run.place(1), run.slice(1, 3).place(1)))
        .containsExactly("line 3", "line 5", "line 6");
  }
}
