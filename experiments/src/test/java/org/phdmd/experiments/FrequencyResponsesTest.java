package org.phdmd.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.FrequencyFiles;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.system.LtiSystem;

/** Frequency responses, as a user fits them. */
class FrequencyResponsesTest {
  private static final Path FILTER = Path.of("../docs/examples/filter.s2p");

  @TempDir Path folder;

  @Test
  void theManualsFilterIsFittedReportedAndWrittenBack() throws IOException {
    Cli.run("fit", FILTER, "--validate", FILTER, "--out", folder.resolve("fit")).succeeded();
    Map<String, Object> json = Cli.json(folder.resolve("fit/fit.json"));
    assertThat(json)
        .containsEntry("trust", "good")
        .containsEntry("passive", true)
        .containsEntry("order", 7L)
        .containsEntry("test_rms_error", json.get("rms_error"));
    assertThat(folder.resolve("fit/report.html"))
        .content(UTF_8)
        .contains("Smith chart of S11", "Passivity margin", "frequency [MHz]");
    Path model = folder.resolve("fit/model.mat");
    Cli.run("export", model, "--out", folder.resolve("back.s2p")).succeeded();
    FrequencyData data = FrequencyFiles.read(FILTER);
    FrequencyData back = FrequencyFiles.read(folder.resolve("back.s2p"));
    assertThat(
            Math.hypot(
                    back.real().minus(data.real()).norm(),
                    back.imaginary().minus(data.imaginary()).norm())
                / Math.sqrt(data.size()))
        .isCloseTo(Cli.number(json, "rms_error"), withinPercentage(1e-4));
    assertThat(Cli.run("export", model, "--out", folder.resolve("back.s3p")).err())
        .contains("must end in .s2p");
  }

  /** The mobility of a mass of 2 with a damper of 3 and a spring of 50 is 1/3 at 5 rad/s. */
  @ParameterizedTest
  @CsvSource({"integral, 0", "direct, 1", "derivative, 2"})
  void aReceptanceOrAnAcceleranceGivesTheMobility(String form, int power) throws IOException {
    Path table =
        Files.write(
            folder.resolve("frf.csv"),
            IntStream.rangeClosed(1, 30)
                .mapToObj(
                    omega -> {
                      Complex value =
                          new Complex(0, omega)
                              .pow(power)
                              .divide(new Complex(50 - 2 * omega * omega, 3 * omega));
                      return omega + "," + value.norm() + "," + Math.toDegrees(value.getArgument());
                    })
                .toList());
    Cli.run(
            "fit",
            table,
            "--frequency",
            1,
            "--frequency-unit",
            "rad/s",
            "--magnitude",
            2,
            "--phase",
            3,
            "--output-form",
            form,
            "--option",
            "feedthrough=none",
            "--out",
            folder.resolve("fit"))
        .succeeded();
    LtiSystem model = ModelFiles.read(folder.resolve("fit/model.mat")).system();
    assertThat(model.order()).isEqualTo(2);
    assertThat(model.d().maxAbs()).isZero();
    assertThat(Analysis.of(model).transfer(new Complex(0, 5))[0][0].subtract(1 / 3.0).norm())
        .isLessThan(1e-10);
  }

  @Test
  void aStudySamplesAModelWithNoise() throws IOException {
    Path out = folder.resolve("study");
    Cli.study(
            "frequency",
            out,
            "repetitions=1",
            "model.cells=2",
            "training.frequencies.points=80",
            "sweep.training.relative-noise=[0, 1e-3]")
        .succeeded();
    List<Map<String, String>> rows = Cli.table(out.resolve("results.csv"));
    assertThat(rows).hasSize(6);
    for (Map<String, String> row : rows) {
      double noise = Cli.number(row, "training.relative-noise");
      assertThat(Cli.number(row, "rms_error")).isCloseTo(noise, within(0.2 * noise + 1e-10));
      assertThat(Cli.number(row, "hinf_error")).isLessThan(noise + 1e-8);
    }
  }

  @Test
  void methodsAndFlagsForSamplesInTimeAreNotPassedOver() {
    assertThat(Cli.run("fit", FILTER, "--solver", "dmd", "--out", folder.resolve("a")).err())
        .contains("frequency");
    Cli delayed = Cli.run("fit", FILTER, "--offsets", "fit", "--out", folder.resolve("a"));
    assertThat(delayed.status()).isEqualTo(2);
    assertThat(delayed.err()).contains("--offsets");
  }

  private Path write(String name, String header, IntFunction<String> row) throws IOException {
    return Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of(header), IntStream.rangeClosed(1, 30).mapToObj(row)).toList());
  }

  /**
   * A resistor with a capacitor in parallel or in series, and with an inductor in series, with the
   * wrong sign.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void theOppositeSignOfTheImaginaryPartIsNoticed(int kind) throws IOException {
    Path table =
        write(
            "z.csv",
            "omega,Zreal,Zimag",
            k -> {
              Complex s = new Complex(0, Math.pow(1.3, k - 15));
              Complex z =
                  (kind == 0 ? s.add(1).reciprocal() : kind == 1 ? s.reciprocal() : s).add(2);
              return s.getImaginary() + "," + z.getReal() + "," + -z.getImaginary();
            });
    Path json = folder.resolve("fit/fit.json");
    assertThat(Cli.run("fit", table, "--out", json.getParent()).succeeded().err())
        .contains("opposite sign", "--conjugate");
    assertThat(Cli.json(json)).containsEntry("trust", "poor");
    assertThat(Cli.run("fit", table, "--conjugate", "--out", json.getParent()).succeeded().err())
        .doesNotContain("opposite sign");
    assertThat(Cli.number(Cli.json(json), "rms_error")).isLessThan(1e-6);
  }

  /** 1/(100 Ω) + s·1 F, which is exported as an admittance whatever its name. */
  @Test
  void aStatedAdmittanceIsExportedAsOne() throws IOException {
    Path table = write("y.csv", "w,re,im", k -> k * 1e-3 + ",0.01," + k * 1e-3);
    Cli.run("fit", table, "--parameter", "admittance", "--out", folder.resolve("fit")).succeeded();
    Cli.run("export", folder.resolve("fit/model.mat"), "--out", folder.resolve("y.s1p"))
        .succeeded();
    Complex relative = new Complex(0.01, 1e-3).multiply(50);
    assertThat(
            FrequencyFiles.read(folder.resolve("y.s1p"))
                .value(0, 0, 0)
                .subtract(Complex.ONE.subtract(relative).divide(relative.add(1)))
                .norm())
        .isLessThan(1e-6);
  }

  /**
   * A series inductor has S21 = 1/(1 + s) and S11 = s/(1 + s). Some analysers write a tiny number
   * for zero.
   */
  @ParameterizedTest
  @CsvSource({"true, 0 0 0 0", "true, 1e-15 0 1e-15 0", "false, 0 0 0 0"})
  void aOnePathMeasurementIsNotFittedAsItIs(boolean forward, String zeros) throws IOException {
    Path file =
        write(
            "l.s2p",
            "# Hz S RI R 50",
            k -> {
              Complex through = new Complex(1, k / 5.0).reciprocal();
              String passed = " " + through.getReal() + " " + through.getImaginary();
              String reflected = " " + (1 - through.getReal()) + " " + -through.getImaginary();
              return k
                  + (forward ? reflected + passed + " " + zeros : " " + zeros + passed + reflected);
            });
    Cli refused = Cli.run("fit", file, "--out", folder.resolve("fit"));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err())
        .contains(forward ? "S12, S22 are zero" : "S11, S21 are zero", "--unmeasured symmetric");
    Cli.run("fit", file, "--unmeasured", "symmetric", "--out", folder.resolve("fit")).succeeded();
    Cli.run("export", folder.resolve("fit/model.mat"), "--out", folder.resolve("back.s2p"))
        .succeeded();
    FrequencyData back = FrequencyFiles.read(folder.resolve("back.s2p"));
    assertThat(
            List.of(
                back.value(4, 0, 1),
                back.value(4, 1, 0),
                back.value(4, 1, 1).conjugate(),
                back.value(4, 0, 0).conjugate()))
        .allMatch(value -> value.subtract(new Complex(0.5, -0.5)).norm() < 1e-6);
  }

  @Test
  void anIdealIsolatorIsFittedWithAWarningUntilItsZerosAreConfirmed() throws IOException {
    Path file =
        write(
            "i.s2p",
            "# Hz S RI R 50",
            k -> k + " 0 0 " + 1 / (1.0 + k * k) + " " + -k / (1.0 + k * k) + " 0 0 0 0");
    assertThat(Cli.run("fit", file, "--out", folder.resolve("fit")).succeeded().out())
        .contains("Trust: doubtful");
    assertThat(
            Cli.run("fit", file, "--unmeasured", "zero", "--out", folder.resolve("fit"))
                .succeeded()
                .out())
        .contains("Trust: good");
  }

  @ParameterizedTest
  @CsvSource({"100, auto, even one state to 100 ports", "24, 600, 600 states to 24 ports"})
  void manyPortsAreRefusedBeforeAnyFit(int ports, String order, String cause) throws IOException {
    Path file =
        write("many.s" + ports + "p", "# Hz S RI R 50", k -> k + " .01 0".repeat(ports * ports));
    Memory.assuming(
        1L << 30,
        () ->
            assertThat(Cli.run("fit", file, "--order", order, "--out", folder.resolve("fit")).err())
                .contains(cause, "the limit is"));
  }

  @Test
  void theVerdictSpeaksOfTheBandAndNamesAnOutlierByItsLine() throws IOException {
    Path file =
        write(
            "rc.csv",
            "# a comment\nfreq,Zreal,Zimag",
            k -> {
              Complex value =
                  new Complex(1, 0.2 * k)
                      .reciprocal()
                      .add(1)
                      .multiply(k == 9 ? 1.5 : k > 25 ? 3 : 1);
              return k + "," + value.getReal() + "," + value.getImaginary();
            });
    Cli done = Cli.run("fit", file, "--band", "2,25", "--out", folder.resolve("fit")).succeeded();
    assertThat(done.out()).contains("Trust: good", "from 2 Hz to 25 Hz");
    assertThat(done.err()).contains("left out 1 outlier: line 11, at 9 Hz");
    Map<String, Object> json = Cli.json(folder.resolve("fit/fit.json"));
    assertThat((List<?>) json.get("band"))
        .map(end -> ((Number) end).doubleValue())
        .containsExactly(2.0, 25.0);
    assertThat(json).containsEntry("order", 1L);
    assertThat(Cli.number(json, "expected_error")).isLessThan(1e-9);
    assertThat(Cli.run("fit", file, "--band", "40,50", "--out", folder.resolve("none")).err())
        .contains("--band", "from 1 Hz to 30 Hz");
    assertThat(Cli.run("fit", file, "--band", "5", "--out", folder.resolve("none")).err())
        .contains("two frequencies");
  }
}
