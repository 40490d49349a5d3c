package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.MatVariables;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.PortHamiltonianDescriptor;
import org.phdmd.core.text.Json;
import org.phdmd.experiments.internal.config.Commands;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.output.StoredJson;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.registry.Wiring;

/** The benchmarks with their own experiments, the files of other forms, and the suite. */
class BenchmarkStudiesTest {
  @TempDir Path folder;

  private List<Map<String, String>> run(String config) throws IOException {
    Cli.run(
            "run",
            Files.writeString(folder.resolve("study.yaml"), config + "\nsave: []"),
            "--out",
            folder.resolve("out"))
        .succeeded();
    return Cli.table(folder.resolve("out/results.csv"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: rcl-circuit, cells: 10}",
        "{type: rcl-circuit, cells: 10, index: 2}",
        "wave-network",
        "{type: random, order: 5}"
      })
  void aSmallBenchmarkAloneIsAStudyThatGivesItBack(String model) throws IOException {
    Map<String, String> row = run("model: " + model).get(0);
    Stream.of("h2_error", "hinf_error", "feedthrough_error", "improper_error", "test_l2_error")
        .forEach(column -> assertThat(Cli.number(row, column)).as(column).isLessThan(1e-10));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: heat, cells: 3}",
        "{type: lossless-wave, cells: 4}",
        "{type: elasticity, cells: 3}",
        "{type: triple-chain, cells: 8}",
        "{type: poroelastic, cells: 3}"
      })
  void aLargerOneIsFittedAtItsOwnOrder(String model) throws IOException {
    Map<String, String> row = run("metrics: [trajectory]\nmodel: " + model).get(0);
    assertThat(Cli.number(row, "test_l2_error")).isLessThan(0.05);
    assertThat(row).containsEntry("passive", "true");
  }

  @Test
  void aSolverIsLeftOutOfTheProblemsThatItDoesNotApplyTo() throws IOException {
    List<Map<String, String>> rows =
        run(
            """
            model: {type: mass-spring-damper, cells: 1}
            solvers: [oi, dmd, loewner, subspace]
            metrics: [h2]
            problems:
              - {label: states, solvers: [oi, dmd, loewner]}
              - {label: ports, hide-states: true}
              - {label: response, training: {frequencies: {from: 0.01, to: 1, points: 20}}}\
            """);
    assertThat(
            rows.stream()
                .filter(row -> !row.get("status").equals("skipped"))
                .map(row -> row.get("problem") + " " + row.get("solver")))
        .containsExactly("states oi", "states dmd", "ports subspace", "response loewner");
    assertThat(Files.readString(folder.resolve("out/report.md")))
        .containsPattern("oi +\\| +1\\.00")
        .containsPattern("dmd +\\| +2\\.00");
  }

  /**
   * A paper cites the suite by its version. So if this fails because a problem, a solver or a
   * benchmark's own experiment has changed, raise the version too.
   */
  @Test
  void theSuiteIsWhatItsVersionSays() throws IOException {
    Study suite =
        Study.load(
            Path.of("configs/suite.yaml"),
            List.of(),
            new Commands(List.of(), false),
            new Wiring().make(Registry.class));
    Map<String, Object> resolved = suite.resolved();
    assertThat(
            resolved.get("version")
                + " "
                + Json.compact(
                        suite.cases().stream()
                            .map(
                                each ->
                                    List.of(
                                        each.problem().label(),
                                        each.solverLabels(),
                                        each.keys().repetitions(),
                                        String.valueOf(each.order()),
                                        each.sources().stream()
                                            .map(
                                                source ->
                                                    String.valueOf(source.formulas())
                                                        + source.keys().duration()
                                                        + source.keys().step()
                                                        + source.keys().relativeNoise()
                                                        + source.keys().noise()
                                                        + OptionTree.keys(source.keys().rig()))
                                            .toList(),
                                        String.valueOf(each.problem().tree().get("model"))))
                            .toList())
                    .hashCode())
        .isEqualTo("2 1202840754");
  }

  @Test
  void aDescriptorModelKeepsItsFormInAFileAndInEachCommand() throws IOException {
    Path model = folder.resolve("circuit.npz");
    Path small = folder.resolve("small.mat");
    Cli.run("export", "rcl-circuit", "--option", "cells=3", "--option", "index=2", "--out", model)
        .succeeded();
    Cli.run("reduce", model, "--order", 3, "--keep-dc", "--out", small).succeeded();
    assertThat(ModelFiles.read(small).system()).isInstanceOf(PortHamiltonianDescriptor.class);
    assertThat(Analysis.of(ModelFiles.read(small).system()).transfer(Complex.ZERO)[0][0].getReal())
        .isCloseTo(1 / 0.8, within(1e-10));
    Map<String, Object> facts =
        StoredJson.parse(Cli.run("analyze", small, "--against", model, "--json").succeeded().out());
    assertThat(Stream.of("order", "index", "finite_order").map(key -> Cli.number(facts, key)))
        .containsExactly(5.0, 2.0, 3.0);
    assertThat(Cli.number(facts, "hinf")).isInfinite();
    assertThat(Cli.number(facts, "improper_error")).isLessThan(1e-14);
  }

  private Cli analyze(Map<String, Matrix> variables) throws IOException {
    MatVariables file = new MatVariables();
    variables.forEach(file::put);
    try (OutputStream out = Files.newOutputStream(folder.resolve("own.mat"))) {
      file.write(out);
    }
    return Cli.run("analyze", folder.resolve("own.mat"), "--json");
  }

  /**
   * Two masses of 2 on springs of 8 with dampers of 0.5 have the squared H2 norm 1/(2·m·d) each.
   */
  @Test
  void aSecondOrderFileIsReadOrItsAmbiguityNamed() throws IOException {
    Matrix identity = Matrix.identity(2);
    Map<String, Matrix> variables =
        new HashMap<>(
            Map.of(
                "M",
                identity.times(2),
                "K",
                identity.times(8),
                "B",
                Matrix.ofColumn(1, 0),
                "C",
                identity.times(0.5)));
    assertThat(analyze(variables).err()).contains("If it is the damping, name it D");
    variables.put("D", variables.remove("C"));
    assertThat(Cli.number(StoredJson.parse(analyze(variables).succeeded().out()), "h2"))
        .isCloseTo(Math.sqrt(0.5), within(1e-14));
    variables.put("C", Matrix.ofColumn(1, 0));
    assertThat(Cli.number(StoredJson.parse(analyze(variables).succeeded().out()), "h2"))
        .isCloseTo(Math.sqrt(1 / (2 * 8 * 0.5)), within(1e-14));
  }

  /** POD keeps the states that are large, and the ports see few of them. */
  @Test
  void tuningFindsTheOptimalReductionUnlessOneIsGiven() throws IOException {
    List<Map<String, String>> rows =
        run(
            """
            model: {type: rcl-ladder, cells: 8}
            training: {duration: 100}
            order: 4
            metrics: [h2]
            diagnose: false
            tune: true
            refine: false
            offsets: none
            delay: 0
            solvers: [phdmd, {type: phdmd, label: given, reduction: pod}]\
            """);
    assertThat(rows.get(0).get("message")).contains("reduction: optimal");
    assertThat(Cli.number(rows.get(0), "h2_error"))
        .isLessThan(0.6 * Cli.number(rows.get(1), "h2_error"));
  }
}
