package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.experiments.internal.config.OrderKey;
import org.phdmd.experiments.internal.fit.FitRequest;
import org.phdmd.experiments.internal.fit.FitRun;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.solvers.data.Order;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd fit}. */
@Command(
    description = "Fit a passive model to your own data.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  phdmd fit log.csv --inputs current --outputs voltage",
      "  phdmd fit filter.s2p",
      "  phdmd fit run1.csv run2.csv --hamiltonian H.mtx --out fitted",
      "  phdmd fit log.csv --states speed --inputs force --outputs speed \\",
      "      --hamiltonian learn --option feedthrough=none --tune --out fitted",
      "  phdmd fit snapshots.npz --hamiltonian mass.npz --order 50 --out fitted"
    })
final class FitCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description =
          "Tables, workbooks, or MAT, HDF5, NPZ or NPY files, each one trajectory; or Touchstone"
              + " files. - is standard input.")
  List<Path> data = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The folder for model.mat, fit.json and report.html (default: results/ and the name of"
              + " the data).")
  @Nullable Path root;

  @Option(names = "--json", description = "Print fit.json in place of the table.")
  boolean json;

  @Option(
      names = "--hamiltonian",
      paramLabel = "H",
      description =
          "FILE, NUMBER, NUMBERS for a diagonal, identity or learn: the matrix of the energy x'Hx/2"
              + " (default: H in the data).")
  @Nullable String hamiltonian;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description = "Default: phdmd, or port-fit without states, or frequency-fit. See phdmd list.")
  @Nullable String solver;

  @Option(
      names = "--option",
      paramLabel = "KEY=VALUE",
      description = "An option of the solver, such as smoothing=21.")
  List<String> options = new ArrayList<>();

  @Option(
      names = "--order",
      paramLabel = "R|full|auto",
      description =
          "The number of states: R POD modes of measured ones (default: full), or R states for data"
              + " without them (default: auto).")
  @Nullable String order;

  @Option(
      names = "--validate",
      paramLabel = "DATA",
      description = "Further data that are only scored.")
  List<Path> validation = new ArrayList<>();

  @Mixin PipelineFlags pipeline = new PipelineFlags();

  @Option(
      names = "--metrics",
      paramLabel = "NAMES",
      description =
          "What to compute, with commas between them (default: h2,hinf,trajectory). See phdmd"
              + " list.")
  @Nullable String metrics;

  @Mixin ColumnFlags columns = new ColumnFlags();

  @Mixin FrequencyFlags response = new FrequencyFlags();

  private final FitRun run;

  @Inject
  FitCommand(FitRun run) {
    this.run = run;
  }

  @Override
  public Integer call() {
    Parallel.limitKernels(threads());
    String named = order;
    Order chosen =
        named == null
            ? null
            : Document.of("--order", Map.of()).locating(() -> OrderKey.parse(named, ""));
    Path folder = root != null ? root : Path.of("results", stem(data.get(0)));
    FitRequest request =
        new FitRequest(
            data,
            validation,
            columns.keys(),
            response.keys(),
            columns.step,
            hamiltonian,
            solver,
            options,
            chosen,
            pipeline.keys(),
            metrics);
    FitRun.Summary summary;
    try (Progress progress = new Progress(err())) {
      summary = run.run(request, folder, commandLine(), spelling(), progress);
    }
    if (json) {
      out().print(summary.report().json());
      warn(summary.notes());
      return 0;
    }
    out().println(summary.report().verdict() + "\n\n" + summary.report().table());
    warn(summary.notes());
    out()
        .println(
            "Data:   "
                + summary.data()
                + "\nModel:  "
                + folder.resolve("model.mat")
                + "\nReport: "
                + folder.resolve("report.html"));
    return 0;
  }

  /**
   * The cores, unless the variables that OpenBLAS reads ask for fewer threads. It does not tell how
   * many it took.
   */
  private static int threads() {
    return Stream.of("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS")
        .map(System::getenv)
        .filter(value -> value != null && value.matches("[1-9]\\d{0,3}"))
        .map(Integer::valueOf)
        .findFirst()
        .orElse(Runtime.getRuntime().availableProcessors());
  }

  /** A file's name without its endings, or "fit" for a pipe and for a name that leaves nothing. */
  private static String stem(Path file) {
    String stem =
        String.valueOf(file.getFileName()).replaceFirst("(?i)(\\.[a-z0-9]{1,5})?(\\.gz)?$", "");
    return Pipes.isStream(file) || stem.matches("[. ]*") ? "fit" : stem;
  }
}
