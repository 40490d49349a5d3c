package org.phdmd.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.phdmd.core.Fixtures.gaussian;
import static org.phdmd.core.Fixtures.scalar;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.Fixtures;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.formats.mat.MatWriter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.NoiseModel;

class StoredNoiseTest {
  private static final Model PLANT = Model.of(Fixtures.portHamiltonian(new Random(1), 2, 1));

  @TempDir Path folder;

  private static NoiseModel noise(int r, int q) {
    Random random = new Random(2);
    return new NoiseModel(
        gaussian(random, r, r),
        gaussian(random, r, q),
        gaussian(random, q, r),
        Matrix.identity(q).times(0.3),
        0.01);
  }

  @ParameterizedTest
  @CsvSource({"m.mat, 2, 1", "m.npz, 2, 3", "m.mat, 0, 3", "m.npz, 0, 1", "m.npz, 0, 3"})
  void itReadsBackExactlyAndLeavesTheVersionAlone(String name, int r, int q) throws Exception {
    Path file = folder.resolve(name);
    ModelFiles.write(file, PLANT.withNoise(noise(r, q)));
    assertThat(ModelFiles.read(file).noise()).contains(noise(r, q));
    try (Container stored = ArrayFiles.open(file, Format.of(file))) {
      assertThat(StoredSystem.scalar(stored, "format_version")).isEqualTo(1);
    }
    ModelFiles.write(file, PLANT);
    assertThat(ModelFiles.read(file).noise()).isEmpty();
  }

  private Model edited(Consumer<Map<String, Matrix>> edit) {
    Map<String, Matrix> all = new HashMap<>(StoredSystem.matrices(PLANT.system()));
    all.put("format_version", scalar(1));
    all.putAll(StoredNoise.matrices(noise(2, 1)));
    edit.accept(all);
    Path file = folder.resolve("edited.mat");
    FileAccess.replace(file, out -> MatWriter.write(out, all, Map.of("sampling", "midpoint")));
    return ModelFiles.read(file);
  }

  @Test
  void aPartialOrIllSizedSetIsRefused() {
    assertThatThrownBy(() -> edited(all -> all.remove("noise_K")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("edited.mat")
        .hasMessageContaining("the noise model lacks noise_K;");
    assertThatThrownBy(() -> edited(all -> all.put("noise_C", scalar(1))))
        .hasMessageContaining("noise_C is 1 x 1, but must be 1 x 2");
    assertThatThrownBy(() -> edited(all -> all.put("noise_dt", scalar(0))))
        .hasMessageContaining("noise_dt must be a positive number");
    assertThatThrownBy(() -> edited(all -> all.putAll(StoredNoise.matrices(noise(1, 2)))))
        .hasMessageContaining("the noise model has 2 signals");
  }

  @Test
  void theEmptyMatrixOfMatlabStandsForOrderZero() {
    Matrix none = Matrix.zeros(0, 0);
    assertThat(
            edited(all -> all.putAll(Map.of("noise_A", none, "noise_K", none, "noise_C", none)))
                .noise())
        .contains(noise(0, 1));
  }
}
