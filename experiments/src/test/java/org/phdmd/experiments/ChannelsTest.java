package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.data.Channel;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.experiments.internal.output.StoredJson;

/** What a model remembers of its data, and what is shown of them. */
class ChannelsTest {
  private static final Path MOTOR = Path.of("../docs/examples/motor.csv");

  @TempDir Path folder;

  private Cli fit(Path data, String flags, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "fit", data, "--hamiltonian", "0.05,0.002", "--out", folder.resolve("fit")),
                Stream.concat(Stream.of(flags.split(" ")), Stream.of(more)))
            .toArray());
  }

  private Cli fit(String flags, Object... more) {
    return fit(MOTOR, "--states current,speed --inputs voltage --outputs current" + flags, more);
  }

  private Cli simulate(Path data, Object... flags) {
    return Cli.run(
        Stream.concat(
                Stream.of("simulate", folder.resolve("fit/model.mat"), data, "--out", "-"),
                Stream.of(flags))
            .toArray());
  }

  /** The motor's log with another header, and with each row of numbers changed. */
  private Path variant(String header, Function<double[], DoubleStream> change) throws IOException {
    return Files.writeString(
        folder.resolve("later.csv"),
        Files.readAllLines(MOTOR).stream()
            .skip(2)
            .map(
                line ->
                    change
                        .apply(
                            Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray())
                        .mapToObj(String::valueOf)
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  @Test
  void aDiagonalIsTheSameAsItsFileAndTheExtentIsStated() {
    assertThat(fit("").succeeded().out()).contains("401 samples, step 0.005 s, duration 2 s");
    assertThat(ModelFiles.read(folder.resolve("fit/model.mat")).system().e())
        .isEqualTo(MatrixFiles.read(MOTOR.resolveSibling("motor-H.csv"), "H"));
    assertThat(fit(MOTOR, "--states speed --inputs voltage --outputs current").err())
        .contains("2 x 2", "decimals with a point");
  }

  @Test
  void simulateFindsTheColumnsInAnyOrderAndUnit() throws IOException {
    fit("").succeeded();
    Cli named = simulate(MOTOR, "--states", "current,speed", "--inputs", "voltage").succeeded();
    assertThat(named.out()).startsWith("t,y1\n0,").hasLineCount(402);
    assertThat(simulate(MOTOR).succeeded().out()).isEqualTo(named.out());
    Cli other =
        simulate(
                variant(
                    "Speed (rpm),time_ms,current [mA],voltage [kV]",
                    row ->
                        DoubleStream.of(
                            row[3] * 30 / Math.PI, 1000 * row[0], 1000 * row[2], row[1] / 1000)))
            .succeeded();
    assertThat(other.err()).contains("'current' is in mA, and was converted to A", "L2 0.003916");
    assertThat(named.err()).contains("L2 0.003916");
  }

  @Test
  void inputsAloneStillStartFromRest() {
    fit("").succeeded();
    assertThat(simulate(MOTOR, "--inputs", "voltage").succeeded().out()).startsWith("t,y1\n0,0\n");
  }

  @Test
  void swappedStatesAndForeignUnitsOrNamesAreNoticed() throws IOException {
    fit("").succeeded();
    Cli swapped = simulate(MOTOR, "--states", "speed,current");
    assertThat(swapped.status()).isEqualTo(2);
    assertThat(swapped.err()).contains("[speed, current]", "[current, speed]");
    assertThat(swapped.out()).isEmpty();
    assertThat(simulate(variant("time,voltage [counts],current,speed", DoubleStream::of)).err())
        .contains("No conversion is known");
    assertThat(simulate(variant("time,torque,current,speed", DoubleStream::of)).err())
        .contains("[voltage] were not found");
    assertThat(simulate(folder.resolve("later.csv"), "--inputs", "torque").succeeded().err())
        .contains("[torque]", "[voltage]");
  }

  @Test
  void theFirstReleasesModelsKnowTheirNamesFromTheirProvenance() {
    for (String model : List.of("fit/model.mat", "study/models/oi.mat")) {
      Path file = ReleasedFilesTest.RELEASE.resolve(model);
      assertThat(Cli.run("simulate", file, MOTOR, "--out", "-").succeeded().err())
          .contains("Relative error");
      assertThat(Cli.run("simulate", file, MOTOR, "--states", "speed,current", "--out", "-").err())
          .contains("same order");
    }
  }

  @ParameterizedTest
  @CsvSource({"'', --step 5 --time-unit ms", "'t,a,b,c', --time-unit ms"})
  void theStepOrTheUnitOfTimeIsRememberedToo(String header, String flags) throws IOException {
    Path data = variant(header, row -> DoubleStream.of(1000 * row[0], row[1], row[2], row[3]));
    fit(data, flags + " --states 3,4 --inputs 2 --outputs 3").succeeded();
    assertThat(simulate(data).succeeded().err()).contains("the model's data", "L2 0.003916");
  }

  @Test
  void testDataAreConvertedInFitsAndStudies() throws IOException {
    Path later =
        variant(
            "time,voltage [V],current [mA],speed",
            row -> DoubleStream.of(row[0], row[1], 1000 * row[2], row[3]));
    assertThat(fit("", "--validate", later).succeeded().err()).contains("converted to A");
    Map<String, Object> fit = Cli.json(folder.resolve("fit/fit.json"));
    assertThat(Cli.number(fit, "test_l2_error"))
        .isCloseTo(Cli.number(fit, "train_l2_error"), within(1e-12));

    Cli.run(
            "run",
            MOTOR.resolveSibling("motor-study.yaml"),
            "--out",
            folder.resolve("study"),
            "--set",
            "hamiltonian=[0.05, 0.002]",
            "--set",
            "testing={files: ['"
                + later
                + "'], states: [current, speed], inputs: voltage, outputs: current}")
        .succeeded();
    Map<String, String> row = Cli.row(folder.resolve("study/results.csv"), "solver", "oi");
    assertThat(Cli.number(row, "test_l2_error"))
        .isCloseTo(Cli.number(row, "train_l2_error"), within(1e-12));
    assertThat(ModelFiles.read(folder.resolve("study/models/oi.mat")).channels().states())
        .extracting(Channel::toString)
        .containsExactly("current [A]", "speed [rad/s]");
  }

  @Test
  void aDiscreteModelOnAnotherStepGetsANote() throws IOException {
    fit(" --solver dmd").succeeded();
    assertThat(simulate(MOTOR).succeeded().err()).doesNotContain("step");
    assertThat(
            simulate(
                    variant(
                        "time,voltage,current,speed",
                        row -> DoubleStream.of(1.02 * row[0], row[1], row[2], row[3])))
                .succeeded()
                .err())
        .contains("0.005", "0.0051");
  }

  @Test
  void inspectNeedsNoFlags() throws IOException {
    Map<String, Object> facts =
        StoredJson.parse(Cli.run("inspect", MOTOR, "--json").succeeded().out());
    assertThat(facts)
        .containsEntry("samples", 401L)
        .containsEntry("step", 0.005)
        .containsEntry("duration", 2L);
    assertThat((List<?>) facts.get("columns"))
        .extracting("name", "unit")
        .containsExactly(
            tuple("time", "s"),
            tuple("voltage", "V"),
            tuple("current", "A"),
            tuple("speed", "rad/s"));
    assertThat(Cli.run("inspect", MOTOR, "--states", "speed").succeeded().out())
        .containsPattern("4 +speed +rad/s +state +-21.045 +30.213");
    assertThat(Cli.run("inspect", variant("", DoubleStream::of)).succeeded().err())
        .contains("no time");
    assertThat(
            Cli.run("inspect", Cli.SAMPLES.resolveSibling("formats/structs.mat")).succeeded().out())
        .containsPattern("1 x 4 +run.Y\\(2\\).Data +rpm");
  }
}
