package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;

/** Records without states, as a user fits them. */
class PortRecordsTest {
  private static final Path SPEAKER = Path.of("../docs/examples/speaker-log.csv");

  @TempDir Path folder;

  private Path part(String name, int from, int to, UnaryOperator<String> edit) throws IOException {
    List<String> lines = Files.readAllLines(SPEAKER);
    return Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of(lines.get(0)), lines.subList(from, to).stream())
            .map(edit)
            .toList());
  }

  /** The stage has a mass of 0.8 kg, a spring of 600 N/m and a damper of 2 N·s/m. */
  @Test
  void theManualsStageGivesItsModeUnderFeedbackAndHum() {
    Cli done =
        Cli.run(
                "fit",
                "../docs/examples/stage-log.csv",
                "--inputs",
                "force",
                "--outputs",
                "velocity",
                "--out",
                folder)
            .succeeded();
    assertThat(done.out()).contains("Trust: good", "See the notes on hum, feedback");
    Model model = ModelFiles.read(folder.resolve("model.mat"));
    assertThat(model.noise()).isPresent();
    assertThat(Analysis.of(model.system()).poles())
        .hasSize(2)
        .allSatisfy(
            pole -> assertThat(pole.norm()).isCloseTo(Math.sqrt(600 / 0.8), withinPercentage(1)));
  }

  private Cli fit(Path data, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "fit",
                    data,
                    "--inputs",
                    "current",
                    "--outputs",
                    "voltage",
                    "--out",
                    folder.resolve("fit")),
                Stream.of(more))
            .toArray());
  }

  /** It is 6 Ω in series with 30 Ω ∥ 20 mH ∥ 400 µF and with 4 Ω ∥ 1 mH, and has 10 mV of noise. */
  @Test
  void theManualsSpeakerIsFoundAndPredictsALaterRecord() throws IOException {
    Path later = part("later.csv", 2001, 3001, line -> line);
    Path first =
        part(
            "first.csv",
            1,
            1201,
            line -> line.startsWith("100.0,") ? line.replaceFirst("[^,]*$", "3.3") : line);
    Cli fitted = fit(first, "--validate", later).succeeded();
    assertThat(fitted.err())
        .contains(
            "left out 1 outlier: line 502",
            "the test data: the initial state was fitted",
            "--order 3 --sampling held --offsets fit");
    Map<String, Object> json = Cli.json(folder.resolve("fit/fit.json"));
    assertThat(json).containsEntry("trust", "good").containsEntry("passive", true);
    assertThat((List<?>) json.get("orders")).hasSizeGreaterThan(3);
    assertThat(folder.resolve("fit/figures/error-by-order.csv")).exists();
    Path file = folder.resolve("fit/model.mat");
    for (double omega : new double[] {30, 350, 5000}) {
      Complex s = new Complex(0, omega);
      Complex truth =
          s.multiply(400e-6)
              .add(1 / 30.0)
              .add(s.multiply(20e-3).reciprocal())
              .reciprocal()
              .add(s.multiply(1e-3).reciprocal().add(0.25).reciprocal())
              .add(6);
      assertThat(
              Analysis.of(ModelFiles.read(file).system())
                  .transfer(s)[0][0]
                  .divide(truth)
                  .subtract(1)
                  .norm())
          .isLessThan(5e-3);
    }
    double test = Cli.number(json, "test_l2_error");
    assertThat(test).isLessThan(0.013);
    Cli simulated = Cli.run("simulate", file, later, "--out", folder.resolve("y.csv")).succeeded();
    assertThat(simulated.out()).contains("L2 " + Words.number(test));
    assertThat(simulated.err()).contains("the initial state was fitted");
    Cli resting =
        Cli.run("simulate", file, later, "--start", "rest", "--out", folder.resolve("y.csv"))
            .succeeded();
    assertThat(resting.err()).contains("starts from rest");
    assertThat(resting.out()).doesNotContain("L2 " + Words.number(test));
    Cli.run("reduce", file, "--order", 2, "--out", folder.resolve("small.mat")).succeeded();
    assertThat(ModelFiles.read(folder.resolve("small.mat")).hasInternalStates()).isTrue();
  }

  @Test
  void flagsForStatesAreNotPassedOver() {
    assertThat(fit(SPEAKER, "--hamiltonian", 1).err())
        .contains("an energy belongs to states", "--states");
    assertThat(fit(SPEAKER, "--option", "smoothing=5").err()).contains("smoothing");
    assertThat(Cli.fitMotor("identity", folder.resolve("motor"), "--output-form", "integral").err())
        .contains("--hide-states");
  }

  @Test
  void oneStudyComparesMethodsWithAndWithoutStates() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("study.yaml"),
            """
            model: {type: mass-spring-damper, cells: 1, ports: 1}
            training: {input: ["binary(t, 1, 1)"], duration: 50, step: 0.25, initial-state: 1}
            testing: {input: ["sin(t)"], duration: 20, step: 0.25, initial-state: [1, -2]}
            solvers: [phdmd, {type: phdmd, label: hidden, hide-states: true}, subspace]
            """);
    Path results = folder.resolve("study/results.csv");
    Cli.run("run", config, "--out", results.getParent()).succeeded();
    for (Map<String, String> row : Cli.table(results)) {
      assertThat(List.of(Cli.number(row, "h2_error"), Cli.number(row, "test_l2_error")))
          .allMatch(error -> error < 1e-8);
    }
    assertThat(Cli.row(results, "solver", "hidden")).containsEntry("rank", "");
    Cli.run("run", config, "--out", results.getParent(), "--set", "training.output-form=integral")
        .succeeded();
    assertThat(Cli.row(results, "solver", "phdmd")).containsEntry("status", "skipped");
    assertThat(Cli.number(Cli.row(results, "solver", "hidden"), "test_l2_error")).isLessThan(1e-8);
    Model stored = ModelFiles.read(folder.resolve("study/models/hidden.mat"));
    assertThat(stored.outputForm()).isEqualTo(OutputForm.INTEGRAL);
    assertThat(Cli.run("run", config, "--set", "solvers=[oi]", "--set", "hide-states=true").err())
        .contains("'oi' needs the states");
  }
}
