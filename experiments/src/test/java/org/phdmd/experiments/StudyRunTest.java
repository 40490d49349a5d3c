package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.phdmd.experiments.Cli.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyRunTest {
  private static final String[] SMALL = {
    "repetitions=3", "sweep.order=[4, 6]", "solvers=[phdmd, oi, {type: oi, label: twin}]"
  };

  @TempDir Path folder;

  private Path results() {
    return folder.resolve("results.csv");
  }

  private static List<String> column(Path file, String name) throws IOException {
    return Cli.table(file).stream().map(row -> row.get(name)).toList();
  }

  @Test
  void noiseDependsOnTheSeedAndRepetitionAlone() throws IOException {
    Cli.study("paper/siso-msd-noisy", folder, SMALL).succeeded();
    String residual =
        Cli.row(results(), "solver", "oi", "order", "6", "repetition", "2").get("residual");
    assertThat(Cli.row(results(), "solver", "twin", "order", "6", "repetition", "2"))
        .containsEntry("residual", residual);
    assertThat(Cli.row(results(), "solver", "oi", "order", "6", "repetition", "1"))
        .doesNotContainEntry("residual", residual);

    // The resolved config repeats the run, on any number of threads and for one case alone.
    for (int threads : new int[] {1, 3}) {
      Path other = folder.resolve("again" + threads);
      Cli.run(
              "run",
              folder.resolve("config.yaml"),
              "--out",
              other,
              "--threads",
              threads,
              "--set",
              threads == 1 ? "order=6" : "seed=42")
          .succeeded();
      assertThat(
              number(
                  Cli.row(
                      other.resolve("results.csv"),
                      "solver",
                      "oi",
                      "order",
                      "6",
                      "repetition",
                      "2"),
                  "residual"))
          .isCloseTo(Double.parseDouble(residual), withinPercentage(1e-9));
    }
  }

  @Test
  void continuesUntilSomethingChanges() throws IOException {
    Cli.study("paper/siso-msd-noisy", folder, SMALL).succeeded();
    String first = Files.readString(results());
    assertThat(Cli.study("paper/siso-msd-noisy", folder, SMALL).succeeded().err())
        .contains("6 of 6 cases already done");
    assertThat(results()).hasContent(first);

    Files.delete(folder.resolve("models/case-0002/oi-r3.mat"));
    assertThat(Cli.study("paper/siso-msd-noisy", folder, SMALL).succeeded().err())
        .contains("5 of 6");
    assertThat(Cli.study("paper/siso-msd-noisy", folder, "repetitions=1").succeeded().err())
        .contains("starts afresh");
    assertThat(folder.resolve("models/case-0002")).doesNotExist();
  }

  @Test
  void aChangedDataFileStartsAfresh() throws IOException {
    Path data = Files.copy(Cli.SAMPLES.resolve("msd6.csv"), folder.resolve("data.csv"));
    Files.copy(Cli.SAMPLES.resolve("msd6_H.mtx"), folder.resolve("H.mtx"));
    Path config =
        Files.writeString(
            folder.resolve("own.yaml"),
            "hamiltonian: H.mtx\n"
                + "training: &data {files: [data.csv]}\n"
                + "testing:\n"
                + "  <<: *data\n"
                + "solvers:\u00a0[phdmd, pod]\n");
    Cli.run("run", config, "--out", folder).succeeded();
    assertThat(number(Cli.row(results(), "solver", "phdmd"), "test_l2_error")).isLessThan(1e-12);
    assertThat(Cli.row(results(), "solver", "pod")).containsEntry("status", "skipped");

    Files.write(data, Files.readAllBytes(Cli.SAMPLES.resolve("msd6_noisy.csv")));
    assertThat(Cli.run("run", config, "--out", folder).succeeded().err()).contains("starts afresh");
    assertThat(number(Cli.row(results(), "solver", "phdmd"), "residual"))
        .isCloseTo(1.4753582e-1, within(1e-8));
  }

  @Test
  void othersFilesAreNeverTouched() throws IOException {
    Path mine =
        Files.writeString(
            Files.createDirectories(folder.resolve("models")).resolve("mine.mat"), "mine");
    Cli.study("paper/siso-msd", folder).succeeded();
    Files.writeString(folder.resolve("report.md"), "edited");
    Cli refused = Cli.study("paper/siso-msd", folder, "seed=1");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("report.md", "left alone");
    assertThat(folder.resolve("report.md")).hasContent("edited");
    assertThat(results()).exists();

    Files.delete(folder.resolve("report.md"));
    Cli.study("paper/siso-msd", folder, "seed=1").succeeded();
    assertThat(mine).hasContent("mine");
  }

  @Test
  void aFailingCaseBecomesRowsAndIsRetried() throws IOException {
    String[] settings = {
      "training.integrator=explicit-euler",
      "training.duration=2000",
      "training.input=[1]",
      "sweep.training.step=[0.01, 2]",
      "solvers=[oi]",
      "metrics=[h2]"
    };
    assertThat(Cli.study("paper/siso-msd", folder, settings).status()).isEqualTo(1);
    assertThat(column(results(), "status")).containsExactly("ok", "failed");
    assertThat(column(results(), "message").get(1)).contains("overflowed");
    assertThat(Cli.study("paper/siso-msd", folder, settings).err())
        .contains("1 of 2 cases already done");
  }

  @Test
  void ownSystemWithoutPortsFromAnInitialState() throws IOException {
    Path file = folder.resolve("chain.npz");
    Cli.run("export", "mass-spring-damper", "--option", "ports=0", "--out", file).succeeded();
    Cli.study(
            "paper/siso-msd",
            folder,
            "model={type: file, path: '" + file + "'}",
            "training={duration: 20, step: 0.1, initial-state: [1, 0, 0, 0, 0, 2]}",
            "testing={duration: 5, step: 0.1, initial-state: 1}",
            "sweep.order=[full, 6, auto]",
            "solvers=[phdmd, phdmd-fgm, oi, dmd, pod, {type: oi, label: given, derivative: given}]")
        .succeeded();
    assertThat(Cli.table(results()))
        .hasSize(18)
        .allMatch(
            row ->
                number(row, "test_l2_error") < 1e-9
                    && row.get("h2_error").isEmpty()
                    && row.get("order").equals("6"));
  }

  @Test
  void severalStudiesGetAnIndex() throws IOException {
    Cli.run("run", "configs/paper/siso-msd.yaml", "configs/weak-form.yaml", "--out", folder)
        .succeeded();
    assertThat(Files.readString(folder.resolve("index.html")))
        .contains("href=\"siso-msd/report.html\"", "href=\"weak-form/report.html\"");
    assertThat(folder.resolve("weak-form/figures/h2-error-by-training.noise.tex")).exists();
  }
}
