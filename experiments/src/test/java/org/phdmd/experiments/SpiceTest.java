package org.phdmd.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.FrequencyFiles;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.io.SpiceFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.models.systems.RclLadder;

/** Exported subcircuits, as ngspice simulates them. */
class SpiceTest {
  @TempDir Path folder;

  /**
   * Two ports with a full H, and a feedthrough that is not reciprocal. The rate scales time, and
   * the ohms the impedance.
   */
  private static LtiSystem device(double rate, double ohms) {
    Random random = new Random(1);
    Supplier<Matrix> gaussian = () -> Matrix.of(8, 8, (i, j) -> random.nextGaussian());
    double[] units = Vectors.of(8, i -> i < 6 ? 1 : Math.sqrt(ohms));
    Matrix root = gaussian.get().rowRange(0, 6);
    Matrix loss = gaussian.get().times(0.2).scaleRows(units);
    return PortHamiltonianSystem.of(
        Hamiltonian.of(root.timesTranspose(root).times(0.2 / rate)),
        gaussian.get().scaleRows(units).scaleColumns(units).skew(),
        loss.timesTranspose(loss));
  }

  /**
   * Drives the first port and leaves the second at zero input. Each row has the time or frequency,
   * and the two outputs.
   */
  private List<double[]> simulate(Model model, String form, String source, String analysis)
      throws IOException, InterruptedException {

    ModelFiles.write(folder.resolve("model.mat"), model);
    Cli.run(
            "export",
            folder.resolve("model.mat"),
            "--as",
            form,
            "--out",
            folder.resolve("device.cir"))
        .succeeded();
    boolean impedance = form.equals("impedance");
    return run(
        impedance ? "I1 0 a " + source : "V1 a 0 " + source + "\nV2 b 0 0",
        analysis,
        impedance ? "v(a) v(b)" : "(0-i(V1)) (0-i(V2))");
  }

  /** With the subcircuit device between the nodes a and b. */
  private List<double[]> run(String circuit, String analysis, String outputs)
      throws IOException, InterruptedException {
    Path ngspice = Cli.tool("ngspice");
    Files.writeString(
        folder.resolve("bench.cir"),
        String.join(
            "\n",
            "bench",
            ".include device.cir",
            "X1 a b 0 device",
            circuit,
            ".control",
            "set numdgt=15",
            "set wr_singlescale",
            analysis,
            "wrdata out.txt " + outputs,
            "quit",
            ".endc",
            ".end",
            ""));
    Process process =
        new ProcessBuilder(ngspice.toString(), "-n", "-b", "bench.cir")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .doesNotContainIgnoringCase("error")
        .doesNotContainIgnoringCase("singular");
    assertThat(process.waitFor()).isZero();
    return Files.readAllLines(folder.resolve("out.txt")).stream()
        .map(line -> Stream.of(line.strip().split(" +")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "impedance, 1, 1",
    "admittance, 1, 1",
    "impedance, 1e10, 50",
    "admittance, 1e-4, 1e-6",
    "impedance, 1e3, 1e9"
  })
  void theAcAnalysisIsTheFrequencyResponse(String form, double rate, double ohms)
      throws IOException, InterruptedException {
    // The slowest and the fastest also have a term in s.
    LtiSystem system =
        Decoupling.withImproper(
            device(rate, ohms),
            Matrix.of(2, 2, (i, j) -> i == j ? 2 : 1)
                .times(rate == 1e10 || rate == 1e-4 ? ohms / rate : 0));
    List<double[]> rows =
        simulate(Model.of(system), form, "dc 0 ac 1", "ac dec 10 " + rate / 1e3 + " " + rate * 1e2);
    assertThat(rows).hasSizeGreaterThan(49);
    for (double[] row : rows) {
      Complex[][] expected = Analysis.of(system).transfer(new Complex(0, 2 * Math.PI * row[0]));
      for (int port = 0; port < 2; port++) {
        assertThat(
                new Complex(row[1 + 2 * port], row[2 + 2 * port])
                    .divide(expected[port][0])
                    .subtract(1)
                    .norm())
            .isLessThan(1e-9);
      }
    }
  }

  /** With a source of 2 V behind one of two 50 Ω resistors, the pins have the voltages of I + S. */
  @Test
  void aFittedTwoPortHasTheFilesScatteringParameters() throws IOException, InterruptedException {
    Path file = Path.of("../docs/examples/filter.s2p");
    Cli.run("fit", file, "--out", folder.resolve("fit")).succeeded();
    Cli.run("export", folder.resolve("fit/model.mat"), "--out", folder.resolve("device.cir"))
        .succeeded();
    FrequencyData data = FrequencyFiles.read(file);
    double square = 0;
    for (int input = 0; input < 2; input++) {
      List<double[]> rows =
          run(
              "R1 a c 50\nR2 b d 50\nV1 c 0 dc 0 ac "
                  + (2 - 2 * input)
                  + "\nV2 d 0 dc 0 ac "
                  + 2 * input,
              "ac lin 300 10e6 3e9",
              "v(a) v(b)");
      assertThat(rows).hasSize(data.size());
      for (int k = 0; k < 2 * rows.size(); k++) {
        double[] row = rows.get(k / 2);
        Complex wave =
            new Complex(row[1 + 2 * (k % 2)] - (k % 2 == input ? 1 : 0), row[2 + 2 * (k % 2)]);
        square += Math.pow(wave.subtract(data.value(k / 2, k % 2, input)).norm(), 2);
      }
    }
    assertThat(Math.sqrt(square / data.size()))
        .isLessThan(3e-4 * Math.sqrt(8))
        .isCloseTo(
            Cli.number(Cli.json(folder.resolve("fit/fit.json")), "rms_error"),
            withinPercentage(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"impedance", "admittance"})
  void theTransientAnalysisAgreesWithSimulate(String form)
      throws IOException, InterruptedException {
    List<double[]> rows =
        simulate(
            Model.of(device(1, 1)).withSampling(Sampling.LINEAR),
            form,
            "pwl(0 0 1 1 3 -1 4 0.5)",
            "tran 0.001 10 0 0.001");
    Files.write(
        folder.resolve("input.csv"),
        Stream.concat(
                Stream.of("t,u1,u2"),
                rows.stream()
                    .map(
                        row ->
                            row[0]
                                + ","
                                + (row[0] < 1
                                    ? row[0]
                                    : row[0] < 3 ? 2 - row[0] : Math.min(0.5, 1.5 * row[0] - 5.5))
                                + ",0"))
            .toList());
    Cli.run(
            "simulate",
            folder.resolve("model.mat"),
            folder.resolve("input.csv"),
            "--out",
            folder.resolve("response.csv"))
        .succeeded();
    List<Map<String, String>> response = Cli.table(folder.resolve("response.csv"));
    assertThat(response).hasSameSizeAs(rows);
    assertThat(
            IntStream.range(0, rows.size())
                .mapToDouble(
                    k ->
                        Math.hypot(
                            rows.get(k)[1] - Cli.number(response.get(k), "y1"),
                            rows.get(k)[2] - Cli.number(response.get(k), "y2")))
                .max()
                .orElseThrow())
        .isLessThan(1e-5);
  }

  /** It has the names of its ports, and none for its states. */
  @Test
  void aCoupledModelKeepsTheUnitsThatMakeItAnAdmittance() throws IOException {
    Cli.fitMotor("0.05,0.002", folder.resolve("fit"), "--no-diagnose").succeeded();
    Cli.run("export", "rcl-ladder", "--option", "cells=1", "--out", folder.resolve("load.mat"))
        .succeeded();
    Cli.run(
            "couple",
            folder.resolve("fit/model.mat"),
            folder.resolve("load.mat"),
            "--out",
            folder.resolve("loop.mat"))
        .succeeded();
    Cli.run("export", folder.resolve("loop.mat"), "--out", folder.resolve("loop.cir")).succeeded();
    assertThat(Files.readString(folder.resolve("loop.cir")))
        .contains("as an admittance", "input voltage [V]");
  }

  @ParameterizedTest
  @CsvSource({"gnd.cir, model_gnd", "GND.lib, model_GND", "gnd2.cir, gnd2"})
  void noSubcircuitIsCalledAsTheGround(String file, String name) {
    assertThat(SpiceFiles.nameOf(Path.of(file))).isEqualTo(name);
  }

  @Test
  void namesStayText() {
    Channel hostile = new Channel("i\n.control\rshell {x} $y ;", "A\\\\");
    Model model =
        Model.of(new RclLadder(1, 1).build())
            .withChannels(Channels.of(hostile, List.of(), List.of(hostile), List.of(hostile)));
    assertThat(SpiceFiles.text("1 x\n.end", model, SpiceFiles.Form.IMPEDANCE).lines())
        .contains(".subckt model_1_x__end p1 ref")
        .allMatch(
            line -> line.matches("\\* [^\\\\{$;]*|[RCVEFG][\\w .+-]*|\\.(subckt|ends) [\\w ]*"));
  }
}
