package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.experiments.internal.output.OutputFolder;

class ShardsTest {
  private static final String[] STUDY = {
    "../experiments/configs/paper/siso-msd.yaml",
    "--set",
    "sweep={training.noise: [1e-6, 1e-4, 1e-3], order: [2, 3, 4, 5]}",
    "--set",
    "solvers=[phdmd, oi]",
    "--set",
    "save=[models]",
    "--set",
    "diagnose=false"
  };

  @TempDir Path folder;

  private Cli run(String command, String out, Object... more) {
    return Cli.run(
        Stream.of(new Object[] {command}, STUDY, new Object[] {"--out", folder.resolve(out)}, more)
            .flatMap(Stream::of)
            .toArray());
  }

  private List<Map<String, String>> rows(String out) throws IOException {
    List<Map<String, String>> rows =
        Cli.table(folder.resolve(out).resolve("results.csv")).stream()
            .<Map<String, String>>map(HashMap::new)
            .toList();
    rows.forEach(row -> row.remove("fit_seconds"));
    return rows;
  }

  private List<Path> records(String out) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve(out))) {
      return files.filter(file -> file.getParent().endsWith("cases")).sorted().toList();
    }
  }

  @Test
  void shardsGiveTheRowsOfAWholeRunEvenIfOneIsCutShortAndOneNeverRuns() throws IOException {
    run("run", "whole").succeeded();
    assertThat(run("run", "parts", "--shard", "2/3").succeeded().out()).contains("4 of 12 cases");
    // These have the same noise, and so share their POD.
    assertThat(records("parts"))
        .extracting(file -> file.getFileName().toString())
        .containsExactly("4-1.json", "5-1.json", "6-1.json", "7-1.json");
    run("run", "parts", "--shard", "3/3").succeeded();
    Files.delete(records("parts").get(0));
    assertThat(folder.resolve("parts/results.csv")).doesNotExist();
    assertThat(run("run", "parts").succeeded().err()).contains("7 of 12 cases already done");
    assertThat(rows("parts")).isEqualTo(rows("whole"));
    assertThat(folder.resolve("parts/models/case-0006/oi.mat")).exists();
    assertThat(folder.resolve("parts/.phdmd/shards")).doesNotExist();
  }

  @Test
  void eachCaseIsInOneShard() throws IOException {
    for (int k = 1; k <= 5; k++) {
      assertThat(run("run", "parts", "--shard", k + "/5").succeeded().out())
          .containsPattern(": [23] of 12");
    }
    assertThat(records("parts")).extracting(Path::getFileName).doesNotHaveDuplicates().hasSize(12);
  }

  @Test
  void shardsOfAnotherConfigDoNotCountAndStay() throws IOException {
    run("run", "parts", "--shard", "1/6", "--set", "seed=7").succeeded();
    assertThat(run("run", "parts").succeeded().err())
        .contains("1 shard of this study with another config")
        .doesNotContain("already done");
    assertThat(records("parts")).hasSize(14);
  }

  @Test
  void aShardAtWorkIsNotGathered() throws IOException {
    run("run", "parts", "--shard", "1/6").succeeded();
    try (OutputFolder busy =
        new OutputFolder(records("parts").get(0).getParent().getParent().getParent())) {
      assertThat(run("run", "parts").err()).contains("the shard 1/6 may still be running");
      assertThat(busy.isEmpty()).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0/2", "3/2", "2", "1/0", "a/b"})
  void aShardThatDoesNotExistIsRefused(String shard) {
    assertThat(run("run", "parts", "--shard", shard).err()).contains("--shard takes K/N");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--set=sweep.order=[500]; must be at most 6",
        "--set=training.input=[t, t]; needs 1 formula",
        "--shards=13; only 12 cases",
        "--sbatch=--mem=1K; --sbatch=--mem=SIZE",
        "--sbatch=--array=1-3; --throttle"
      })
  void submitRefusesWhatTheJobsWould(String flag, String cause) {
    Cli result =
        flag.startsWith("--shards")
            ? run("submit", "parts", flag)
            : run("submit", "parts", "--shards", 1, flag);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
    assertThat(folder.resolve("parts")).doesNotExist();
  }

  @Test
  void submitRefusesAFolderInWhichTheReportCouldNotBeWritten() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("parts")).resolve("results.csv"), "mine");
    assertThat(run("submit", "parts", "--shards", 2, "--dry-run").err())
        .contains("results.csv: phdmd did not write this file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--throttle=3", "--sbatch=--array=1-8%3"})
  void anArrayCanBeThrottledAndFindsItsFilesAnywhere(String flag) {
    assertThat(
            run(
                    "submit",
                    "parts",
                    "--shards",
                    8,
                    flag,
                    "--sbatch=--mem-per-cpu=1G",
                    "--sbatch=-c2",
                    "--dry-run")
                .succeeded()
                .out()
                .lines()
                .findFirst()
                .orElseThrow())
        .containsOnlyOnce("--array=")
        .contains("--array=1-8%3", "-Xmx1228m", Path.of(STUDY[0]).toAbsolutePath().toString());
  }

  @Test
  void slurmGetsAnArrayAndAJobThatWaitsForAllOfIt() {
    List<String> commands =
        run("submit", "parts", "--shards", 8, "--sbatch=--time=5", "--dry-run")
            .succeeded()
            .out()
            .lines()
            .toList();
    assertThat(commands).hasSize(2).allMatch(line -> line.endsWith("--time=5"));
    assertThat(commands.get(0)).contains("--array=1-8", "$SLURM_ARRAY_TASK_ID/8");
    assertThat(commands.get(1)).contains("--dependency=afterany:ARRAY").doesNotContain("--shard ");
    assertThat(folder.resolve("parts")).doesNotExist();
  }
}
