package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several problems in one study. */
class ProblemsTest {
  private static final String SHARED =
      """
      model: mass-spring-damper
      training: {input: ["multisine(t, 0.02, 1, 20, 1)"], duration: 10, step: 0.04, noise: 1e-4}
      solvers: [phdmd, oi]
      metrics: [h2, trajectory]
      diagnose: false
      save: [models]
      repetitions: 2
      sweep: {training.noise: [1e-5, 1e-3]}
      """;

  private static final String PROBLEMS =
      """
      problems:
        - label: chain
        - label: ladder
          model: {type: rcl-ladder, cells: 2}
          training: {input: ["sin(t^2)"], duration: 5, step: 0.05}
          sweep: {order: [2, 3]}
          repetitions: 3
          baseline: oi
        - label: motor
          model: null
          training: {files: [%s], states: [current, speed], inputs: voltage, outputs: current}
          sweep: {}
          solvers: [oi, dmd]
          repetitions: 1
      """
          .formatted(Path.of("../docs/examples/motor.csv").toAbsolutePath());

  @TempDir Path folder;

  private Cli run(String name, String config, String... flags) throws IOException {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "run",
                    Files.writeString(folder.resolve(name + ".yaml"), config),
                    "--out",
                    folder.resolve(name)),
                Stream.of(flags))
            .toArray());
  }

  private List<String> column(String file, String name) throws IOException {
    return Cli.table(folder.resolve(file)).stream().map(row -> row.get(name)).toList();
  }

  @Test
  void eachProblemIsTheStudyOfItsOwnKeys() throws IOException {
    assertThat(run("all", SHARED + PROBLEMS).succeeded().out())
        .contains(
            "chain, ladder, motor: 3 solvers, 5 cases over training.noise and order, 1 to 3"
                + " repetitions",
            "Over 3 problems")
        // The problems have different baselines, and dmd runs on one of them.
        .doesNotContain("ratio")
        .containsPattern("(?m)^dmd +[\\d.]+ +0 +0 +1 +0% ");
    run("alone", SHARED).succeeded();
    assertThat(column("all/results.csv", "h2_error"))
        .hasSize(8 + 12 + 2)
        .startsWith(column("alone/results.csv", "h2_error").toArray(String[]::new));
    assertThat(Files.readAllLines(folder.resolve("all/results.csv")).get(0))
        .endsWith(",problem,improper_error,expected_error");
    assertThat(Cli.row(folder.resolve("all/results.csv"), "problem", "motor", "solver", "dmd"))
        .containsEntry("case", "5")
        .containsEntry("training.noise", "")
        .containsEntry("order", "2");
    assertThat(Cli.row(folder.resolve("all/comparisons.csv"), "case", "4", "metric", "h2_error"))
        .containsEntry("problem", "ladder")
        .containsEntry("solver", "phdmd")
        .containsEntry("baseline", "oi")
        .containsEntry("draws", "1");
    assertThat(folder.resolve("all/models/case-0004/oi-r3.mat")).exists();
  }

  @Test
  void theResolvedConfigAndShardsGiveTheSameTables() throws IOException {
    run("all", SHARED + PROBLEMS).succeeded();
    String resolved = Files.readString(folder.resolve("all/config.yaml"));
    run("again", resolved, "--shard", "2/3").succeeded();
    run("again", resolved).succeeded();
    assertThat(folder.resolve("again/table.tex"))
        .hasSameTextualContentAs(folder.resolve("all/table.tex"));
  }

  @Test
  void aSettingReachesEveryProblemOrTheOneThatItNames() throws IOException {
    run(
            "set",
            SHARED + PROBLEMS,
            "--set",
            "repetitions=1",
            "--set",
            "problems.chain.training.noise=0",
            "--set",
            "problems.ladder.sweep.order=[4]")
        .succeeded();
    assertThat(column("set/results.csv", "order")).containsExactly("6", "6", "4", "4", "2", "2");
    assertThat(
            Cli.number(
                Cli.row(folder.resolve("set/results.csv"), "problem", "chain", "solver", "oi"),
                "h2_error"))
        .isLessThan(1e-9);
  }

  @Test
  void aSweptModelGoesByItsLabel() throws IOException {
    Cli result =
        run(
                "swept",
                SHARED,
                "--set",
                "sweep={model: [{type: mass-spring-damper, label: MSD}, {type: rcl-ladder, cells:"
                    + " 2}]}")
            .succeeded();
    assertThat(result.out())
        .contains("MSD, rcl-ladder: 2 solvers", "rcl-ladder (cells 2)")
        .doesNotContain("{");
    assertThat(column("swept/summary.csv", "model"))
        .containsExactly(
            "MSD", "MSD", "{type: rcl-ladder, cells: 2}", "{type: rcl-ladder, cells: 2}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "cells: 2 # cels: 2 # line 12: problems.1.model.cels: in the problem 'ladder': unknown key",
        "baseline: oi # baseline: io # line 16: problems.1.baseline: in the problem 'ladder': no"
            + " solver is called 'io'",
        "label: ladder # label: chain # two problems are called 'chain'",
        "label: chain # order: 2 # line 10: problems.0: each problem needs a label",
        "baseline: oi # save: [] # problems.1.save: this key is the same for the whole study",
        "repetitions: 3 # repetitions: 49999 # the limit is 200000 fits"
      })
  void aMistakeIsLocatedInItsProblem(String right, String wrong, String message)
      throws IOException {
    Cli refused = run("bad", SHARED + PROBLEMS.replace(right, wrong));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
  }
}
