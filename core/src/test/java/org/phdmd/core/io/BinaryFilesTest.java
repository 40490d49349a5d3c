package org.phdmd.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.phdmd.core.Fixtures.SAMPLES;
import static org.phdmd.core.Fixtures.gaussian;
import static org.phdmd.core.io.Reading.whole;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.NpzFile;
import org.phdmd.core.matrix.Matrix;

class BinaryFilesTest {
  @TempDir Path folder;

  private Path npy(String type, boolean fortran, String shape, byte[] data) throws IOException {
    String header =
        "{'descr': '"
            + type
            + "', 'fortran_order': "
            + (fortran ? "True" : "False")
            + ", 'shape': "
            + shape
            + ", }\n";
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(
        ("\223NUMPY\1\0" + (char) header.length() + "\0" + header)
            .getBytes(StandardCharsets.ISO_8859_1));
    out.write(data);
    return Files.write(folder.resolve("array.npy"), out.toByteArray());
  }

  private Path npz(Map<String, Matrix> arrays) {
    Path path = folder.resolve("arrays.npz");
    FileAccess.replace(path, out -> NpzFile.write(out, arrays, Map.of()));
    return path;
  }

  @ParameterizedTest
  @ValueSource(strings = {"msd6.mat", "msd6_v73.mat", "msd6_rows.npz"})
  void everyContainerHoldsWhatTheTableDoes(String name) {
    Trajectory table = whole(DataFile.read(SAMPLES.resolve("msd6.csv")));
    DataFile file = DataFile.read(SAMPLES.resolve(name));
    assertThat(whole(file).times()).isEqualTo(table.times());
    assertThat(List.of(whole(file).states(), whole(file).inputs(), whole(file).outputs()))
        .containsExactly(table.states(), table.inputs(), table.outputs());
    assertThat(file.hamiltonian().orElseThrow().matrix())
        .isEqualTo(MatrixFiles.read(SAMPLES.resolve("msd6_H.csv"), "H"))
        .isEqualTo(MatrixFiles.read(SAMPLES.resolve("msd6_H.mtx"), "H"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "H_csr.npz",
        "H_csc.npz",
        "H_coo.npz",
        "H_dia.npz",
        "H_int.mat",
        "H_sparse_v73.mat"
      })
  void sparseAndIntegerMatrices(String name) {
    assertThat(MatrixFiles.readHamiltonian(SAMPLES.resolve(name)).matrix().toArray())
        .containsExactly(200, 1, 0, 1, 3, 2, 0, 2, 4);
  }

  @Test
  void npyOrdersAndTypes() throws IOException {
    byte[] bytes = {1, 2, 3, 4, 5, -1};
    assertThat(MatrixFiles.read(npy("|u1", false, "(2, 3)", bytes), "A").row(1))
        .containsExactly(4, 5, 255);
    assertThat(MatrixFiles.read(npy("|i1", true, "(2, 3)", bytes), "A").row(1))
        .containsExactly(2, 4, -1);
    assertThat(
            MatrixFiles.read(
                    npy(">f4", false, "(1,)", ByteBuffer.allocate(4).putFloat(1.5f).array()), "A")
                .toArray())
        .containsExactly(1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "<c16; (1,); complex",
        "|O; (2,); pickle",
        "<f8; (99999999, 99999999); truncated",
        "<f8; (99999999999999999999,); limit",
        "<f2; (8,); float32",
        "|u1; (2, 2, 4); 3 dimensions"
      })
  void npyRefusals(String type, String shape, String cause) throws IOException {
    Path path = npy(type, false, shape, new byte[16]);
    assertThatThrownBy(() -> MatrixFiles.read(path, "A"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void complexVariablesAreRefusedByName() {
    assertThatThrownBy(() -> DataFile.read(SAMPLES.resolve("complex.mat")))
        .hasMessageContaining("'X' is complex");
  }

  @Test
  void ambiguousOrientationSaysHowToSettleIt() {
    Matrix square = gaussian(new Random(1), 4, 4);
    Path path = npz(Map.of("t", Matrix.ofColumn(0, 1, 2, 3), "X", square));
    assertThatThrownBy(() -> DataFile.read(path)).hasMessageContaining("samples-in: rows");
    assertThat(whole(DataFile.read(path, DataLayout.standard().withSamplesInRows(true))).states())
        .isEqualTo(square.transpose());

    Path wide = npz(Map.of("X", square.rowRange(0, 3)));
    assertThatThrownBy(() -> DataFile.read(wide, DataLayout.standard().withStep(1)))
        .hasMessageContaining("samples-in: rows");
    assertThat(
            whole(DataFile.read(wide, DataLayout.standard().withStep(1).expectingStates(4))).size())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"msd6.csv, data.mat", "msd6.mat, data.csv", "msd6_rows.npz, data.npy"})
  void mislabelledFilesAreRefused(String source, String name) throws IOException {
    Path path = Files.copy(SAMPLES.resolve(source), folder.resolve(name));
    assertThatThrownBy(() -> DataFile.read(path)).hasMessageContaining("the name says");
  }

  @ParameterizedTest
  @ValueSource(strings = {"msd6.mat", "msd6_v73.mat", "msd6_rows.npz", "msd6_H.mtx"})
  void truncatedFilesAreRefused(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(SAMPLES.resolve(name));
    for (double share : new double[] {0.02, 0.3, 0.6, 0.9}) {
      Path path =
          Files.write(folder.resolve(name), Arrays.copyOf(bytes, (int) (share * bytes.length)));
      assertThatThrownBy(() -> read(path))
          .as("%s of it", share)
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining(name);
    }
  }

  private static void read(Path path) {
    if (path.getFileName().toString().contains("H")) {
      MatrixFiles.readHamiltonian(path);
    } else {
      DataFile file =
          DataFile.read(
              path,
              path.toString().endsWith(".npy")
                  ? DataLayout.standard().withStep(1).withSamplesInRows(true)
                  : DataLayout.standard());
      whole(file);
      file.hamiltonian();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "msd6.csv",
        "msd6_H.csv",
        "msd6_H.mtx",
        "msd6.mat",
        "msd6_rows.npz",
        "msd6_v73.mat",
        "H_csr.npz",
        "H_dia.npz",
        "H_int.mat",
        "array.npy"
      })
  void mutationsAreReadOrRefused(String name) throws IOException {
    byte[] original =
        Files.readAllBytes(
            name.endsWith(".npy")
                ? npy("<f4", false, "(4, 3)", new byte[48])
                : SAMPLES.resolve(name));
    Reading.assertMutationsAreReadOrRefused(
        original, folder.resolve(name), 300, BinaryFilesTest::read);
  }

  @ParameterizedTest
  @CsvSource({"<m8[ms], 0.002", "<m8[m], 120", "<M8[s], 2"})
  void numpysTimesHaveTheirUnit(String type, double seconds) throws IOException {
    Path path = folder.resolve("times.npz");
    byte[] counts = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN).putLong(8, 2).array();
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
      // The last three names are also those of a sparse matrix's parts.
      for (String name : List.of("t", "X", "format", "shape", "data")) {
        zip.putNextEntry(new ZipEntry(name + ".npy"));
        zip.write(Files.readAllBytes(npy(name.equals("t") ? type : "<i8", false, "(2,)", counts)));
      }
    }
    assertThat(whole(DataFile.read(path)).times()).containsExactly(0, seconds);
  }
}
