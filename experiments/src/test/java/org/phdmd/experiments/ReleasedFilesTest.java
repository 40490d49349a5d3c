package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.experiments.internal.output.StoredJson;

/**
 * What the first release wrote and offered. The files in release-1 come from that release, and must
 * never be rewritten.
 */
class ReleasedFilesTest {
  static final Path RELEASE = Path.of("src/test/resources/release-1");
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

    Path response = folder.resolve("response.csv");
    Cli.run(
            "simulate",
            model,
            RELEASE.resolve("start.csv"),
            "--states",
            "current,speed",
            "--inputs",
            name.startsWith("no-ports") ? "none" : "voltage",
            "--out",
            response)
        .succeeded();
    assertThat(Files.readAllLines(response).get(0))
        .isEqualTo(Files.readAllLines(RELEASE.resolve(stem + ".csv")).get(0));
    assertThat(
            MatrixFiles.read(response, "")
                .minus(MatrixFiles.read(RELEASE.resolve(stem + ".csv"), ""))
                .maxAbs())
        .isLessThan(1e-12);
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
    for (String table : List.of("results.csv", "summary.csv")) {
      assertThat(Files.readString(folder.resolve(table)))
          .startsWith(Files.readAllLines(RELEASE.resolve("study/" + table)).get(0));
    }
    Map<String, Object> released = Cli.json(RELEASE.resolve("study/results.json"));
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

  @Test
  void commandsKeepTheirFlags() throws IOException {
    for (String line : Files.readAllLines(RELEASE.resolve("flags.txt"))) {
      List<String> words = List.of(line.split(" "));
      assertThat(Cli.run(words.get(0), "--help").succeeded().out().split("[\\s=,]+"))
          .containsAll(words.subList(1, words.size()));
    }
  }

  @Test
  void studiesKeepTheirKeysChoicesAndDefaults() throws IOException {
    assertThat(facts(StoredJson.parse(Cli.run("schema").succeeded().out()), ""))
        .containsAll(facts(Cli.json(RELEASE.resolve("schema.json")), "").toList());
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
