package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.experiments.internal.output.StoredJson;

/**
 * What the releases wrote and offered. The files in release-1 and release-2 come from those
 * releases, and must never be rewritten.
 */
class ReleasedFilesTest {
  static final Path RELEASE = Path.of("src/test/resources/release-1");
  private static final Path SECOND = Path.of("src/test/resources/release-2");
  private static final Path EXAMPLES = Path.of("../docs/examples");

  @TempDir Path folder;

  /** All that was there is still there, with numbers equal to round-off. */
  private static void assertKept(Object released, Object now, String place) {
    if (released instanceof Map<?, ?> map) {
      assertThat(now).as(place).isInstanceOf(Map.class);
      map.forEach((key, value) -> assertKept(value, ((Map<?, ?>) now).get(key), place + "." + key));
    } else if (released instanceof List<?> list) {
      assertThat((List<?>) now).as(place).hasSameSizeAs(list);
      IntStream.range(0, list.size())
          .forEach(k -> assertKept(list.get(k), ((List<?>) now).get(k), place + "." + k));
    } else if (released instanceof Number number) {
      // A flat peak fixes its frequency only to the square root of round-off.
      assertThat(((Number) now).doubleValue())
          .as(place)
          .isCloseTo(number.doubleValue(), within(1e-9 + 1e-6 * Math.abs(number.doubleValue())));
    } else {
      assertThat(now).as(place).isEqualTo(released);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "port-hamiltonian.mat",
        "continuous.mat",
        "learned.mat",
        "reduced.mat",
        "unstructured.mat",
        "discrete.mat",
        "exported.npz",
        "no-ports.mat"
      })
  void modelsOpenWholeAndBehaveAsTheyDid(String name) throws IOException {
    Path model = RELEASE.resolve("models/" + name);
    String stem = "models/" + name.substring(0, name.indexOf('.'));
    assertKept(
        Cli.json(RELEASE.resolve(stem + ".json")),
        StoredJson.parse(Cli.run("analyze", model, "--json").succeeded().out()),
        name);
    assertThat(ModelFiles.read(model).provenance()).contains("\"phdmd\":\"0.1.0\"");
    assertThat(ModelFiles.read(model).system() instanceof PortHamiltonianSystem)
        .isEqualTo(!name.matches("unstructured.*|discrete.*"));

    assertSameResponse(
        RELEASE,
        name,
        "--states",
        "current,speed",
        "--inputs",
        name.startsWith("no-ports") ? "none" : "voltage");
  }

  /** The model's response to start.csv is the one that its release wrote. */
  private void assertSameResponse(Path release, String model, Object... flags) throws IOException {
    Path response = folder.resolve("response.csv");
    Path released = release.resolve("models/" + model.replaceFirst("\\..*", ".csv"));
    Cli.run(
            Stream.concat(
                    Stream.of(
                        "simulate",
                        release.resolve("models/" + model),
                        release.resolve("start.csv"),
                        "--out",
                        response),
                    Stream.of(flags))
                .toArray())
        .succeeded();
    assertThat(Files.readAllLines(response).get(0)).isEqualTo(Files.readAllLines(released).get(0));
    Matrix expected = MatrixFiles.read(released, "");
    assertThat(MatrixFiles.read(response, "").minus(expected).maxAbs())
        .isLessThan(release.equals(RELEASE) ? 1e-12 : 1e-9 * expected.maxAbs());
  }

  /** Each model is listed with the variables that only its kind has. */
  @ParameterizedTest
  @CsvSource({
    "disturbed.mat, Bd Dd state_offset output_offset Cs Ds Dsd sensor_offset",
    "disturbed-numpy.npz, Bd Dd state_offset output_offset Cs Ds Dsd sensor_offset",
    "delayed.mat, delay state_offset output_offset",
    "reduced.mat, basis left_basis",
    "ports.mat, state_offset output_offset",
    "touchstone.mat, reference frequencies",
    "linear.mat, ''",
    "integral.mat, ''"
  })
  void theSecondReleasesModelsOpenWholeAndBehaveAsTheyDid(String name, String variables)
      throws IOException {
    Path file = SECOND.resolve("models/" + name);
    assertKept(
        Cli.json(SECOND.resolve("models/" + name.replaceFirst("\\..*", ".json"))),
        StoredJson.parse(Cli.run("analyze", file, "--json").succeeded().out()),
        name);
    Path copy = folder.resolve("copy.mat");
    Model model = ModelFiles.read(file);
    ModelFiles.write(copy, model);
    for (String variable : ("format_version E A B C D J R " + variables).split(" ")) {
      assertThat(MatrixFiles.read(copy, variable).minus(MatrixFiles.read(file, variable)).maxAbs())
          .as(variable)
          .isLessThanOrEqualTo(1e-14 * MatrixFiles.read(file, variable).maxAbs());
    }
    assertThat(model.provenance()).contains("\"phdmd\":\"0.1.0\"");
    assertSameResponse(
        SECOND,
        name,
        name.startsWith("touchstone")
            ? new Object[] {"--inputs", "voltage,current", "--states", "none", "--outputs", "none"}
            : new Object[0]);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "fit-states; ../docs/examples/motor-log.csv --states current,speed --inputs voltage"
            + " --outputs current --hamiltonian ../docs/examples/motor-H.csv --tune;"
            + " train_l2_error",
        "fit-ports; src/test/resources/release-2/speaker.csv --inputs current --outputs voltage;"
            + " train_l2_error",
        "fit-frequency; src/test/resources/release-2/cell.csv; rms_error"
      })
  void theSecondReleasesFitsKeepTheirKeysAndResults(String kind, String arguments, String error)
      throws IOException {
    Cli.run(
            Stream.concat(Stream.of("fit", "--out", folder), Stream.of(arguments.split(" ")))
                .toArray())
        .succeeded();
    Map<String, Object> released = Cli.json(SECOND.resolve(kind + "/fit.json"));
    Map<String, Object> now = Cli.json(folder.resolve("fit.json"));
    assertThat(keys(now, "")).containsAll(keys(released, "").toList());
    for (String key : List.of("format_version", "solver", "order", "passive", "trust")) {
      assertKept(released.get(key), now.get(key), key);
    }
    // These come from searches, which may stop a step earlier or later on another processor.
    assertThat(Cli.number(now, error)).isCloseTo(Cli.number(released, error), withinPercentage(1));
    assertThat(
            Cli.h2Error(
                folder.resolve("model.mat"),
                ModelFiles.read(SECOND.resolve(kind + "/model.mat")).system()))
        .isLessThan(Cli.number(released, "expected_h2_error") / 10);
  }

  /** The path of each key, in which the items of a list all count as one. */
  private static Stream<String> keys(Object tree, String path) {
    return tree instanceof Map<?, ?> map
        ? map.entrySet().stream()
            .flatMap(entry -> keys(entry.getValue(), path + "/" + entry.getKey()))
        : tree instanceof List<?> list
            ? list.stream().flatMap(item -> keys(item, path))
            : Stream.of(path);
  }

  @Test
  void aFitHasTheSameKeysAndNumbers() throws IOException {
    Cli.fitMotor(EXAMPLES.resolve("motor-H.csv"), folder, "--tune", "--no-refine").succeeded();
    Map<String, Object> released = Cli.json(RELEASE.resolve("fit/fit.json"));
    Map<String, Object> now = Cli.json(folder.resolve("fit.json"));
    assertThat(now).containsKeys(released.keySet().toArray(String[]::new));
    for (String key :
        List.of("format_version", "solver", "order", "residual", "passive", "train_l2_error")) {
      assertKept(released.get(key), now.get(key), key);
    }
    // The others score better than they did, since they are now simulated as continuous systems.
    assertKept(
        ((List<?>) released.get("candidates")).get(0),
        ((List<?>) now.get("candidates")).get(0),
        "the chosen candidate");
  }

  @Test
  void aStudysResolvedConfigGivesTheSameColumnsAndNumbers() throws IOException {
    Cli.run(
            "run",
            RELEASE.resolve("study/config.yaml"),
            "--out",
            folder,
            "--set",
            "hamiltonian=" + EXAMPLES.resolve("motor-H.csv").toAbsolutePath(),
            "--set",
            "training.files=" + EXAMPLES.resolve("motor.csv").toAbsolutePath())
        .succeeded();
    assertSameStudy(RELEASE);
  }

  @Test
  void theSecondReleasesSweepGivesTheSameColumnsAndNumbers() throws IOException {
    Cli.run("run", SECOND.resolve("study/config.yaml"), "--out", folder).succeeded();
    assertSameStudy(SECOND);
  }

  private void assertSameStudy(Path release) throws IOException {
    for (String table : List.of("results.csv", "summary.csv")) {
      assertThat(Files.readString(folder.resolve(table)))
          .startsWith(Files.readAllLines(release.resolve("study/" + table)).get(0));
    }
    Map<String, Object> released = Cli.json(release.resolve("study/results.json"));
    Map<String, Object> now = Cli.json(folder.resolve("results.json"));
    assertThat(now).containsKeys(released.keySet().toArray(String[]::new));
    ((List<?>) released.get("rows"))
        .forEach(
            row ->
                ((Map<?, ?>) row)
                    .keySet()
                    .removeAll(List.of("fit_seconds", "iterations", "message")));
    assertKept(released.get("rows"), now.get("rows"), "rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"release-1", "release-2"})
  void commandsKeepTheirFlags(String release) throws IOException {
    for (String line : Files.readAllLines(RELEASE.resolveSibling(release).resolve("flags.txt"))) {
      List<String> words = List.of(line.split(" "));
      assertThat(Cli.run(words.get(0), "--help").succeeded().out().split("[\\s=,]+"))
          .containsAll(words.subList(1, words.size()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"release-1", "release-2"})
  void studiesKeepTheirKeysChoicesAndDefaults(String release) throws IOException {
    assertThat(facts(StoredJson.parse(Cli.run("schema").succeeded().out()), ""))
        .containsAll(
            facts(Cli.json(RELEASE.resolveSibling(release).resolve("schema.json")), "").toList());
  }

  /**
   * Each value of a schema with its path, in which a plug-in goes by its name. A choice may gain
   * further forms around it.
   */
  private static Stream<String> facts(Object tree, String path) {
    if (tree instanceof Map<?, ?> map) {
      String name =
          map.get("properties") instanceof Map<?, ?> keys
                  && keys.get("type") instanceof Map<?, ?> type
              ? "/" + type.get("const")
              : "";
      return map.entrySet().stream()
          .filter(entry -> !entry.getKey().equals("description"))
          .flatMap(
              entry ->
                  facts(
                      entry.getValue(),
                      path + name + (entry.getKey().equals("anyOf") ? "" : "/" + entry.getKey())));
    }
    return tree instanceof List<?> list
        ? list.stream().flatMap(item -> facts(item, path))
        : Stream.of(path + "=" + tree);
  }
}
