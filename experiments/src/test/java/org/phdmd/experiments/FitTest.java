package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.phdmd.experiments.Cli.SAMPLES;
import static org.phdmd.experiments.Cli.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.io.DataFile;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.experiments.internal.output.StoredJson;
import org.phdmd.models.systems.MassSpringDamper;

class FitTest {
  private static final LtiSystem CHAIN = new MassSpringDamper().build();

  @TempDir Path folder;

  private Map<String, Object> fit(Object... words) throws IOException {
    Cli.run(
            Stream.concat(Stream.of("fit", "--out", folder.resolve("fit")), Stream.of(words))
                .toArray())
        .succeeded();
    return Cli.json(folder.resolve("fit/fit.json"));
  }

  private Path model() {
    return folder.resolve("fit/model.mat");
  }

  @ParameterizedTest
  @ValueSource(strings = {"msd6.csv", "msd6.mat", "msd6_v73.mat", "msd6_rows.npz"})
  void everyFormatGivesTheChain(String name) throws IOException {
    assertThat(
            name.endsWith(".csv")
                ? fit(SAMPLES.resolve(name), "--hamiltonian", SAMPLES.resolve("msd6_H.mtx"))
                : fit(SAMPLES.resolve(name)))
        .containsEntry("passive", true)
        .containsEntry("notes", List.of());
    assertThat(Cli.h2Error(model(), CHAIN)).isLessThan(1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"smoothing=5", "derivative=weak"})
  void simulateGivesWhatFitScored(String option) throws IOException {
    Path other = SAMPLES.resolve("msd6_continuous.csv");
    Map<String, Object> scores =
        fit(
            SAMPLES.resolve("msd6_noisy.csv"),
            "--hamiltonian",
            SAMPLES.resolve("msd6_H.csv"),
            "--order",
            4,
            "--option",
            option,
            "--validate",
            other);
    Cli.run("simulate", model(), other, "--out", folder.resolve("y.csv")).succeeded();
    Function<Path, Matrix> outputs =
        file -> DataFile.read(file).trajectories().get(0).read(0, 101).outputs();
    assertThat(
            outputs.apply(folder.resolve("y.csv")).minus(outputs.apply(other)).norm()
                / outputs.apply(other).norm())
        .isCloseTo(number(scores, "test_l2_error"), withinPercentage(1e-10));
    assertThat(Cli.run("simulate", model(), other, "--out", folder.resolve("fit/fit.json")).err())
        .contains("--force");
  }

  @Test
  void gapsAndSeveralFilesAreNeverDifferencedAcross() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(SAMPLES.resolve("msd6.csv")));
    lines.set(50, lines.get(50).replaceFirst(",[^,]*", ",NaN"));
    Path holed = Files.write(folder.resolve("holed.csv"), lines);
    assertThat(fit(holed, SAMPLES.resolve("msd6.mat"), "--split-at-gaps").get("notes").toString())
        .contains("dropped 1 sample");
    assertThat(Cli.h2Error(model(), CHAIN)).isLessThan(1e-9);
  }

  @Test
  void warnsOfTheWrongSignAndOfLowRank() throws IOException {
    Path flipped =
        Files.writeString(
            folder.resolve("flipped.csv"),
            Files.readString(SAMPLES.resolve("msd6.csv"))
                .replaceAll("(?m),([-\\d][^,\n]*)$", ",-$1")
                .replace(",--", ","));
    assertThat(
            fit(flipped, "--hamiltonian", SAMPLES.resolve("msd6_H.csv")).get("message").toString())
        .contains("only with the sign of the output 'y1' reversed");
    assertThat(
            fit(SAMPLES.resolve("msd6.csv"), "--hamiltonian", "1", "--states", "x2,y1")
                .get("message")
                .toString())
        .contains("rank 2 of n + m = 3");
  }

  @ParameterizedTest
  @CsvSource({
    "implicit-midpoint, 1e-4",
    "'{type: rk45, relative-tolerance: 1e-13, absolute-tolerance: 1e-15}', 0",
    "rk45, 1e-5"
  })
  void tuningFindsNearlyTheBestCandidateWithoutTheValidationData(String integrator, String noise)
      throws IOException {
    Cli.study(
            "learned-energy",
            folder.resolve("study"),
            "sweep=null",
            "repetitions=1",
            "solvers=[oi]",
            "training.noise=" + noise,
            "training.duration=160",
            "training.integrator=" + integrator)
        .succeeded();
    Path data = folder.resolve("study/series/training-data.csv");
    Path energy = SAMPLES.resolve("msd6_H.csv");
    List<?> candidates =
        (List<?>) fit(data, "--hamiltonian", energy, "--tune", "--order", "full").get("candidates");
    double tuned = Cli.h2Error(model(), CHAIN);
    assertThat(
            fit(
                data,
                "--hamiltonian",
                energy,
                "--tune",
                "--order",
                "full",
                "--validate",
                SAMPLES.resolve("msd6_noisy.csv")))
        .containsEntry("candidates", candidates);
    assertThat(candidates).hasSize(integrator.contains("rk45") ? 13 : 6);
    for (Object each : candidates) {
      Map<?, ?> candidate = (Map<?, ?>) each;
      String key = candidate.containsKey("window") ? "window" : "smoothing";
      fit(
          data,
          "--hamiltonian",
          energy,
          "--no-diagnose",
          "--metrics",
          "h2",
          "--option",
          "derivative=" + candidate.get("derivative"),
          "--option",
          key + "=" + candidate.get(key));
      assertThat(tuned).isLessThan(Math.max(1e-8, 2 * Cli.h2Error(model(), CHAIN)));
    }
  }

  @Test
  void analyzeComparesWithAnExportedModel() throws IOException {
    fit(SAMPLES.resolve("msd6.mat"));
    Cli.run("export", "mass-spring-damper", "--out", folder.resolve("true.mat")).succeeded();
    Map<String, Object> facts =
        StoredJson.parse(
            Cli.run("analyze", model(), "--against", folder.resolve("true.mat"), "--json")
                .succeeded()
                .out());
    assertThat(facts)
        .containsEntry("order", 6L)
        .containsEntry("stable", true)
        .containsEntry("passive", true);
    assertThat(number(facts, "hinf")).isCloseTo(0.54734798152, within(1e-9));
    assertThat(number(facts, "hinf_frequency")).isCloseTo(0.4385329, within(1e-6));
    assertThat(number(facts, "h2_error")).isLessThan(1e-9);
    assertThat((List<?>) facts.get("poles")).hasSize(6);
    assertThat(Cli.run("export", "rcl-ladder", "--out", model()).err())
        .contains("not an exported model");

    fit(SAMPLES.resolve("msd6.mat"), "--solver", "dmd");
    assertThat(StoredJson.parse(Cli.run("analyze", model(), "--json").succeeded().out()))
        .containsEntry("h2", "inf")
        .containsEntry("stable", false);
  }
}
