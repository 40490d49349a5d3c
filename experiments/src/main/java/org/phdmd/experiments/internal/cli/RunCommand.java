package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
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
import org.phdmd.experiments.internal.study.Shard;
import org.phdmd.experiments.internal.study.StudyRun;
import org.phdmd.reports.study.StudyIndex;
import org.phdmd.reports.study.StudyReport;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
      "  phdmd run study.yaml --add-solver mine.py",
      "  phdmd run a.yaml b.yaml --out results/both",
      "  phdmd run study.yaml --shard 2/8"
    })
final class RunCommand extends Subcommand {
  @Mixin StudyFlags flags = new StudyFlags();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many cores to use (default: all).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description =
          "Run the Kth of N parts, beside the others if you like. The same command without this"
              + " finishes what is missing, and reports.")
  @Nullable String shard;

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
    Shard part = shard == null ? null : Shard.parse(shard);
    List<Study> studies = flags.load(registry);
    Path parent = flags.parent();
    List<Path> folders = studies.stream().map(flags::folder).toList();
    // Each is checked before any runs, and let go when it is done.
    Deque<StudyRun> runs =
        IntStream.range(0, studies.size())
            .mapToObj(k -> new StudyRun(studies.get(k), folders.get(k), threads))
            .collect(Collectors.toCollection(ArrayDeque::new));
    if (part != null) {
      return runShard(part, studies, runs);
    }
    if (studies.size() > 1) {
      try (OutputFolder folder = new OutputFolder(parent)) {
        folder.requireFree(ResultFolder.INDEX);
      }
    }
    StudyIndex index = new StudyIndex();
    int status = 0;
    for (int k = 0; k < studies.size(); k++) {
      StudyRun.Summary summary = runs.remove().run(flags.fresh, commandLine(), err());
      StudyReport report = summary.report();
      out()
          .println(
              Words.printable(studies.get(k).name() + " (" + report.subtitle() + ")")
                  + "\n\n"
                  + report.terminal());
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
      index.add(studies.get(k).name(), Escape.folderName(studies.get(k).name()), report);
    }
    if (studies.size() > 1) {
      try (OutputFolder folder = new OutputFolder(parent)) {
        folder.write(ResultFolder.INDEX, index.html());
      }
      out().println("Index: " + parent.resolve(ResultFolder.INDEX));
    }
    return status;
  }

  private int runShard(Shard part, List<Study> studies, Deque<StudyRun> runs) {
    long failures = 0;
    for (Study study : studies) {
      StudyRun.Part done = runs.remove().run(part, flags.fresh, err());
      out()
          .println(
              Words.printable(study.name())
                  + ", shard "
                  + part
                  + ": "
                  + done.cases()
                  + " of "
                  + Words.count(done.all(), "case"));
      failures += done.failures();
    }
    out()
        .println("When all shards have ended: phdmd " + Words.printable(Escape.shell(flags.run())));
    if (failures > 0) {
      err()
          .println(
              "error: "
                  + Words.count(failures, "row")
                  + " failed; that command tries those cases again, and gives the reasons");
    }
    return failures > 0 ? 1 : 0;
  }
}
