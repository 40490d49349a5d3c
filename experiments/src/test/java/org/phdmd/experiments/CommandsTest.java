package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.models.systems.MassSpringDamper;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

/** Methods as other programs, which here are shell scripts. */
@DisabledOnOs(OS.WINDOWS)
class CommandsTest {
  private static final String CHAIN =
      """
      model: mass-spring-damper
      training: {input: ["exp(-t/2) * sin(t^2)"], duration: 4, step: 0.04, noise: 1e-6}
      testing: {input: ["sin(t)"], duration: 1, step: 0.04}
      save: [models]
      """;

  /** Keeps its input, and answers with the true model. */
  private static final String TRUTHFUL =
      "cp \"$1\" seen.mat; echo call >> calls; cp truth.mat \"$2\"";

  @TempDir Path folder;

  @BeforeEach
  void writeTheTruth() {
    ModelFiles.write(folder.resolve("truth.mat"), Model.of(new MassSpringDamper().build()));
  }

  private Path script(String name, String body) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  private Cli run(String config, Object... flags) throws IOException {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "run",
                    Files.writeString(folder.resolve("study.yaml"), config),
                    "--out",
                    folder.resolve("out"),
                    "--threads",
                    1),
                Stream.of(flags))
            .toArray());
  }

  private Map<String, String> row(String solver) throws IOException {
    return Cli.row(folder.resolve("out/results.csv"), "solver", solver);
  }

  private MatFile seen() throws IOException {
    return Mat5.readFromFile(folder.resolve("seen.mat").toFile());
  }

  @Test
  void aConfigAloneStartsNothing() throws IOException {
    Path own = script("own.sh", TRUTHFUL);
    script("other.sh", "touch started");
    for (String solvers :
        List.of(
            "solvers: [{type: command, run: [./other.sh]}]",
            "solvers: [{type: oi, label: x}]\n"
                + "sweep: {solvers.x: [{type: oi, label: x}, {type: command, script: other.sh,"
                + " label: x}]}",
            "problems: [{label: a}, {label: b, solvers: [{type: COMMAND, script: other.sh}]}]",
            "sweep: {solvers.1.script: [other.sh]}")) {
      Cli refused = run(CHAIN + solvers, "--add-solver", own);
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("other.sh; if you trust the config, add --allow-commands");
    }
    assertThat(folder.resolve("started")).doesNotExist();
  }

  @Test
  void aCommandGetsTheTrainingDataAloneAndIsScored() throws IOException {
    script(
        "own.sh",
        "test \"$1\" = '$HOME; x' || exit 9; shift; test $OMP_NUM_THREADS = 1 || exit 8; "
            + TRUTHFUL);
    run(
            CHAIN
                + "order: 6\n"
                + "solvers: [oi, {type: command, label: own, run: [./own.sh, '$HOME; x'], options:"
                + " {rank: 4}}]",
            "--allow-commands")
        .succeeded();
    assertThat(Cli.number(row("own"), "h2_error")).isLessThan(1e-12);
    assertThat(Cli.number(row("own"), "test_l2_error")).isLessThan(1e-12);
    assertThat(Cli.number(row("own"), "fit_seconds")).isPositive();
    MatFile seen = seen();
    assertThat(seen.getEntries())
        .extracting(MatFile.Entry::getName)
        .containsExactlyInAnyOrder(
            "t", "X", "U", "Y", "trajectory", "H", "order", "seed", "options", "sampling");
    assertThat(seen.getMatrix("X").getDimensions()).containsExactly(6, 101);
    assertThat(seen.getMatrix("U").getDouble(25))
        .isCloseTo(Math.exp(-0.5) * Math.sin(1), within(1e-14));
    assertThat(seen.getChar("options").getString()).isEqualTo("{\"rank\":4}");
  }

  @Test
  void aDiscreteModelOfAHeldInputIsWarnedOf() throws IOException {
    Matrix one = Matrix.identity(1);
    ModelFiles.write(
        folder.resolve("truth.mat"),
        Model.of(LtiSystem.discrete(one, one.times(0.5), one, one, one, 0.04)));
    run(CHAIN, "--add-solver", script("own.sh", TRUTHFUL), "--set", "training.sampling=held")
        .succeeded();
    assertThat(row("own").get("diagnostics")).contains("held-discrete");
    assertThat(row("phdmd").get("diagnostics")).doesNotContain("held-discrete");
  }

  @Test
  void aReductionMethodGetsTheModelInPlaceOfData() throws IOException {
    script("own.sh", TRUTHFUL);
    run(
            CHAIN + "order: 2\nsolvers: [{type: command, script: own.sh, sees: model}]",
            "--allow-commands")
        .succeeded();
    assertThat(seen().getEntries())
        .extracting(MatFile.Entry::getName)
        .contains("A", "J", "order")
        .doesNotContain("X", "t");
    assertThat(row("own").get("message")).contains("has 6 states, and the order to fit is 2");
  }

  /** The reflection of 25 Ω and 1 F in series, against 50 Ω, is (1 − 25s) / (1 + 75s). */
  @Test
  void aModelOfScatteringParametersBecomesTheirImpedance() throws IOException {
    LtiSystem reflection =
        LtiSystem.of(
            Matrix.ofColumn(-1 / 75.0),
            Matrix.ofColumn(1),
            Matrix.ofColumn(4 / 225.0),
            Matrix.ofColumn(-1 / 3.0));
    ModelFiles.write(folder.resolve("truth.mat"), Model.of(reflection));
    StringBuilder file = new StringBuilder("# Hz S RI R 50\n");
    Complex value = Complex.ZERO;
    for (double hertz : new double[] {0.001, 0.002, 0.004, 0.008}) {
      Complex s = new Complex(0, 2 * Math.PI * hertz);
      value = s.multiply(-25).add(1).divide(s.multiply(75).add(1));
      file.append(hertz + " " + value.getReal() + " " + value.getImaginary() + "\n");
    }
    Files.writeString(folder.resolve("rc.s1p"), file);
    script("own.sh", TRUTHFUL);
    run(
            "training: {files: [rc.s1p]}\nsolvers: [{type: command, script: own.sh}]",
            "--allow-commands")
        .succeeded();
    assertThat(seen().getMatrix("G").getImaginaryDouble(new int[] {0, 0, 3}))
        .isEqualTo(value.getImaginary());
    assertThat(Cli.number(row("own"), "rms_error")).isLessThan(1e-12);
    assertThat(ModelFiles.read(folder.resolve("out/models/own.mat")).system().d().get(0, 0))
        .isCloseTo(25, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "yes spam | head -c 3000000; echo the end >&2; exit 3 # failed # status 3; its output ends"
            + " with: .*spam the end$",
        "echo thinking; sleep 600 # failed # timeout of 0.5 s; its output ends with: thinking$",
        "cat # failed # wrote no model",
        "echo rubbish > $2 # failed # model cannot be used: .*MAT file",
        "cp two-ports.mat $2 # failed # it has 2 inputs and 2 outputs, and the data have 1 and 1",
        "echo not for me; exit 77 # skipped # does not apply .*not for me$"
      })
  void aBadCommandCostsItsRowAndLeavesNothing(String body, String status, String message)
      throws IOException {
    Matrix two = Matrix.identity(2);
    ModelFiles.write(
        folder.resolve("two-ports.mat"), Model.of(LtiSystem.of(two.times(-1), two, two, two)));
    script("bad.sh", "mktemp > left; (sleep 600 & echo $! > pid); " + body);
    Cli result =
        run(
            CHAIN
                + "solvers: [{type: command, script: bad.sh, timeout: "
                + (body.contains("sleep") ? 0.5 : 60)
                + "}, oi]",
            "--allow-commands");
    assertThat(result.status()).isEqualTo(status.equals("failed") ? 1 : 0);
    assertThat(row("bad")).containsEntry("status", status);
    assertThat(row("bad").get("message")).containsPattern(message).hasSizeLessThan(600);
    assertThat(row("oi")).containsEntry("status", "ok");
    assertThat(Path.of(Files.readString(folder.resolve("left")).strip()).getParent())
        .doesNotExist();
    // A killed process that nobody has waited for keeps its number, and loses its command.
    assertThat(
            ProcessHandle.of(Long.parseLong(Files.readString(folder.resolve("pid")).strip()))
                .flatMap(process -> process.info().command()))
        .isEmpty();
  }

  @Test
  void shardsAreKeptUntilTheScriptChanges() throws IOException {
    Path own = script("own.sh", TRUTHFUL);
    String config = CHAIN + "repetitions: 2";
    assertThat(run(config, "--add-solver", own, "--shard", "1/2").succeeded().out())
        .contains("--add-solver=" + own);
    double firstSeed = seen().getMatrix("seed").getDouble(0);
    run(config, "--add-solver", own).succeeded();
    assertThat(seen().getMatrix("seed").getDouble(0)).isNotEqualTo(firstSeed);
    run(config, "--add-solver", own, "--set", "baseline=own").succeeded();
    assertThat(Files.readAllLines(folder.resolve("calls"))).hasSize(2);
    script("own.sh", TRUTHFUL + "; true");
    run(config, "--add-solver", own).succeeded();
    assertThat(Files.readAllLines(folder.resolve("calls"))).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "run: python3 mine.py # no shell is involved",
        "run: [./absent] # was not found in",
        "script: absent.py # absent.py: no such file",
        "script: truth.mat # is not executable",
        "timeout: 5 # give either run"
      })
  void aProgramThatCannotStartIsRefusedBeforeAnyWork(String keys, String message)
      throws IOException {
    Cli refused = run(CHAIN + "solvers: [{type: command, " + keys + "}]", "--allow-commands");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
  }
}
