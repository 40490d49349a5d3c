package org.example.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.phdmd.experiments.Cli;
import org.phdmd.experiments.internal.output.StoredJson;

class PluginTest {
  @TempDir Path out;

  @Test
  void aStudyUsesAnOutsideSolverAndModel() throws IOException {
    Cli result =
        Cli.study(
            "paper/siso-msd",
            out,
            "model={type: slider, mass: 2, friction: 3}",
            "solvers=[{type: louder, output-gain: 1.25, smoothing: 3}, {type: louder, label:"
                + " broken, crash: true, tags: {a: 1}}, phdmd]");
    assertThat(result.status()).isEqualTo(1);
    assertThat(Cli.number(Cli.row(out.resolve("results.csv"), "solver", "louder"), "h2_error"))
        .isCloseTo(0.25, within(1e-10));
    assertThat(Cli.row(out.resolve("results.csv"), "solver", "broken"))
        .containsEntry("status", "failed")
        .containsEntry("message", "java.lang.IllegalStateException: crashed with {a=1}");
    assertThat(Cli.row(out.resolve("results.csv"), "solver", "phdmd"))
        .containsEntry("status", "ok");
  }

  @Test
  void itsOptionsAreListedAndChecked() {
    assertThat(Cli.run("list").succeeded().out())
        .contains("louder: too loud", "output-gain: 2", "friction (required)");
    assertThat(Cli.run("schema").succeeded().out()).contains("\"output-gain\"");
    assertThat(Cli.study("paper/siso-msd", out, "solvers=[{type: louder, output-gain: -1}]").err())
        .contains("solvers.0.output-gain: must be positive");
    assertThat(Cli.study("paper/siso-msd", out, "model={type: slider, mass: 1}").err())
        .contains("'friction' is missing");
  }

  @Test
  void anOutsideMetricGetsItsColumnsAlsoInARunThatIsContinued() throws IOException {
    String[] settings = {
      "model={type: slider, mass: 2, friction: 3}",
      "solvers=[phdmd, louder]",
      "metrics=[H2, {type: gain-error, frequency: 2}]",
      "sweep.seed=[1, 2]"
    };
    assertThat(Cli.study("paper/siso-msd", out, settings).succeeded().out()).contains("gain error");
    String first = Files.readString(out.resolve("results.csv"));
    assertThat(Cli.study("paper/siso-msd", out, settings).succeeded().err())
        .contains("2 of 2 cases already done");
    assertThat(out.resolve("results.csv")).hasContent(first);
    Map<String, String> row = Cli.row(out.resolve("results.csv"), "solver", "louder", "seed", "2");
    // Twice 1/|3 + 4i|.
    assertThat(Cli.number(row, "gain")).isCloseTo(0.4, within(1e-9));
    assertThat(Cli.number(row, "gain_error")).isCloseTo(1, within(1e-9));
    assertThat(Cli.row(out.resolve("summary.csv"), "solver", "louder", "seed", "2"))
        .containsKeys("gain_median", "gain_error_q3");
  }

  @Test
  void fitTunesAnOutsideSolverAndUsesAnOutsideMetric() throws IOException {
    Map<String, Object> result =
        StoredJson.parse(
            Cli.run(
                    "fit",
                    Cli.SAMPLES.resolve("msd6.mat"),
                    "--solver",
                    "louder",
                    "--option",
                    "output-gain=1",
                    "--tune",
                    "--metrics",
                    "trajectory,{type: gain-error, frequency: 0.4385329}",
                    "--json",
                    "--out",
                    out)
                .succeeded()
                .out());
    assertThat(Cli.number(result, "gain")).isCloseTo(0.54734798, within(1e-7));
    assertThat(result.get("candidates").toString()).contains("smoothing=5", "smoothing=21");
  }
}
