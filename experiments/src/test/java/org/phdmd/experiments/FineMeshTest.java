package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.FrequencyFiles;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.models.signals.Signal;
import org.phdmd.models.systems.Poroelastic;

class FineMeshTest {
  @TempDir Path folder;

  /** The norm of the outputs is from SciPy's sparse LU, step by step. */
  @Test
  void theOutputsOfAFineMeshAreThoseOfScipy() {
    LtiSystem system = new Poroelastic(30).build();
    double[] times = Vectors.of(10_001, k -> k * 0.04);
    Matrix inputs =
        Signal.of("exp(-t/200) * sin(t^2/100)", "exp(-t/200) * cos(t^2/100)").sample(times);
    Samples run = new Simulator(Model.of(system)).sample(times, inputs, new double[system.order()]);
    assertThat(run.withoutStates().read(0, run.size()).outputs().norm())
        .isCloseTo(0.4318218575, within(1e-10));
  }

  @Test
  void anExportedModelStaysSparseAndIsScoredOnAGrid() throws IOException {
    Path file = folder.resolve("chain.mat");
    Cli.run("export", "mass-spring-damper", "--option", "cells=20000", "--out", file).succeeded();
    assertThat(Files.size(file)).isLessThan(10_000_000);
    assertThat(ModelFiles.read(file).system())
        .isInstanceOf(PortHamiltonianSystem.class)
        .matches(LtiSystem::isLargeAndSparse);
    Cli.run("export", "mass-spring-damper", "--option", "cells=1501", "--out", file).succeeded();
    Cli study =
        Cli.study(
                "paper/siso-msd",
                folder.resolve("fine"),
                "model={type: file, path: '" + file + "'}",
                "order=8",
                "solvers=[pod]",
                "training.duration=20")
            .succeeded();
    Cli.study(
            "paper/siso-msd",
            folder.resolve("coarse"),
            "model.cells=100",
            "order=8",
            "solvers=[pod]",
            "training.duration=20")
        .succeeded();
    Map<String, String> fine = Cli.table(folder.resolve("fine/results.csv")).get(0);
    Map<String, String> coarse = Cli.table(folder.resolve("coarse/results.csv")).get(0);
    // In so short a time, no motion reaches the hundredth mass.
    assertThat(Cli.number(fine, "test_l2_error"))
        .isCloseTo(Cli.number(coarse, "test_l2_error"), withinPercentage(1e-4));
    assertThat(Cli.number(fine, "grid_h2_error"))
        .isCloseTo(Cli.number(coarse, "h2_error"), withinPercentage(10));
    assertThat(fine.get("h2_error")).isEmpty();
    assertThat(study.err()).contains("too large for exact norms");
  }

  /** The dense form of these 3,002 states is refused in 100 MB. */
  @Test
  void aTouchstoneFileNeedsNoDenseMatrix() {
    Path large = folder.resolve("large.s1p");
    Path small = folder.resolve("small.s1p");
    Memory.assuming(
        100_000_000,
        () ->
            Cli.run(
                    "export",
                    "mass-spring-damper",
                    "--option",
                    "cells=1501",
                    "--frequencies",
                    "0.1,0.2,2",
                    "--out",
                    large)
                .succeeded());
    Cli.run(
            "export",
            "mass-spring-damper",
            "--option",
            "cells=100",
            "--frequencies",
            "0.1,0.2,2",
            "--out",
            small)
        .succeeded();
    // The dampers absorb a wave long before it is back from the hundredth mass.
    assertThat(
            FrequencyFiles.read(large)
                .imaginary()
                .minus(FrequencyFiles.read(small).imaginary())
                .maxAbs())
        .isLessThan(1e-9);
    assertThat(
            Cli.run("export", "mass-spring-damper", "--option", "cells=1501", "--out", large).err())
        .contains("give --frequencies");
  }
}
