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
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.analysis.Analysis;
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
    Cli delayed = Cli.run("fit", FILTER, "--delay", 1, "--out", folder.resolve("a"));
    assertThat(delayed.status()).isEqualTo(2);
    assertThat(delayed.err()).contains("--delay");
  }
}
