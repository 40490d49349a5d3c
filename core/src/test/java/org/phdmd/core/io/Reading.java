package org.phdmd.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;

/** What the tests of readers share. */
final class Reading {
  /** The script there says what its files hold; octave.mat comes from Octave's save -v7. */
  static final Path FORMATS = Path.of("src/test/resources/formats");

  private Reading() {}

  /** From settings such as "states=2,3 step=0.5 split". */
  static DataLayout layout(String settings) {
    DataLayout layout = DataLayout.standard();
    for (String setting :
        settings == null || settings.isBlank()
            ? new String[0]
            : settings.split(" (?=[a-z-]+=|split|across)")) {
      String[] parts = setting.split("=", 2);
      layout =
          switch (parts[0]) {
            case "step" -> layout.withStep(Double.parseDouble(parts[1]));
            case "time-unit" -> layout.withTimeUnit(parts[1]);
            case "sheet" -> layout.withSheet(parts[1]);
            case "split" -> layout.splittingAtGaps();
            case "across" -> layout.withSamplesInRows(false);
            default -> layout.with(Role.valueOf(parts[0].toUpperCase(Locale.ROOT)), parts[1]);
          };
    }
    return layout;
  }

  static Trajectory whole(DataFile file) {
    assertThat(file.trajectories()).hasSize(1);
    return file.trajectories().get(0).read(0, file.trajectories().get(0).size());
  }

  static List<Integer> sizes(DataFile file) {
    return file.trajectories().stream().map(Samples::size).toList();
  }

  /**
   * Whatever is done to the file, it is read or refused as bad input; nothing else may come out.
   */
  static void assertMutationsAreReadOrRefused(
      byte[] original, Path file, int trials, Consumer<Path> reader) throws IOException {
    byte[] tokens = "0123456789,;.-eD\"#%\n\t (:)[]ms".getBytes(UTF_8);
    Random random =
        new Random(file.getFileName().toString().hashCode() + Long.getLong("mutation.seed", 0));
    int refused = 0;
    for (int trial = 0; trial < trials * Integer.getInteger("mutation.factor", 1); trial++) {
      byte[] bytes =
          Arrays.copyOf(
              original, trial % 10 == 0 ? random.nextInt(original.length) + 1 : original.length);
      for (int change = 0; change <= trial % 4 * (1 + original.length / 4000); change++) {
        bytes[
                random.nextInt(
                    trial % 2 == 0
                        ? bytes.length
                        : Math.min(bytes.length, original.length / 8 + 300))] =
            trial % 3 == 0 ? (byte) random.nextInt() : tokens[random.nextInt(tokens.length)];
      }
      try {
        reader.accept(Files.write(file, bytes));
      } catch (InvalidInputException expected) {
        assertThat(expected).hasMessageContaining(file.getFileName().toString());
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
