package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.phdmd.experiments.Cli.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.io.DataFile;

/** The expected values are the paper's, or were computed with NumPy, SciPy and SLICOT. */
class PaperStudiesTest {
  @TempDir Path out;

  private void run(String name, String... settings) throws IOException {
    Cli.study(name, out, settings).succeeded();
    assertThat(Files.size(out.resolve("report.html"))).isLessThan(5_000_000);
  }

  private Map<String, String> row(String solver) throws IOException {
    return Cli.row(out.resolve("results.csv"), "solver", solver);
  }

  private double median(String column, String... wanted) throws IOException {
    return number(Cli.row(out.resolve("summary.csv"), wanted), column + "_median");
  }

  @Test
  void exactData() throws IOException {
    run("paper/siso-msd");
    for (String solver : List.of("phdmd", "phdmd-fgm")) {
      assertThat(row(solver))
          .containsEntry("rank", "7")
          .containsEntry("converged", "true")
          .containsEntry("passive", "true");
      assertThat(number(row(solver), "residual")).isLessThan(1e-12);
      assertThat(number(row(solver), "h2_error")).isLessThan(1e-9);
      assertThat(number(row(solver), "hinf_error")).isLessThan(1e-9);
    }
    assertThat(row("dmd"))
        .containsEntry("unstable_poles", "5")
        .containsEntry("h2_error", "inf")
        .containsEntry("iterations", "");
    assertThat(Files.readString(out.resolve("report.md")))
        .contains("c = 2.49e+03", "First iterations of phdmd-fgm");
    assertThat(Files.readAllLines(out.resolve("results.csv")).get(0))
        .isEqualTo(
            "solver,repetition,status,message,order,rank,residual,weighted_residual,iterations,converged,gap,"
                + "stable,unstable_poles,passive,h2_error,hinf_error,feedthrough_error,train_l2_error,train_linf_error,test_l2_error,test_linf_error,fit_seconds,trust,diagnostics,expected_h2_error,rms_error,test_rms_error,problem,improper_error,expected_error");
    assertThat(
            DataFile.read(out.resolve("series/training-data.csv"))
                .trajectories()
                .get(0)
                .read(0, 101)
                .states()
                .minus(
                    DataFile.read(Cli.SAMPLES.resolve("msd6.csv"))
                        .trajectories()
                        .get(0)
                        .read(0, 101)
                        .states())
                .maxAbs())
        .isLessThan(1e-14);
  }

  @Test
  void smallStep() throws IOException {
    run("paper/siso-msd-small-step");
    assertThat(row("dmd")).containsEntry("stable", "true");
    assertThat(number(row("dmd"), "test_l2_error")).isCloseTo(2.9e-2, within(5e-4));
  }

  @Test
  void rungeKuttaData() throws IOException {
    run("paper/siso-msd-rk45");
    assertThat(row("dmd")).containsEntry("stable", "false");
    assertThat(number(row("phdmd-fgm"), "h2_error")).isBetween(0.8, 1.0);
    assertThat(number(row("phdmd-weak"), "h2_error")).isLessThan(1e-4);
  }

  @Test
  void noisyData() throws IOException {
    run("paper/siso-msd-noisy");
    assertThat(median("test_l2_error", "solver", "phdmd-fgm")).isBetween(0.3, 0.55);
    // Unstable models spread widely: in NumPy, medians of 20 draws ran from 7 to 160.
    assertThat(median("test_l2_error", "solver", "oi")).isGreaterThan(2);
    assertThat(Cli.row(out.resolve("summary.csv"), "solver", "phdmd"))
        .containsEntry("passive_share", "1")
        .containsEntry("runs", "20");
  }

  @Test
  void reducedChains() throws IOException {
    run("paper/mimo-msd", "metrics=[h2]");
    assertThat(Cli.table(out.resolve("results.csv")))
        .hasSize(600)
        .allMatch(row -> !row.get("solver").equals("phdmd") || row.get("converged").equals("true"));
    // The last column is from a NumPy ADMM run to convergence; stopping at a gap of 1e-6 moves it
    // by 0.1%.
    double[][] expected = {
      {6.574022e-1, 1.787513, 8.2666e-1, 8.36072e-1},
      {6.087695e-2, 2.622914e-1, 1.5590e-1, 1.48969e-1},
      {6.831033e-3, 1.684160e-2, 1.2847e-2, 1.15754e-2},
      {9.718978e-4, 1.743259e-3, 1.5023e-3, 1.20056e-3}
    };
    List<String> solvers = List.of("pod", "oi", "phdmd-fgm", "phdmd");
    double[] percent = {1e-4, 1e-4, 5e-3, 5e-3};
    for (int k = 0; k < expected.length; k++) {
      for (int s = 0; s < solvers.size(); s++) {
        assertThat(
                median(
                    "h2_error",
                    "solver",
                    solvers.get(s),
                    "training.noise",
                    "0",
                    "order",
                    String.valueOf(10 * k + 10)))
            .isCloseTo(expected[k][s], withinPercentage(percent[s]));
      }
    }
  }

  @Test
  void poroelastic() throws IOException {
    run("paper/poroelastic");
    assertThat(row("phdmd-fgm")).containsEntry("rank", "100");
    // Round-off at the rank cut moves f by 0.3% between BLAS kernels and thread counts.
    assertThat(number(row("phdmd-fgm"), "residual")).isCloseTo(7.11e-9, withinPercentage(0.5));
    assertThat(number(row("phdmd-fgm"), "train_l2_error")).isCloseTo(5.39e-8, withinPercentage(5));
    assertThat(number(row("phdmd"), "test_l2_error")).isCloseTo(2.7e-2, within(1e-3));
    assertThat(number(row("phdmd"), "test_linf_error")).isCloseTo(1.1e-2, within(1e-3));
    assertThat(List.of(number(row("phdmd"), "h2_error"), number(row("phdmd"), "hinf_error")))
        .allMatch(error -> error > 0 && error < 1);
  }

  @Test
  void exactMinimiserOnNoisyData() throws IOException {
    run("exact-minimiser", "save=[]");
    assertThat(median("h2_error", "solver", "phdmd", "training.noise", "1e-6")).isLessThan(1e-5);
    assertThat(median("h2_error", "solver", "phdmd-smoothed", "training.noise", "1e-4"))
        .isLessThan(4e-4);
    assertThat(Cli.table(out.resolve("results.csv")))
        .allMatch(row -> row.get("solver").equals("phdmd-fgm") || number(row, "gap") <= 1e-6);
  }

  @Test
  void learnedEnergy() throws IOException {
    run("learned-energy", "save=[]");
    for (String cells : List.of("3", "5", "10")) {
      assertThat(
              median("h2_error", "solver", "learned", "model.cells", cells, "training.noise", "0"))
          .isLessThan(1e-5);
      for (String noise : List.of("1e-4", "0.001")) {
        assertThat(
                median(
                    "h2_error", "solver", "learned", "model.cells", cells, "training.noise", noise))
            .isLessThan(
                2
                    * median(
                        "h2_error",
                        "solver",
                        "given",
                        "model.cells",
                        cells,
                        "training.noise",
                        noise));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "scaling, h2_error, phdmd-balanced, 100",
    "constraints, test_l2_error, lossless, 1.5"
  })
  void studiesShowTheirGain(String name, String column, String better, double factor)
      throws IOException {
    run(name);
    assertThat(factor * median(column, "solver", better))
        .isLessThan(median(column, "solver", "phdmd"));
  }
}
