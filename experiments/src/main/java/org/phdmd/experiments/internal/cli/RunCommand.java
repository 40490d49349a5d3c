package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Spellings;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.ResultFolder;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.study.StudyRun;
import org.phdmd.reports.study.StudyIndex;
import org.phdmd.reports.study.StudyReport;
import org.phdmd.reports.table.SheetText;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd run}. */
@Command(
    description =
        "Run studies that compare methods. After an interruption, the same command continues.",
    sortOptions = false,
    footer = {
      "",
      "Examples:",
      "  phdmd run study.yaml",
      "  phdmd run study.yaml --set training.noise=1e-4 --set repetitions=20",
      "  phdmd run a.yaml b.yaml --out results/both"
    })
final class RunCommand extends Subcommand {
  @Parameters(arity = "1..*", paramLabel = "CONFIG.yaml", description = "The studies.")
  List<Path> configs = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The result folder (default: results/NAME). With several studies, each gets DIR/NAME.")
  @Nullable Path root;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a key, given by its path. The value is YAML; null removes the key.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many cores to use (default: all).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--fresh", description = "Do not continue an earlier run in the folder.")
  boolean fresh;

  private final Registry registry;

  @Inject
  RunCommand(Registry registry) {
    this.registry = registry;
  }

  @Override
  Spelling spelling() {
    return Spellings.KEYS;
  }

  @Override
  public Integer call() throws IOException {
    Require.that(
        threads >= 1 && threads <= 1024, "--threads must be from 1 to 1024, but is " + threads);
    List<Study> studies =
        configs.stream().map(config -> Study.load(config, settings, registry)).toList();
    List<String> names = studies.stream().map(study -> Escape.folderName(study.name())).toList();
    Require.that(
        names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count()
            == names.size(),
        "two of the studies have the same name, and would share a folder: " + Words.list(names));
    Path parent = root != null ? root : Path.of("results");
    OutputFolder.requireFolder(parent);
    List<Path> folders =
        names.stream()
            .map(name -> root != null && studies.size() == 1 ? parent : parent.resolve(name))
            .toList();
    // Each is checked before any runs, and let go when it is done.
    Deque<StudyRun> runs =
        IntStream.range(0, studies.size())
            .mapToObj(k -> new StudyRun(studies.get(k), folders.get(k), threads))
            .collect(Collectors.toCollection(ArrayDeque::new));
    if (studies.size() > 1) {
      try (OutputFolder folder = new OutputFolder(parent)) {
        folder.requireFree(ResultFolder.INDEX);
      }
    }
    StudyIndex index = new StudyIndex();
    int status = 0;
    for (int k = 0; k < studies.size(); k++) {
      StudyRun.Summary summary = runs.remove().run(fresh, commandLine(), err());
      StudyReport report = summary.report();
      out()
          .println(
              Words.printable(studies.get(k).name() + " (" + report.subtitle() + ")")
                  + "\n\n"
                  + SheetText.terminal(report.lead()));
      warn(report.notes());
      warn(summary.moved().stream().toList());
      out()
          .println(
              "Report: "
                  + folders.get(k).resolve("report.html")
                  + " (beside it: report.md, results.csv)"
                  + (k + 1 < studies.size() ? "\n" : ""));
      if (report.failures() > 0 || report.isAllSkipped()) {
        err()
            .println(
                "error: "
                    + (report.failures() > 0
                        ? Words.count(report.failures(), "row")
                            + " failed; the same command tries those cases again"
                        : "no solver applies to these data"));
        status = Math.max(status, report.failures() > 0 ? 1 : 2);
      }
      index.add(studies.get(k).name(), names.get(k), report);
    }
    if (studies.size() > 1) {
      try (OutputFolder folder = new OutputFolder(parent)) {
        folder.write(ResultFolder.INDEX, index.html());
      }
      out().println("Index: " + parent.resolve(ResultFolder.INDEX));
    }
    return status;
  }
}
