package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.runtime.Platform;

/** The release archive, unpacked in a path with spaces and used through its launcher. */
class ReleaseIT {
  @TempDir static Path folder;

  private static Path home;

  @BeforeAll
  static void unpack() throws IOException {
    assumeTrue(File.separatorChar == '/', "these tests use the Unix launcher");
    Path target = Files.createDirectory(folder.resolve("with spaces"));
    try (ZipFile zip = new ZipFile("target/phdmd-" + Platform.version() + ".zip")) {
      for (ZipEntry entry : zip.stream().filter(each -> !each.isDirectory()).toList()) {
        Files.createDirectories(target.resolve(entry.getName()).getParent());
        Files.copy(zip.getInputStream(entry), target.resolve(entry.getName()));
      }
    }
    home = target.resolve("phdmd-" + Platform.version());
    assertThat(home.resolve("phdmd").toFile().setExecutable(true)).isTrue();
  }

  private static Process start(String script) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-ec", script)
            .directory(home.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile());
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put("PATH", System.getProperty("java.home") + "/bin:" + System.getenv("PATH"));
    return builder.start();
  }

  private static Cli shell(String script) throws IOException, InterruptedException {
    return new Cli(
            start(script).waitFor(),
            Files.readString(folder.resolve("out")),
            Files.readString(folder.resolve("err")))
        .succeeded();
  }

  private static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(home.resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @Test
  void runsThroughALinkInAGermanLocaleOnTheJavaBackEnd() throws IOException, InterruptedException {
    Cli result =
        shell(
            "mkdir bin; ln -s ../phdmd bin/link; cd bin; PHDMD_BACKEND=java"
                + " PHDMD_JAVA_OPTS='-Duser.language=de -Duser.country=DE' ./link run"
                + " ../experiments/configs/paper/siso-msd.yaml");
    assertThat(result.out()).contains("Report: results/siso-msd/report.html", "4.29e-04");
    assertThat(Cli.json(home.resolve("bin/results/siso-msd/results.json")))
        .containsEntry("backend", "java");
    assertThat(
            List.of(
                "phdmd.cmd",
                "licenses/OpenBLAS.txt",
                "licenses/lz4.txt",
                "licenses/hipparchus-core/META-INF/NOTICE.txt"))
        .allMatch(name -> Files.exists(home.resolve(name)));
  }

  @Test
  void fallsBackWithOneWarningWhereOpenBlasDoesNotLoad() throws IOException, InterruptedException {
    Cli result =
        shell(
            "java -Dorg.bytedeco.javacpp.loadlibraries=false -jar lib/phdmd.jar run"
                + " experiments/configs/paper/siso-msd.yaml --out fallback");
    assertThat(result.err().lines().filter(line -> line.contains("OpenBLAS did not load")))
        .hasSize(1);
    assertThat(Cli.json(home.resolve("fallback/results.json"))).containsEntry("backend", "java");
  }

  @Test
  void fortyThousandSnapshotsFitASmallHeap() throws IOException, InterruptedException {
    assertThat(
            shell(
                    "PHDMD_JAVA_OPTS=-Xmx256m ./phdmd run"
                        + " experiments/configs/paper/siso-msd-small-step.yaml")
                .out())
        .contains("2.90e-02");
  }

  /** Starts the command, and kills it as soon as that file exists. */
  private static void killOnceWritten(String command, String file)
      throws IOException, InterruptedException {
    Process process = start(command);
    while (process.isAlive() && !Files.exists(home.resolve(file))) {
      Thread.sleep(2);
    }
    process.destroyForcibly().waitFor();
  }

  @Test
  void continuesAfterAKill() throws IOException, InterruptedException {
    String command =
        "exec ./phdmd run experiments/configs/paper/siso-msd-noisy.yaml --set repetitions=200 --out"
            + " killed";
    killOnceWritten(command, "killed/.phdmd/cases/0-3.json");
    assertThat(shell(command).err()).containsPattern("continuing in killed: [1-9]\\d* of 200");
    assertThat(Cli.table(home.resolve("killed/results.csv")))
        .hasSize(600)
        .allMatch(row -> row.get("status").equals("ok"));
  }

  private static String block(String page, String language, String marker) throws IOException {
    return blocks(page, language).stream()
        .filter(block -> block.contains(marker))
        .findFirst()
        .orElseThrow();
  }

  /** The motor that made the example files has the poles −21 ± 16.25i. */
  private static void assertIsTheMotor(String model) {
    assertThat(
            Analysis.of(ModelFiles.read(home.resolve(model)).system())
                .poles()
                .get(0)
                .subtract(new Complex(-21, 16.25))
                .norm())
        .isLessThan(0.2);
  }

  @Test
  void theReadmesFitsWork() throws IOException, InterruptedException {
    shell(block("README.md", "sh", "speaker-log.csv").replaceAll("(?m)^mvn .*", ""));
    assertThat(home.resolve("results/speaker-log/model.mat")).exists();
    assertThat(home.resolve("results/filter/report.html")).exists();
    shell(block("README.md", "sh", "motor-log.csv"));
    assertIsTheMotor("results/motor/model.mat");
  }

  @Test
  void theManualsJavaProgramWorks() throws IOException, InterruptedException {
    Files.writeString(
        home.resolve("FitMotor.java"), block("docs/java.md", "java", "class FitMotor"));
    Cli result =
        shell(
            block("docs/java.md", "sh", "FitMotor.java")
                .replace("experiments/target/phdmd.jar", "lib/phdmd.jar"));
    assertThat(result.out()).contains("tuned: ", "test_l2_error = 0.0");
    assertThat(result.err()).isEmpty();
    assertIsTheMotor("motor.mat");
    assertThat(Files.readString(home.resolve("motor.html")))
        .contains("Fit to motor.csv", "Candidates of the tuning");
  }

  @ParameterizedTest
  @CsvSource({
    "python, py, 'python3 -c \"import scipy\"', python3",
    "matlab, m, octave-cli --version, octave-cli"
  })
  void theManualsScriptsFitArrays(String language, String ending, String probe, String program)
      throws IOException, InterruptedException {
    String path = pathWith(probe);
    Files.writeString(
        home.resolve("example." + ending), block("docs/scripts.md", language, "fit("));
    assertThat(shell(path + program + " example." + ending).out())
        .containsPattern("(?s)-2[01]\\.\\d+ *[+-] *16\\.\\d");
  }

  /** The start of a script in which the probe succeeds. Without one, the test is skipped. */
  private static String pathWith(String probe) throws IOException, InterruptedException {
    // Debian's SciPy belongs to the system's Python, which need not be the first on the path.
    String path = start(probe).waitFor() == 0 ? "" : "export PATH=/usr/bin:$PATH; ";
    boolean present = path.isEmpty() || start(path + probe).waitFor() == 0;
    assertThat(present || !Boolean.getBoolean("phdmd.tools.required")).as(probe).isTrue();
    assumeTrue(present, "this test needs " + probe);
    return path;
  }

  @Test
  void theManualLeadsFromAFunctionToAPaper() throws IOException, InterruptedException {
    String path = pathWith("python3 -c 'import scipy' && kpsewhich pgfplots.sty booktabs.sty");
    String page = "docs/own-method.md";
    Files.writeString(home.resolve("mine.py"), block(page, "python", "def mine"));
    Files.writeString(home.resolve("paper.tex"), block(page, "latex", "twocolumn"));
    assertThat(
            shell(
                    path
                        + block(page, "sh", "mine.py").strip()
                        + " --set repetitions=2 --set training.relative-noise=0.01")
                .out())
        .contains("Over 3 problems", "2 draws are too few")
        .containsPattern("(?m)^mine ");
    assertThat(shell("pdflatex -halt-on-error -interaction=nonstopmode paper.tex").out())
        .contains("Output written")
        .doesNotContain("Overfull");
  }

  @Test
  void leastSquaresInNumpyGetsTheRowsOfOi() throws IOException, InterruptedException {
    Files.writeString(
        home.resolve("rows.py"),
        block("docs/scripts.md", "python", "phdmd.run")
            .replace(
                "settings={",
                "add_solver='scripts/examples/least_squares.py', out='rows',"
                    + " settings={'sweep.order': [4, 6], "));
    assertThat(shell(pathWith("python3 -c 'import scipy'") + "python3 rows.py").out())
        .contains("('least_squares', ");
    for (String order : List.of("4", "6")) {
      Map<String, String> oi =
          Cli.row(home.resolve("rows/results.csv"), "solver", "oi", "order", order);
      Map<String, String> own =
          Cli.row(home.resolve("rows/results.csv"), "solver", "least_squares", "order", order);
      for (String error : List.of("h2_error", "hinf_error", "train_l2_error", "test_l2_error")) {
        assertThat(Cli.number(own, error)).isCloseTo(Cli.number(oi, error), withinPercentage(1e-4));
      }
    }
  }

  @Test
  void theNextRunRemovesWhatAKilledOneLeftOfItsCommand() throws IOException, InterruptedException {
    Path script =
        Files.writeString(
            home.resolve("slow.sh"),
            "#!/bin/sh\n"
                + "cd ../../..\n"
                + "[ -e pid ] && exit 77\n"
                + "echo $$ > new; mv new pid; exec sleep 600\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    String command =
        "mkdir -p calls; TMPDIR=\"$PWD/calls\" exec ./phdmd run"
            + " experiments/configs/paper/siso-msd.yaml --add-solver slow.sh --out slow";
    killOnceWritten(command, "pid");
    ProcessHandle left =
        ProcessHandle.of(Long.parseLong(Files.readString(home.resolve("pid")).strip()))
            .orElseThrow();
    assertThat(home.resolve("calls")).isNotEmptyDirectory();
    shell(command);
    assertThat(left.info().command()).isEmpty();
    assertThat(home.resolve("calls")).isEmptyDirectory();
  }

  @Test
  void n4sidRunsBesidePortFit() throws IOException, InterruptedException {
    assertThat(
            shell(
                    pathWith("octave-cli --eval 'pkg load control'")
                        + "./phdmd run experiments/configs/n4sid.yaml --allow-commands")
                .out())
        .contains("port-fit is best");
    assertThat(
            Cli.number(
                Cli.row(home.resolve("results/n4sid/summary.csv"), "solver", "n4sid"),
                "h2_error_median"))
        .isLessThan(0.05);
  }

  @Test
  void aFitWithoutAFolderGoesToResultsAndLogsItsStagesIfAsked()
      throws IOException, InterruptedException {
    Cli result =
        shell(
            "gzip < docs/examples/motor.csv > 'run 1.csv.gz'; "
                + FIT
                + "'run 1.csv.gz' --tune --verbose");
    assertIsTheMotor("results/run 1/model.mat");
    assertThat(result.err())
        .containsPattern(
            "(?s)read: 401 samples.* s\\n"
                + ".*tune phdmd: .*estimate phdmd: .*evaluate phdmd: .*write: ");
  }

  @Test
  void theManualsPluginLoadsFromAnOutsideFolder() throws IOException, InterruptedException {
    Files.writeString(
        home.resolve("RidgeModule.java"), block("docs/java.md", "java", "extends PluginModule"));
    String script = block("docs/java.md", "sh", "PHDMD_CLASSPATH");
    assertThat(shell(script.replace("experiments/target/phdmd.jar", "lib/phdmd.jar")).out())
        .containsPattern("(?m)^ridge ")
        .contains("slowest rate");
  }

  @Test
  void theSchemaFileIsCurrentAndCompletionLoads() throws IOException, InterruptedException {
    assertThat(shell("./phdmd schema").out())
        .as("run ./phdmd schema > experiments/configs/study.schema.json")
        .isEqualTo(Files.readString(Path.of("configs/study.schema.json")));
    assertThat(shell("source <(./phdmd completion); complete -p phdmd").out())
        .contains("_complete_phdmd");
  }

  private static final String FIT =
      "./phdmd fit --states current,speed --inputs voltage --outputs current --hamiltonian"
          + " 0.05,0.002 ";

  @Test
  void pipesWorkInBothDirections() throws IOException, InterruptedException {
    String log = "docs/examples/motor.csv";
    Cli result =
        shell(
            String.join(
                "\n",
                "set -o pipefail; phdmd() { timeout 60 ./phdmd \"$@\"; }; mkfifo twice sink",
                "gzip < " + log + " | " + FIT + "- --validate - --out piped >&2",
                "cat "
                    + log
                    + " > twice & timeout 60 "
                    + FIT
                    + "twice --validate twice --out named >&2",
                "phdmd simulate <(cat piped/model.mat) - --out /dev/stdout < "
                    + log
                    + " | sed -n 1p",
                "wc -l < sink & phdmd simulate named/model.mat " + log + " --out sink >&2; wait",
                "(echo time,voltage; seq 100000 | sed 's/$/,1/') | phdmd simulate piped/model.mat -"
                    + " --out - | head -n 1",
                "phdmd export rcl-ladder --out - | phdmd analyze - | grep passive",
                "cd docs/examples; ../../phdmd run - --out ../../from-pipe < motor-study.yaml >&2;"
                    + " cd ../..",
                "phdmd inspect - < /dev/null || echo $?",
                "phdmd inspect /dev/zero || echo $?",
                "phdmd simulate piped/model.mat " + log + " --out - > /dev/full || echo $?"));
    assertThat(result.out().lines().map(line -> line.replaceAll(" +", " ").strip()))
        .containsExactly("t,y1", "402", "t,y1", "passive true", "2", "2", "2");
  }

  @Test
  void aFailedWriteLeavesTheEarlierFitWhole() throws IOException, InterruptedException {
    String fit = FIT + "docs/examples/motor.csv --out kept";
    assertThat(
            shell(
                    fit
                        + " > /dev/null; cp -r kept before; (ulimit -f 200; "
                        + fit
                        + " --solver oi) 2>&1 | cat; diff -r -x .phdmd before kept")
                .out())
        .contains("cannot be written");
  }

  @Test
  void aLargeStudyFinishesInItsHeapOrIsRefusedAtOnce() throws IOException, InterruptedException {
    String run =
        "PHDMD_JAVA_OPTS=-Xmx48m ./phdmd run experiments/configs/paper/siso-msd.yaml --set"
            + " 'save=[]' --set 'metrics=[]' --set repetitions=";
    assertThat(shell(run + "60000 --out refused || test $? = 2 -a ! -e refused").err())
        .contains("180000 fits", "of memory");
    shell(run + "5000 --out finished");
    assertThat(Files.readAllLines(home.resolve("finished/results.csv"))).hasSize(15_001);
  }

  @Test
  void theLauncherCopesWithAMissingLocaleAndAnotherCollector()
      throws IOException, InterruptedException {
    String script =
        "name=$(printf 'gr\\303\\266\\303\\237e.csv'); cp docs/examples/motor.csv $name; unset"
            + " LC_ALL LC_CTYPE; echo -XX:+UseG1GC > flags; for setting in LANG=xx_YY.UTF-8"
            + " 'LANG=C.UTF-8 LC_TIME=xx_YY' _JAVA_OPTIONS=-XX:+UseG1GC JDK_JAVA_OPTIONS=@flags; do"
            + " env $setting ./phdmd inspect $name; done";
    assertThat(shell(script).out().lines().filter(line -> line.startsWith("401 samples")))
        .hasSize(4);
  }

  /**
   * The mock keeps each job's script and options, and answers as Slurm does for several clusters.
   */
  @Test
  void aRequeuedShardContinuesFromAnyFolderWithTheHeapOfItsJob()
      throws IOException, InterruptedException {
    Path mock = Files.createDirectory(home.resolve("mock")).resolve("sbatch");
    Files.writeString(
        mock,
        """
        #!/bin/sh
        job=$(dirname "$0")/array; [ -e "$job" ] && job=$(dirname "$0")/report
        for word; do case $word in --wrap=*) printf '%s\\n' "${word#--wrap=}" >"$job" ;; *) echo "$word" >>"$job.options" ;; esac; done
        echo '101;alpha'
        """);
    assertThat(mock.toFile().setExecutable(true)).isTrue();
    Cli result =
        shell(
            """
            mock=$PWD/mock
            PATH=$mock:$PATH ./phdmd submit experiments/configs/paper/siso-msd.yaml --shards 1 --fresh --out queued --sbatch=--clusters=alpha,beta
            cd /
            export SLURM_ARRAY_TASK_ID=1
            sh "$mock/array"
            SLURM_RESTART_COUNT=1 sh "$mock/array"
            SLURM_MEM_PER_CPU=250 SLURM_CPUS_PER_TASK=2 sh "$mock/report"
            """);
    assertThat(result.err().lines().filter(line -> line.contains("1 of 1 case already done")))
        .hasSize(2);
    assertThat(Files.readAllLines(mock.resolveSibling("report.options")))
        .contains("--dependency=afterany:101", "--clusters=alpha")
        .doesNotContain("--clusters=alpha,beta");
    assertThat(home.resolve("queued/results.json"))
        .content()
        .containsPattern("\"heap\" : \"3\\d\\d MB");
  }

  /**
   * A process that the signal itself ends has run no destructor of OpenBLAS. Perl tells that from
   * an exit with the same status. The pipe stays open, so that the copy of it is there to be
   * removed.
   */
  @Test
  void sigtermEndsTheProcessWithoutAnExitAndLeavesNoTemporaryFile()
      throws IOException, InterruptedException {
    Cli.tool("perl");
    Cli result =
        shell(
            """
            mkdir scratch
            PHDMD_JAVA_OPTS=-Djava.io.tmpdir=scratch perl -e '
              my $pid = open(my $pipe, "|-", "./phdmd", "analyze", "-") or die;
              syswrite $pipe, "MATLAB";
              select undef, undef, undef, 0.05 until grep { -s } <scratch/*.pipe>;
              kill "TERM", $pid; waitpid $pid, 0; print "signal ", $? & 127'
            """);
    assertThat(result.out()).isEqualTo("signal 15");
    assertThat(home.resolve("scratch")).isEmptyDirectory();
  }
}
