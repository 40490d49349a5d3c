package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.system.Model;
import org.phdmd.experiments.internal.output.StoredJson;

/**
 * Ordinary experiments that a fit to the paper's equations gets wrong. Unless a line says
 * otherwise, the files are of a mass of 2 on a spring of 50 with a damper of 1.5.
 */
class RealExperimentsTest {
  private static final Path CASES = Path.of("src/test/resources/real");
  private static final Path LOG = Path.of("../docs/examples/motor-log.csv");
  private static final String MOTOR =
      "--states current,speed --inputs voltage --outputs current --hamiltonian ";

  @TempDir Path folder;

  private Map<String, Object> fit(Path file, String flags) throws IOException {
    return StoredJson.parse(
        Cli.run(
                Stream.concat(
                        Stream.of("fit", file, "--json", "--out", folder),
                        Stream.of(flags.replace("motor", MOTOR).strip().split(" +"))
                            .map(word -> word.equals("H") ? file.resolveSibling("H.csv") : word))
                    .toArray())
            .succeeded()
            .out());
  }

  private static List<String> codes(Map<String, Object> result) {
    return ((List<?>) result.get("diagnostics"))
        .stream().map(each -> (String) ((Map<?, ?>) each).get("code")).toList();
  }

  private Model model() {
    return ModelFiles.read(folder.resolve("model.mat"));
  }

  private double poleError(Complex pole) {
    return Analysis.of(model().system()).poles().stream()
        .mapToDouble(found -> found.subtract(pole).norm() / pole.norm())
        .min()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
ambient-offset/heater.csv | --hamiltonian learn | offset | -0.005 | 0
held-input/coil.csv | --hamiltonian 0.05 | held-input | -40 | 0
held-input/coil.csv | --hamiltonian learn --option feedthrough=none | held-input | -40 | 0
coarse-free-decay/d.csv | --hamiltonian H | coarse-step | -0.375 | 4.986
input-delay/d.csv | --hamiltonian H | delay | -0.375 | 4.986
overload-value/d.csv | --hamiltonian H | outlier | -0.375 | 4.986
sensor-offset/d.csv | --hamiltonian H | offset | -0.375 | 4.986
useless-fit-no-warning/offset.csv | motor 0.05,0.002 | offset | -21 | 16.25
useless-fit-no-warning/offsetspeed.csv | motor learn | offset | -21 | 16.25
""")
  void theCauseIsNamedAndTuningMendsIt(
      String file, String flags, String code, double real, double imaginary) throws IOException {
    Map<String, Object> plain = fit(CASES.resolve(file), flags);
    assertThat(plain.get("trust")).isNotEqualTo("good");
    assertThat(codes(plain)).contains(code);
    assertThat(plain.get("notes").toString()).doesNotContain("check H", "sign of");
    assertThat(fit(CASES.resolve(file), flags + " --tune")).containsEntry("trust", "good");
    assertThat(poleError(new Complex(real, imaginary))).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
closed-loop/d6.csv | --hamiltonian H | closed loop
closed-loop/d17.csv | --hamiltonian H | closed loop
single-sine/d.csv | --hamiltonian H | one sine
positions-only/d.csv | --hamiltonian learn | a state seems to be missing
useless-fit-no-warning/plain.csv | --states current --inputs voltage --outputs current --hamiltonian learn | a state seems to be missing
useless-fit-no-warning/white-noise.csv | motor learn | noise alone
""")
  void whatCannotBeMendedIsPoorAndNamed(String file, String flags, String cause)
      throws IOException {
    for (String tuning : List.of("", " --tune")) {
      Map<String, Object> result = fit(CASES.resolve(file), flags + tuning);
      assertThat(result).containsEntry("trust", "poor");
      assertThat(result.get("diagnostics").toString()).contains(cause);
    }
  }

  @Test
  void aRightModelGetsNoWarningAndAConstantStateIsNamed() throws IOException {
    assertThat(codes(fit(CASES.resolve("false-energy-note/d.csv"), "--hamiltonian H --tune")))
        .isEmpty();
    assertThat(
            Cli.run(
                    "fit",
                    CASES.resolve("constant-state-learn/d.csv"),
                    "--hamiltonian",
                    "learn",
                    "--out",
                    folder)
                .err())
        .contains("'x3'", "constant");
  }

  @Test
  void theFlagsThatTuningPrintsRepeatItsModel() throws IOException {
    Map<String, Object> tuned = fit(LOG, "motor 0.05,0.002 --tune");
    Model model = model();
    assertThat(model.delay()).isEqualTo(0.01);
    assertThat(tuned.get("diagnostics").toString()).contains("line 1316, column 'current'");
    Map<?, ?> pole = (Map<?, ?>) ((List<?>) tuned.get("poles")).get(0);
    assertThat((double) pole.get("frequency"))
        .isCloseTo(Math.sqrt(705), within(3 * (double) pole.get("frequency_error")));
    String note =
        ((List<?>) tuned.get("notes"))
            .stream()
                .map(String::valueOf)
                .filter(text -> text.startsWith("--tune chose"))
                .findFirst()
                .orElseThrow();
    fit(LOG, "motor 0.05,0.002" + note.substring("--tune chose".length()));
    assertThat(model().surrounded().a()).isEqualTo(model.surrounded().a());
    assertThat(model().surrounded().b()).isEqualTo(model.surrounded().b());
  }

  /**
   * A mass of 3 with viscous friction 2, and a load that pulls with 1.5 times its sign; a gauge
   * reads 4 times the speed.
   */
  @Test
  void disturbancesAndSensorsReachTheModelAndItsSimulation() throws IOException {
    StringBuilder text = new StringBuilder("t,force,load,speed,gauge\n");
    Random random = new Random(1);
    double speed = 0;
    for (int k = 0; k < 300; k++) {
      double force = random.nextGaussian();
      double load = random.nextGaussian();
      text.append(k / 10.0 + "," + force + "," + load + "," + speed + "," + 4 * speed + "\n");
      speed += -Math.expm1(-0.2 / 3) * ((force - 1.5 * Math.signum(load)) / 2 - speed);
    }
    Path log = Files.writeString(folder.resolve("log.csv"), text);
    Map<String, Object> result =
        fit(
            log,
            "--states speed --inputs force --outputs speed --disturbances sign(load) --sensors"
                + " gauge --sampling held --hamiltonian learn --refine");
    assertThat(result.get("notes").toString()).contains("'sign(load)' acts like force = -1.5");
    assertThat(model().system().e().get(0, 0)).isCloseTo(3, within(1e-6));
    Cli.run("simulate", folder.resolve("model.mat"), log, "--out", folder.resolve("response.csv"))
        .succeeded();
    assertThat(Cli.number(Cli.table(folder.resolve("response.csv")).get(299), "s1"))
        .isCloseTo(Cli.number(Cli.table(log).get(299), "gauge"), within(1e-6));
    assertThat(folder.resolve("figures/training-sensor-1.csv")).exists();
  }

  @Test
  void aStudyMakesHeldDataOnWhichRefinementReachesTheLimit() throws IOException {
    Cli.study("held-ladder", folder, "repetitions=9").succeeded();
    Map<String, Double> medians =
        Cli.table(folder.resolve("summary.csv")).stream()
            .collect(
                Collectors.toMap(
                    row -> row.get("solver"), row -> Cli.number(row, "h2_error_median")));
    assertThat(medians.get("refined"))
        .isLessThan(1.2 * medians.get("free"))
        .isLessThan(medians.get("plain") / 10);
  }

  @Test
  void aStudyWithTheTrueEnergyNeverBlamesIt() throws IOException {
    Cli.study("paper/siso-msd-noisy", folder, "repetitions=3", "diagnose=true").succeeded();
    assertThat(Cli.table(folder.resolve("results.csv")))
        .allSatisfy(
            row -> {
              assertThat(row.get("trust")).isNotEmpty();
              assertThat(row.get("message")).doesNotContain("check H", "sign of");
            });
  }
}
