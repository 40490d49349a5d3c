package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.io.DataFile;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.workflow.Pipeline;

/** The command line, studies and Java are three ways into the same pipeline. */
class OnePipelineTest {
  private static final Path MOTOR = Path.of("../docs/examples/motor.csv").toAbsolutePath();

  @TempDir Path folder;

  private Cli fit(Object... more) {
    return Cli.fitMotor("0.05,0.002", folder.resolve("fit"), more);
  }

  private Path study(String keys) throws IOException {
    return Files.writeString(
        folder.resolve("study.yaml"),
        "hamiltonian: [0.05, 0.002]\ntraining: {files: '"
            + MOTOR
            + "', states: [current, speed], inputs: voltage, outputs: current}\n"
            + keys);
  }

  private Matrix a(String model) {
    return ModelFiles.read(folder.resolve(model)).system().a();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tune: true", "solvers: [{type: phdmd, tune: true}, oi]"})
  void aTunedStudyItsResolvedConfigAndJavaGetTheModelOfFit(String keys) throws IOException {
    fit("--tune").succeeded();
    Cli.run("run", study(keys), "--out", folder.resolve("study")).succeeded();
    Cli.run("run", folder.resolve("study/config.yaml"), "--out", folder.resolve("again"))
        .succeeded();
    Experiment experiment =
        Experiment.of(Dataset.read(DataLayout.of("current,speed", "voltage", "current"), MOTOR))
            .withHamiltonian(Hamiltonian.of(Matrix.diagonal(0.05, 0.002)));
    Matrix expected = a("fit/model.mat");
    assertThat(
            List.of(
                a("study/models/phdmd.mat"),
                a("again/models/phdmd.mat"),
                Pipeline.standard().tuned().run(experiment).model().system().a()))
        .allMatch(a -> a.minus(expected).norm() <= 1e-9 * expected.norm());
  }

  @Test
  void theFlagsThatTuningPrintsRepeatItsModel() {
    String flags =
        fit("--tune").succeeded().err().replaceFirst("(?s).*--tune chose ([^\n]*).*", "$1");
    Matrix tuned = a("fit/model.mat");
    fit((Object[]) flags.split(" ")).succeeded();
    assertThat(a("fit/model.mat").minus(tuned).norm()).isLessThan(1e-9 * tuned.norm());
  }

  @Test
  void jsonIsPrintedAlone() throws IOException {
    assertThat(fit("--json").succeeded().out())
        .isEqualTo(Files.readString(folder.resolve("fit/fit.json")));
  }

  @Test
  void eachFrontEndSpellsASettingInItsOwnWay() throws IOException {
    Path untimed = Files.writeString(folder.resolve("untimed.csv"), "x1,u1\n1,2\n2,3\n3,5\n");
    assertThat(Cli.run("fit", untimed, "--out", folder.resolve("fit")).err())
        .contains("with --time, or give --step");
    assertThat(
            Cli.run(
                    "run",
                    Files.writeString(folder.resolve("s.yaml"), "training: {files: untimed.csv}"),
                    "--out",
                    folder.resolve("s"))
                .err())
        .contains("with the key time, or give the key step")
        .doesNotContain("--");
    assertThatThrownBy(() -> DataFile.read(untimed))
        .hasMessageContaining("with 'time', or give 'step'");
  }
}
