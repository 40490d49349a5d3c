package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands that were plainly meant otherwise get the command that was meant. */
class UsageSlipsTest {
  private static final String MOTOR = "../docs/examples/motor.csv";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "fit configs/ports.yaml; phdmd run configs/ports.yaml",
        "inspect --json configs/ports.yaml; phdmd run configs/ports.yaml",
        "run " + MOTOR + "; phdmd fit " + MOTOR,
        "fit " + MOTOR + " --inputs voltage --outputs current speed; --outputs current,speed",
        "fit --states current, speed " + MOTOR + "; --states current,speed",
        "inspect " + MOTOR + " --states=1 2 3; --states 1,2,3",
        "fit --outputs current missing.csv; missing.csv: no such file",
        "analyze src/test/resources/release-2/fit-ports; the model is"
            + " src/test/resources/release-2/fit-ports/model.mat",
        "analyze src/test/resources/release-2/fit-ports/fit.json; the model is"
            + " src/test/resources/release-2/fit-ports/model.mat",
        "simulate src/test/resources/release-1/study "
            + MOTOR
            + " --out -; models are in src/test/resources/release-1/study/models"
      })
  void theErrorHasTheHelp(String command, String help) {
    Cli result = Cli.run((Object[]) command.split(" "));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(help);
  }

  @Test
  void aFileMayFollowAList() {
    Cli.run("inspect", "--states", "current,speed", MOTOR).succeeded();
  }

  /**
   * The first model's time and names carry over, and an open port without a name is called by its
   * number.
   */
  @Test
  void aCoupledModelFindsItsColumns() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            Files.readString(Path.of(MOTOR))
                .replace("time [s]", "clock")
                .replace("speed [rad/s]", "u2"));
    Cli.run(
            "fit",
            log,
            "--time",
            "clock",
            "--states",
            "3,4",
            "--inputs",
            2,
            "--outputs",
            3,
            "--hamiltonian",
            "0.05,0.002",
            "--no-diagnose",
            "--out",
            folder.resolve("fit"))
        .succeeded();
    Path load = folder.resolve("load.mat");
    Cli.run("export", "rcl-ladder", "--option", "cells=2", "--option", "ports=2", "--out", load)
        .succeeded();
    Path coupled = folder.resolve("coupled.mat");
    Cli.run("couple", folder.resolve("fit/model.mat"), load, "--ports", "1:1", "--out", coupled)
        .succeeded();
    assertThat(Cli.run("simulate", coupled, log, "--out", "-").succeeded().out())
        .isEqualTo(
            Cli.run(
                    "simulate",
                    coupled,
                    log,
                    "--time",
                    1,
                    "--inputs",
                    "2,4",
                    "--outputs",
                    "none",
                    "--out",
                    "-")
                .succeeded()
                .out());
    Cli.run(
            "couple",
            "src/test/resources/release-2/models/integral.mat",
            load,
            "--ports",
            "1:1",
            "--out",
            coupled)
        .succeeded();
    Cli.run("simulate", coupled, log, "--time", "clock", "--out", "-").succeeded();
  }
}
