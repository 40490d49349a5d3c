package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.experiments.internal.output.StoredJson;

/** A finished command, as a user sees it. */
public record Cli(int status, String out, String err) {
  public static final Path SAMPLES = Path.of("../core/src/test/resources/samples");

  public static Cli run(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            Arrays.stream(words).map(String::valueOf).toArray(String[]::new),
            new PrintWriter(out),
            new PrintWriter(err));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs a config of the folder configs, with each KEY=VALUE set. */
  public static Cli study(String name, Path out, String... settings) {
    return run(
        Stream.concat(
                Stream.of("run", "configs/" + name + ".yaml", "--out", out),
                Stream.of(settings).flatMap(setting -> Stream.of("--set", setting)))
            .toArray());
  }

  /** Fits the manual's motor, with its columns named. */
  public static Cli fitMotor(Object hamiltonian, Path out, Object... more) {
    return run(
        Stream.concat(
                Stream.of(
                    "fit",
                    Path.of("../docs/examples/motor.csv"),
                    "--states",
                    "current,speed",
                    "--inputs",
                    "voltage",
                    "--outputs",
                    "current",
                    "--hamiltonian",
                    hamiltonian,
                    "--out",
                    out),
                Stream.of(more))
            .toArray());
  }

  public Cli succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  public static List<Map<String, String>> table(Path file) throws IOException {
    try (var reader = de.siegmar.fastcsv.reader.CsvReader.builder().ofNamedCsvRecord(file)) {
      return reader.stream().map(row -> row.getFieldsAsMap()).toList();
    }
  }

  /** The one row whose columns have the given values, as in "solver", "oi". */
  public static Map<String, String> row(Path file, String... wanted) throws IOException {
    List<Map<String, String>> rows =
        table(file).stream()
            .filter(
                row ->
                    IntStream.range(0, wanted.length / 2)
                        .allMatch(k -> wanted[2 * k + 1].equals(row.get(wanted[2 * k]))))
            .toList();
    assertThat(rows).hasSize(1);
    return rows.get(0);
  }

  public static double number(Map<String, ?> row, String column) {
    return Double.parseDouble(String.valueOf(row.get(column)).replace("inf", "Infinity"));
  }

  public static Map<String, Object> json(Path file) throws IOException {
    return StoredJson.parse(Files.readString(file));
  }

  public static double h2Error(Path model, LtiSystem truth) {
    return Analysis.of(ModelFiles.read(model).system())
        .h2Error(Analysis.of(truth))
        .orElseThrow()
        .value();
  }

  /**
   * The first of some programs on the PATH. Without one the test is skipped, and says so, unless
   * all tools are required.
   */
  public static Path tool(String... names) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(place -> Stream.of(names).map(name -> Path.of(place, name)))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty() && !Boolean.getBoolean("phdmd.tools.required")) {
      System.err.println("Skipping a test: " + names[0] + " is not on the PATH.");
      assumeTrue(false, names[0] + " is not on the PATH");
    }
    return found.orElseThrow(() -> new AssertionError(names[0] + " is not on the PATH"));
  }
}
