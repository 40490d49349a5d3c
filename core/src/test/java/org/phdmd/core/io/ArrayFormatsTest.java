package org.phdmd.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.phdmd.core.io.Reading.FORMATS;
import static org.phdmd.core.io.Reading.layout;
import static org.phdmd.core.io.Reading.sizes;
import static org.phdmd.core.io.Reading.whole;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.formats.StreamedVariable;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.internal.formats.VariablePath;
import org.phdmd.core.matrix.Matrix;

class ArrayFormatsTest {
  @TempDir Path folder;

  private static Matrix counting(int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> 1 + i * columns + j);
  }

  private static Matrix array(String file, String path) {
    return array(FORMATS.resolve(file), path);
  }

  private static Matrix array(Path file, String path) {
    return FileAccess.read(
        file,
        regular -> {
          try (Container container = ArrayFiles.open(regular, Format.of(regular))) {
            Variable variable = container.select(path).get(0).variable();
            assertThat(variable.dense(true)).isEqualTo(variable.dense(false).transpose());
            return variable.dense(false);
          }
        });
  }

  private static final List<String> LAYOUTS =
      List.of(
          "plain",
          "grows_columns",
          "grows_rows",
          "grows_both",
          "grows_bounded",
          "gzip",
          "lzf",
          "super_blocks",
          "pages",
          "half",
          "big_endian",
          "named_type",
          "group/inner",
          "/group/inner",
          "group.inner",
          "soft",
          "records.value");

  /**
   * Runs of one number would each be a write of their own to the temporary file of a large array.
   */
  @ParameterizedTest
  @CsvSource({"columns, 14", "ragged, 28", "three_axes, 28", "shrunk, 14"})
  void tallChunksArePassedOnAlongTheirLength(String path, int runs) throws IOException {
    assertThat(array("tall-chunks.h5", path)).isEqualTo(counting(5, 14));
    List<Integer> lengths = new ArrayList<>();
    try (Container container = ArrayFiles.open(FORMATS.resolve("tall-chunks.h5"), Format.HDF5)) {
      ((StreamedVariable) container.get(path)).emit((index, values, count) -> lengths.add(count));
    }
    assertThat(lengths).hasSize(runs);
  }

  @ParameterizedTest
  @ValueSource(strings = {"layouts-earliest.h5", "layouts-latest.h5"})
  void hdf5Layouts(String file) {
    LAYOUTS.forEach(path -> assertThat(array(file, path)).as(path).isEqualTo(counting(5, 14)));
    assertThat(array(file, "holes").toArray())
        .containsExactly(-7, -7, 1, -7, -7, -7, -7, -7, -7, -7, -7, 2);
    assertThat(array(file, "unwritten").toArray()).containsExactly(-7, -7);
    assertThat(array(file, "flags").toArray()).containsExactly(1, 0);
    assertThat(array(file, "huge").toArray()).containsExactly(0x1p63);
    assertThat(
            whole(DataFile.read(FORMATS.resolve(file), layout("time=clock states=plain")))
                .times()[1])
        .isEqualTo(1e-3);
    Map.of(
            "scaled",
            "scaleoffset",
            "long",
            "precision",
            "elsewhere",
            "another file",
            "virtual",
            "Virtual")
        .forEach(
            (path, cause) ->
                assertThatThrownBy(() -> array(file, path))
                    .hasMessageContainingAll(path, cause)
                    .hasMessageNotContaining("damaged"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"structs.mat", "structs-v73.mat"})
  void pathsIntoStructsAndColumnsOfAMatrix(String name) {
    Path file = FORMATS.resolve(name);
    for (String settings :
        List.of(
            "time=run.X.Data states=run.Y(1).Data,run.Y(2).Data",
            "time=run(1).X.Data states=run.Y.Data",
            "time=table(:,1) states=run.cells{2}",
            "time=table(:,1) states=table(:,2:end)",
            "time=table(:, 1) states=table(:,[2 3])",
            "step=0.01 states=table(:,2:3)")) {
      Trajectory data = whole(DataFile.read(file, layout(settings)));
      assertThat(data.times())
          .as(settings)
          .containsExactly(new double[] {0, 0.01, 0.02, 0.03}, within(1e-17));
      assertThat(data.states()).as(settings).isEqualTo(counting(2, 4));
    }
    assertThat(DataFile.read(file, layout("step=1 states=run.Y.Data")).channels().states())
        .extracting(Channel::toString)
        .containsExactly("run.Y(1).Data [A]", "run.Y(2).Data [rpm]");
    Map.of(
            "run.Y(3).Data",
            "2 elements",
            "run.X.Dat",
            "did you mean 'run.X.Data'",
            "run",
            "run.Y(2).Data",
            "table(:,4)",
            "columns 1:3",
            "run.X.Unit",
            "not a numeric array",
            "2",
            "(:,2:3)")
        .forEach(
            (path, message) ->
                assertThatThrownBy(() -> DataFile.read(file, layout("step=1 states=" + path)))
                    .hasMessageContaining(message));
  }

  @Test
  void level4() {
    List.of("plain", "short", "sparse", "big")
        .forEach(name -> assertThat(array("level4.mat", name)).as(name).isEqualTo(counting(2, 3)));
    assertThatThrownBy(() -> array("level4.mat", "z")).hasMessageContaining("'z' is complex");
  }

  @Test
  void aModelicaResultHasItsSignalsByName() {
    DataFile data =
        DataFile.read(
            FORMATS.resolve("modelica.mat"),
            layout("states=mass.v inputs=force[1] outputs=damper.v"));
    assertThat(sizes(data)).containsExactly(3, 3);
    Trajectory after = data.trajectories().get(1).read(0, 3);
    assertThat(
            Matrix.above(
                    Matrix.ofRows(after.times()), after.states(), after.inputs(), after.outputs())
                .column(1))
        .containsExactly(1.5, 4, 1, -4);
    assertThat(data.channels().states()).containsExactly(new Channel("mass.v", "m/s"));
  }

  @Test
  void sparseMatricesWithSpareRoomAndUnsignedIntegers() {
    assertThat(array("octave.mat", "A").toArray()).containsExactly(-1, 1, 0, -2);
    assertThat(array("octave.mat", "L").toArray()).containsExactly(1, 1, 0, 1);
    assertThat(array("octave.mat", "U").toArray()).containsExactly(0x1p63, 1);
    assertThat(array("octave.mat", "W").toArray()).containsExactly(4e9, 1);
  }

  /** These tests have a heap of 256 MB. */
  @Test
  void anUnusedVariableMayBeLargerThanMemory() throws IOException {
    int bytes = 400_000_000;
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed, new Deflater(1))) {
      ByteBuffer heading = ByteBuffer.allocate(56).order(ByteOrder.LITTLE_ENDIAN);
      heading
          .asIntBuffer()
          .put(new int[] {14, bytes + 48, 6, 8, 6, 0, 5, 8, bytes / 8, 1, 0x10001, 'Z', 9, bytes});
      out.write(heading.array());
      for (int k = 0; k < 400; k++) {
        out.write(new byte[bytes / 400]);
      }
    }
    Path file =
        Files.write(folder.resolve("large.mat"), Files.readAllBytes(FORMATS.resolve("octave.mat")));
    Files.write(
        file,
        ByteBuffer.allocate(8 + packed.size())
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(15)
            .putInt(packed.size())
            .put(packed.toByteArray())
            .array(),
        StandardOpenOption.APPEND);
    assertThat(array(file, "W").toArray()).containsExactly(4e9, 1);
    assertThatThrownBy(() -> array(file, "Z"))
        .hasMessageContaining("of memory")
        .hasMessageNotContaining("damaged");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sheet=Run",
        "sheet=dates",
        "sheet=Clock",
        "sheet=5",
        "sheet=Across",
        "inputs=valve"
      })
  void workbooks(String settings) {
    Trajectory data = whole(DataFile.read(FORMATS.resolve("book.xlsx"), layout(settings)));
    assertThat(data.times()).containsExactly(0, 0.5, 1);
    assertThat(data.states().toArray()).containsExactly(1, 2, 3);
  }

  @Test
  void aWorkbooksSheetIsNeverGuessed() {
    Path book = FORMATS.resolve("book.xlsx");
    assertThatThrownBy(() -> DataFile.read(book)).hasMessageContainingAll("'sheet'", "Run, Dates");
    assertThatThrownBy(() -> DataFile.read(book, layout("sheet=Rum")))
        .hasMessageContaining("did you mean 'Run'");
    assertThatThrownBy(() -> DataFile.read(book, layout("sheet=Run inputs=remark")))
        .hasMessageContaining("sheet 'Run': row 4, column 5");
    assertThat(MatrixFiles.readHamiltonian(book).matrix().toArray())
        .containsExactly(2, 0.5, 0.5, 1);
  }

  @ParameterizedTest
  @CsvSource({"a.xls, ÐÏ\021à¡, old kind", "a.mat, Octave-1-L, save -v7", "a.tdms, TDSm, TDMS"})
  void otherValidFormatsAreNamed(String name, String start, String cause) throws IOException {
    Path file = Files.write(folder.resolve(name), start.getBytes(ISO_8859_1));
    assertThatThrownBy(() -> DataFile.read(file))
        .hasMessageContaining(cause)
        .hasMessageNotContaining("damaged");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "layouts-earliest.h5",
        "layouts-latest.h5",
        "tall-chunks.h5",
        "structs.mat",
        "structs-v73.mat",
        "level4.mat",
        "modelica.mat",
        "octave.mat",
        "book.xlsx"
      })
  void mutationsAreReadOrRefused(String name) throws IOException {
    byte[] original = Files.readAllBytes(FORMATS.resolve(name));
    // Compression would hide the structure from the mutations.
    byte[] plain = name.matches("structs.mat|octave.mat") ? unpacked(original) : original;
    Reading.assertMutationsAreReadOrRefused(
        plain,
        folder.resolve(name),
        name.endsWith(".h5") ? 100 : 300,
        file ->
            FileAccess.read(
                file,
                regular -> {
                  if (Format.of(regular).isTable()) {
                    return TableFiles.read(
                        regular, Format.of(regular), layout("inputs=valve"), share -> {});
                  }
                  try (Container container = ArrayFiles.open(regular, Format.of(regular))) {
                    for (VariablePath.Found found : container.arrays()) {
                      if (!found.path().matches("scaled|virtual")) {
                        found.variable().dense(false);
                      }
                    }
                    return container.names();
                  }
                }));
  }

  private static byte[] unpacked(byte[] mat) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(mat, 0, 128);
    ByteBuffer bytes = ByteBuffer.wrap(mat).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 128; at < mat.length; at += 8 + bytes.getInt(at + 4)) {
      new InflaterInputStream(new ByteArrayInputStream(mat, at + 8, bytes.getInt(at + 4)))
          .transferTo(out);
    }
    return out.toByteArray();
  }
}
