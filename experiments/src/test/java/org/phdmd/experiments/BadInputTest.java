package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  @TempDir Path folder;

  private void assertRefused(Cli result, String... parts) {
    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err().lines()).singleElement().asString().contains(parts);
    assertThat(result.out()).isEmpty();
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "duration: 4 | duraton: 4 | line 6 | did you mean 'duration'",
        "- dmd | - dmdd | line 15 | unknown solver 'dmdd'; did you mean 'dmd'",
        "ports: 1 | ports: 2 | training.input | needs 2 formulas",
        "sin(t^2) | sin(t^2 | line 5 | brackets",
        "sin(t^2) | sin(1/t) | training.input | t = 0",
        "step: 0.04 | step: -0.04 | line 7: training.step | must be positive",
        "step: 0.04 | step: 0,04 | training.step | with a point",
        "name: siso-msd | hamiltonian: -1 | line 2 | not positive definite",
        "exp(-t/2) | 0 | training.input | all zero",
        "cells: 3 | cells: 2.5 | model.cells | whole number",
        "- dmd | - phdmd | solvers.2 | label",
        "- dmd | - {type: oi, window: 11} | solvers.2.window | derivative: weak",
        "name: siso-msd | order: 7 | order | at most 6",
        "name: siso-msd | model: oops | line 3 | given twice",
        "duration: 4 | duration: 4e10 | 1e12 steps | the limit is",
        "cells: 3 | cells: 1000000 | order 2000000 | the limit is",
        "name: siso-msd | sweep: {seed: {from: 1, to: 1e9}} | 1e9 cases | the limit is 200000",
        "name: siso-msd | sweep: {training.nose: [1]} | line 2 | did you mean 'noise'",
        "name: siso-msd | name: &a [*a] | line 2 | limit",
        "name: siso-msd | name: [[[[[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]]]]] | study.yaml |"
            + " limit of 20"
      })
  void faultsOfAStudy(String good, String bad, String place, String cause) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("study.yaml"),
            Files.readString(Path.of("configs/paper/siso-msd.yaml"))
                .replaceFirst(Pattern.quote(good), bad));
    assertRefused(
        Cli.run("run", config, "--out", folder.resolve("out")), "study.yaml", place, cause);
  }

  @Test
  void aliasesAndSizeHaveLimits() throws IOException {
    String bomb =
        "a0: &a0 [1, 1]\n"
            + IntStream.range(1, 10)
                .mapToObj(
                    k -> "a" + k + ": &a" + k + " [" + ("*a" + (k - 1) + ", ").repeat(9) + "]\n")
                .collect(Collectors.joining());
    assertRefused(
        Cli.run("run", Files.writeString(folder.resolve("bomb.yaml"), bomb)),
        "aliases",
        "200000 values");
    assertRefused(
        Cli.run(
            "run", Files.writeString(folder.resolve("long.yaml"), "# filler\n".repeat(200_000))),
        "1000000 characters");
  }

  @Test
  void aStudyInALegacyCodePageIsNotGuessedAt() throws IOException {
    assertRefused(
        Cli.run(
            "run",
            Files.write(
                folder.resolve("old.yaml"), "# Größe\nname: Опыт\n".getBytes("windows-1251"))),
        "line 2",
        "UTF-8");
  }

  @Test
  void aFlagIsNamedAsTheCause() {
    assertRefused(
        Cli.study("paper/siso-msd", folder.resolve("out"), "training.noise=-1"),
        "--set training.noise=-1",
        "at least 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--option smothing=3 | did you mean 'smoothing'",
        "--option smoothing=500 | needs 501 samples",
        "--order 0 | full, auto or a number",
        "--order 9 | from 1 to 6",
        "--solver pod | true model",
        "--hamiltonian nowhere.csv | no such file",
        "--hamiltonian 0 | not positive definite",
        "--step -1 | must be positive",
        "--states Q | no variable 'Q'",
        "--outputs none | 1 input and 0 outputs",
        "--tunee | did you mean --tune"
      })
  void faultsOfAFit(String flags, String cause) {
    assertRefused(
        Cli.run(
            Stream.concat(
                    Stream.of(
                        "fit", Cli.SAMPLES.resolve("msd6.mat"), "--out", folder.resolve("out")),
                    Stream.of(flags.split(" ")))
                .toArray()),
        cause);
  }

  @Test
  void badEnergiesAndZeroData() throws IOException {
    Path data = Files.writeString(folder.resolve("data.csv"), "t,x1,x2\n0,1,2\n1,2,1\n");
    Path indefinite = Files.writeString(folder.resolve("H.csv"), "1,2\n2,1\n");
    assertRefused(
        Cli.run("fit", data, "--hamiltonian", indefinite, "--out", folder.resolve("out")),
        "H.csv",
        "not positive definite");
    assertRefused(
        Cli.run(
            "fit",
            data,
            "--hamiltonian",
            Cli.SAMPLES.resolve("msd6_H.csv"),
            "--out",
            folder.resolve("out")),
        "6 x 6",
        "2 states");
    assertThat(Cli.run("fit", data, "--out", folder.resolve("out")).err())
        .contains("--hamiltonian", "FILE", "NUMBER", "learn", "identity");
    Files.writeString(data, "t,x1\n0,0\n1,0\n");
    assertRefused(
        Cli.run("fit", data, "--hamiltonian", "1", "--out", folder.resolve("out")),
        "data.csv",
        "all zero");
  }
}
