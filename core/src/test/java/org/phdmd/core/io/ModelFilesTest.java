package org.phdmd.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.phdmd.core.Fixtures.gaussian;
import static org.phdmd.core.Fixtures.scalar;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Fixtures;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.mat.MatWriter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;

class ModelFilesTest {
  @TempDir Path folder;

  private static List<Matrix> parts(LtiSystem system) {
    return List.of(system.e(), system.a(), system.b(), system.c(), system.d());
  }

  private Model reread(String name, Model model) {
    ModelFiles.write(folder.resolve(name), model);
    return ModelFiles.read(folder.resolve(name));
  }

  private Model foreign(Map<String, Matrix> variables) {
    FileAccess.replace(
        folder.resolve("foreign.mat"), out -> MatWriter.write(out, variables, Map.of()));
    return ModelFiles.read(folder.resolve("foreign.mat"));
  }

  @ParameterizedTest
  @CsvSource({"m.mat, 2", "m.npz, 2", "m.mat, 0", "m.npz, 0"})
  void modelsReadBackExactly(String name, int ports) {
    Random random = new Random(1);
    PortHamiltonianSystem system = Fixtures.portHamiltonian(random, 3, ports);
    Matrix basis = Qr.of(gaussian(random, 8, 3)).q();
    Model back =
        reread(
            name,
            Model.of(system)
                .withBasis(basis)
                .withSampling(Sampling.CONTINUOUS)
                .withProvenance("Größe 5 µm"));
    assertThat(parts(back.system())).isEqualTo(parts(system));
    assertThat(((PortHamiltonianSystem) back.system()).dissipation())
        .isEqualTo(system.dissipation());
    assertThat(back.basis()).contains(basis);
    assertThat(back.sampling()).isEqualTo(Sampling.CONTINUOUS);
    assertThat(back.provenance()).isEqualTo("Größe 5 µm");

    LtiSystem discrete =
        LtiSystem.discrete(system.e(), system.a(), system.b(), system.c(), system.d(), 0.1);
    assertThat(reread(name, Model.of(discrete)).system().step()).isEqualTo(0.1);
  }

  @Test
  void formsOfOtherPrograms() {
    assertThat(
            parts(
                foreign(Map.of("A", scalar(-1), "B", scalar(2), "C", scalar(3), "R", scalar(-5)))
                    .system()))
        .containsExactly(scalar(1), scalar(-1), scalar(2), scalar(3), scalar(0));
    assertThat(
            parts(
                foreign(Map.of("J", scalar(0), "R", scalar(3), "G", scalar(1), "Q", scalar(2)))
                    .system()))
        .containsExactly(scalar(2), scalar(-12), scalar(2), scalar(2), scalar(0));
    assertThatThrownBy(() -> foreign(Map.of("format_version", scalar(3))))
        .hasMessageContaining("format version 3");
  }

  /** The fixtures were written by release 0.1.0, and must never be rewritten. */
  @ParameterizedTest
  @ValueSource(strings = {"model-v1.mat", "model-v1.npz"})
  void formatVersionOneStillOpens(String name) {
    Model model = ModelFiles.read(Fixtures.SAMPLES.resolve(name));
    assertThat(model.system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(model.provenance()).contains("0.1.0");
    assertThat(model.basis().isPresent()).isEqualTo(name.endsWith(".mat"));
    assertThat(Analysis.of(model.system()).h2().value())
        .as("the chain's H2 norm by SLICOT")
        .isCloseTo(0.24676016815, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"model.mat", "model.npz"})
  void namesAndUnitsComeBack(String name) {
    Channels channels =
        Channels.of(
                new Channel("time", "ms"),
                List.of(new Channel("Größe, 1", "µm"), new Channel("电😀", "")),
                List.of(new Channel("=u", "V")),
                List.of(new Channel("y", "")))
            .withReading(Map.of("states", "2,3"));
    ModelFiles.write(
        folder.resolve(name),
        Model.of(Fixtures.portHamiltonian(new Random(1), 2, 1)).withChannels(channels));
    assertThat(ModelFiles.read(folder.resolve(name)).channels())
        .usingRecursiveComparison()
        .isEqualTo(channels);
  }
}
