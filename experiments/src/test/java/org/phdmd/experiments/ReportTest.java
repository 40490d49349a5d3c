package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final List<String> LABELS =
      List.of("</script><img src=x onerror=alert(1)>", "=1+1", "a_b % c | d", "../../up");

  @TempDir Path folder;

  private Path hostileStudy() {
    List<String> types = List.of("phdmd", "phdmd-fgm", "dmd", "oi");
    String solvers =
        IntStream.range(0, LABELS.size())
            .mapToObj(k -> "{type: " + types.get(k) + ", label: '" + LABELS.get(k) + "'}")
            .collect(Collectors.joining(", ", "solvers=[", "]"));
    Path out = folder.resolve("deep/er/out");
    Cli.study(
            "paper/siso-msd",
            out,
            solvers,
            "name='<!--</title> ../x'",
            "sweep.training.noise=[0, 1e-9]",
            "repetitions=2")
        .succeeded();
    return out;
  }

  @Test
  void labelsStayText() throws IOException {
    Path out = hostileStudy();
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("&lt;/script&gt;&lt;img")
        .doesNotContain("<img src=x", "<!--</title>");
    assertThat(
            Cli.table(out.resolve("results.csv")).stream().map(row -> row.get("solver")).distinct())
        .containsExactly(LABELS.get(0), "'=1+1", LABELS.get(2), LABELS.get(3));
    assertThat(Files.readAllLines(out.resolve("series/case-0001/test.csv")).get(0))
        .contains(",'=1+1:y1,");
    assertThat(Files.readString(out.resolve("report.md")))
        .contains("| a\\_b % c \\| d |")
        .doesNotContain("<img src=x");
    for (String file : List.of("table.tex", "figures/case-0001/bode.tex")) {
      assertThat(Files.readString(out.resolve(file))).contains("a\\_b \\% c \\textbar{} d");
    }
    try (Stream<Path> files = Files.walk(folder)) {
      assertThat(files.filter(Files::isRegularFile))
          .allMatch(
              file ->
                  file.startsWith(out)
                      && file.getFileName().toString().matches("[a-z0-9][\\w.-]*"));
    }
  }

  @Test
  void columnNamesStayText() throws IOException {
    Path data =
        Files.writeString(
            folder.resolve("a_%.csv"),
            Files.readString(Cli.SAMPLES.resolve("msd6.csv"))
                .replace("y1", "<img src=x>_%")
                .replace("u1", "=1+1"));
    Cli.run(
            "fit",
            data,
            "--inputs",
            "=1+1",
            "--outputs",
            "<img*",
            "--hamiltonian",
            "learn",
            "--out",
            folder.resolve("fit"))
        .succeeded();
    assertThat(Files.readString(folder.resolve("fit/report.html"))).doesNotContain("<img src=x");
    assertThat(Files.readString(folder.resolve("fit/figures/training-output-1.tex")))
        .contains("ylabel={\\textless{}img src=x\\textgreater{}\\_\\%}");
    assertThat(Files.readAllLines(folder.resolve("fit/figures/training-input.csv")).get(0))
        .isEqualTo("s1-1-1-x,s1-1-1-y");
  }

  @Test
  void chartsWorkInChromium() throws IOException, InterruptedException {
    assertThat(probe(hostileStudy(), "probe.js", 800))
        .containsExactly(
            "<title>figures=19 empty=0 tooltip=true zoomed=true svg=true worst=inf switched=true"
                + " requests=0 injected=0</title>");
  }

  @Test
  void aStudyLeadsWithItsFindingAndHidesNoColumn() throws IOException, InterruptedException {
    Cli.study(
            "three-systems",
            folder.resolve("three-systems"),
            "repetitions=2",
            "save=[]",
            "problems.2=null",
            "problems.ladder.sweep={order: [4, 6]}")
        .succeeded();
    assertThat(probe(folder.resolve("three-systems"), "study-probe.js", 1280))
        .containsExactly(
            "<title>first=finding cut=0 cards=0 keys=problem,order shown=ladder,4</title>");
  }

  @Test
  void aFitLeadsWithItsVerdictAndFitsANarrowScreen() throws IOException, InterruptedException {
    Cli.fitMotor("learn", folder.resolve("fit"), "--tune").succeeded();
    assertThat(probe(folder.resolve("fit"), "fit-probe.js", 500))
        .containsExactly(
            "<title>first=verdict good"
                + " shown=training-output-1,training-state-2,training-residual-1,training-correlation-1,training-spectrum-1,training-input-correlation-1"
                + " folded=singular-values cut=0</title>");
  }

  /** The title that a script leaves in a folder's report. */
  private List<String> probe(Path results, String script, int width)
      throws IOException, InterruptedException {
    Path browser = Cli.tool("chromium", "chromium-browser", "google-chrome");
    String page = Files.readString(results.resolve("report.html"));
    Path probed =
        Files.writeString(
            folder.resolve("probed.html"),
            page
                + "<script>"
                + Files.readString(Path.of("src/test/resources", script))
                + "</script>");
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--virtual-time-budget=20000",
                "--window-size=" + width + ",600",
                "--dump-dom",
                probed.toUri().toString()));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add(1, "--no-sandbox");
    }
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(folder.resolve("dom").toFile())
            .redirectError(folder.resolve("log").toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }

    // The page's security policy blocks every request, and reports each attempt on the console.
    assertThat(page).contains("default-src 'none'");
    assertThat(Files.readAllLines(folder.resolve("log")))
        .noneMatch(line -> line.contains("CONSOLE"));
    return Files.readAllLines(folder.resolve("dom")).stream()
        .filter(line -> line.startsWith("<title>"))
        .toList();
  }
}
