package org.phdmd.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.phdmd.experiments.internal.config.Order;
import org.phdmd.experiments.internal.fit.FitRequest;
import org.phdmd.experiments.internal.fit.FitRun;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.reports.internal.table.SheetText;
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
          "Tables, workbooks, or MAT, HDF5, NPZ or NPY files; each is one trajectory. - is standard"
              + " input.")
  List<Path> data = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for model.mat, fit.json and report.html.")
  Path root = Path.of("");

  @Option(
      names = "--hamiltonian",
      paramLabel = "H",
      description =
          "FILE, NUMBER, NUMBERS for a diagonal, identity or learn: the matrix of the energy x'Hx/2"
              + " (default: H in the data).")
  @Nullable String hamiltonian;

  @Option(names = "--solver", paramLabel = "NAME", description = "Default: phdmd. See phdmd list.")
  String solver = "phdmd";

  @Option(
      names = "--option",
      paramLabel = "KEY=VALUE",
      description = "An option of the solver, such as smoothing=21.")
  List<String> options = new ArrayList<>();

  @Option(
      names = "--order",
      paramLabel = "R|full|auto",
      description = "Reduce the states to R POD modes (default: full).")
  @Nullable String order;

  @Option(
      names = "--validate",
      paramLabel = "DATA",
      description = "Further data that are only scored.")
  List<Path> validation = new ArrayList<>();

  @Option(
      names = "--tune",
      description =
          "Choose the derivative, window and order that were left open, by cross-validation.")
  boolean tune;

  @Mixin ColumnFlags columns = new ColumnFlags();

  @Override
  public Integer call() {
    String named = order;
    Order chosen =
        named == null ? null : Document.of("--order", Map.of()).locating(() -> Order.of(named, ""));
    FitRun.Summary summary;
    try (Progress progress = new Progress(err())) {
      summary =
          new FitRun(
                  new FitRequest(
                      data,
                      validation,
                      columns.keys(),
                      columns.step,
                      hamiltonian,
                      solver,
                      options,
                      chosen,
                      tune),
                  progress)
              .run(root, commandLine());
    }
    out().println(SheetText.terminal(summary.table()));
    warn(summary.notes());
    out()
        .println(
            "Data:   "
                + summary.data()
                + "\nModel:  "
                + root.resolve("model.mat")
                + "\nReport: "
                + root.resolve("report.html"));
    return 0;
  }
}
