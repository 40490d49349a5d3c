package org.example.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.phdmd.experiments.Cli;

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
}
