package org.phdmd.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.phdmd.core.io.Reading.whole;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;

class TablesTest {
  private static final String PLAIN = "t,u1,x1,y1\n0,1.5,-2.25,3\n0.5,0.001,5,6\n1,7,8,9.75\n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data.csv"), text);
  }

  private static void assertPlain(DataFile file) {
    Trajectory data = whole(file);
    assertThat(data.times()).containsExactly(0, 0.5, 1);
    assertThat(data.inputs().toArray()).containsExactly(1.5, 0.001, 7);
    assertThat(data.states().toArray()).containsExactly(-2.25, 5, 8);
    assertThat(data.outputs().toArray()).containsExactly(3, 6, 9.75);
  }

  private static String times(String first, String second, String third) {
    return PLAIN
        .replace("\n0,", "\n" + first + ",")
        .replace("\n0.5,", "\n" + second + ",")
        .replace("\n1,", "\n" + third + ",");
  }

  static Stream<String> forms() {
    return Stream.of(
        PLAIN,
        PLAIN.replace(',', ';'),
        PLAIN.replace(',', '\t'),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", ", "),
        PLAIN.replace(',', '|'),
        PLAIN.replace(',', ';').replace('.', ','),
        PLAIN.replace(',', ' ').replace('.', ','),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace('\n', '\r'),
        PLAIN.strip(),
        PLAIN.replaceAll("[^,\n]+", "\"$0\""),
        PLAIN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
        PLAIN.replace("\n", ",\n"),
        PLAIN + ",,,\n,,,\n\n",
        "Rig 3, \"run\" 2\n\nRate,2\n" + PLAIN,
        "sep=,\n" + PLAIN,
        "```csv\n" + PLAIN + "```\n",
        "# a comment\n# " + PLAIN,
        "% t u1 x1 y1" + PLAIN.substring(10),
        "Time,Signals,,\n" + PLAIN,
        PLAIN.replace("y1\n", "y1\ns,N,1,m/s\n"),
        PLAIN.replace("t,u1,x1,y1", "Time [s],U1 (N),X_1 [m],y [m/s]"),
        PLAIN.replace("t,u1,x1,y1", "t [s],u1 [N],x1,y1").replace(',', ' '),
        PLAIN.replace("x1", "\"x1\n[m]\""),
        PLAIN.replace("0.001", "1.0D-3"),
        PLAIN.replace(',', ';').replace('.', ',').replace("0,001", "1.0e-3"),
        PLAIN.replace('-', '−'),
        PLAIN.replace("\n1,", "\n  \n# pause\n1,"),
        PLAIN.replace("\n", ",note\n"),
        times("0", "500", "1000").replace("t,", "t [ms],"),
        times("0", "500", "1000").replace("y1\n", "y1\nms,N,m,m/s\n"),
        times("2026-12-31T23:59:59.5Z", "2027-01-01T01:00:00+01:00", "2027-01-01 00:00:00.500"),
        times("2026-01-02 10:00:00", "2026-01-02 10:00:00.5", "2026-01-02 10:00:01")
            .replace(',', ' '),
        times("12:00:59.5", "12:01:00", "12:01:00.5"),
        times("01/02/2026 11:59:59.5 AM", "01/02/2026 12:00:00 PM", "01/02/2026 12:00:00.5 PM"),
        times("18-Dec-2026 10:00:00", "18-Dec-2026 10:00:00.5", "18-Dec-2026 10:00:01"));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameSamples(String text) throws IOException {
    assertPlain(DataFile.read(file(text)));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void encodings(String charset, boolean mark) throws IOException {
    Path path =
        Files.write(
            folder.resolve("data.txt"),
            ((mark ? Character.toString(0xFEFF) : "") + PLAIN.replace("x1", "Größe"))
                .getBytes(charset));
    assertPlain(DataFile.read(path, DataLayout.standard().with(Role.STATES, "größe")));
  }

  @Test
  void commaAndSpaceBetweenWholeNumbers() throws IOException {
    assertThat(MatrixFiles.read(file("4, 0, 1\n0, 2, 0\n"), "A").row(0)).containsExactly(4, 0, 1);
  }

  @Test
  void gzip() throws IOException {
    Path path = folder.resolve("data.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(path))) {
      out.write(PLAIN.getBytes(UTF_8));
    }
    assertPlain(DataFile.read(path));
    Files.write(path, Arrays.copyOf(Files.readAllBytes(path), 40));
    assertThatThrownBy(() -> DataFile.read(path)).hasMessageContaining("truncated");
  }

  @Test
  void columnsByNumberWithoutAHeader() throws IOException {
    Path path = file(PLAIN.substring(11));
    assertPlain(
        DataFile.read(
            path,
            DataLayout.standard()
                .withStep(0.5)
                .with(Role.INPUTS, "2")
                .with(Role.STATES, "3-3")
                .with(Role.OUTPUTS, "4")));
    assertThatThrownBy(() -> DataFile.read(path)).hasMessageContaining("no header");
  }

  @Test
  void tenComesAfterTwo() throws IOException {
    Path path = file("t,q10,q2,q1\n0,10,2,1\n1,10,2,1\n");
    assertThat(
            whole(DataFile.read(path, DataLayout.standard().with(Role.STATES, "q*")))
                .states()
                .column(0))
        .containsExactly(1, 2, 10);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(
            PLAIN.replace("0.001", "NaN"), "line 3, column 2 ('u1')", "split-at-gaps: true"),
        Arguments.of(PLAIN.replace("0.001", ""), "line 3, column 2", "missing"),
        Arguments.of(PLAIN.replace("\n0,", "\n#N/A,"), "line 2, column 1", "#N/A"),
        Arguments.of(PLAIN.replace("0,1.5,-2.25,3", "0,,,"), "line 2, column 3", "missing"),
        Arguments.of(PLAIN.replace("0,1.5,-2.25,3", "nan,nan,nan,nan"), "line 2", "nan"),
        Arguments.of(PLAIN.replace("8,9.75", "8"), "line 4", "ends after 3 cells"),
        Arguments.of(PLAIN.replace("1.5", "1,5"), "line 2", "5 cells"),
        Arguments.of(PLAIN.replace("0.001", "1+2j"), "line 3", "complex"),
        Arguments.of(PLAIN.replace("0.001", "1f"), "line 3", "not a finite number"),
        Arguments.of(PLAIN.replace("0.001", "\"1,234\""), "line 3", "decimal mark"),
        Arguments.of("t;x1\n0;1,234\n1;2,500\n", "2,500", "decimal: comma"),
        Arguments.of(times("0", "0", "1"), "line 3", "stands still"),
        Arguments.of(times("0", "2", "1"), "line 4", "backwards"),
        Arguments.of(times("01/02/2026", "02/02/2026", "03/02/2026"), "line 3", "day or the month"),
        Arguments.of(PLAIN.replace("y1", "x3"), "x3", "no x2"),
        Arguments.of(PLAIN.replace("y1", "X1"), "column 3", "column 4"),
        Arguments.of("t,x1\n", "data.csv", "no rows of numbers"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultsAreNamed(String text, String place, String cause) throws IOException {
    Path path = file(text);
    assertThatThrownBy(() -> DataFile.read(path))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("data.csv", place, cause);
  }

  @Test
  void gapsSplitTheTrajectoryAndKeepTheClock() throws IOException {
    DataFile data =
        DataFile.read(
            file("x1,u1\n1,0\n2,0\nNaN,0\n4,0\n5,0\n,\n7,0\n"),
            DataLayout.standard().withStep(1).splittingAtGaps());
    assertThat(data.trajectories())
        .extracting(run -> run.read(0, run.size()).times())
        .containsExactly(new double[] {0, 1}, new double[] {3, 4});
    assertThat(data.notes()).singleElement().asString().contains("dropped 3 samples");
  }

  @Test
  void longTablesReadBackFromTheirTemporaryFile() throws IOException {
    Path path =
        file(
            "t,x1\n"
                + IntStream.range(0, 300_000)
                    .mapToObj(k -> k + "," + 2 * k)
                    .collect(Collectors.joining("\n")));
    Samples samples = DataFile.read(path).trajectories().get(0);
    assertThat(samples.read(262_143, 262_146).states().toArray())
        .containsExactly(524_286, 524_288, 524_290);
    assertThat(samples.steps().isConstant()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2,0.5\n0.5,1",
        "2, 0.5\n0.5, 1",
        "Energy\n\n2;0,5\n0,5;1\n;\n",
        "# H\n 2.0e+00  5.0D-1\n 0.5  1\n",
        ",0,1\n0,2.0,0.5\n1,0.5,1.0\n",
        "0,1\n2.0,0.5\n0.5,1.0\n",
        "\"\",\"q\",\"p\"\n\"q\",2,0.5\n\"p\",0.5,1\n",
        "\"V1\" \"V2\"\n\"1\" 2 0.5\n\"2\" 0.5 1\n",
        "Rate,100\nq,p\n2,0.5,\n0.5,1,\n",
        "%%MatrixMarket matrix array real symmetric\n2 2\n2\n0.5\n1\n",
        "%%MatrixMarket matrix coordinate real general\n%\n2 2 4\n1 1 2\n2 1 .5\n1 2 .5\n2 2 1\n"
      })
  void matrices(String text) throws IOException {
    assertThat(
            MatrixFiles.readHamiltonian(Files.writeString(folder.resolve("H.txt"), text))
                .matrix()
                .toArray())
        .containsExactly(2, 0.5, 0.5, 1);
  }
}
