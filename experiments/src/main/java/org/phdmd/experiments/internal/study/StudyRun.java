package org.phdmd.experiments.internal.study;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.Spellings;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.config.StudyKeys;
import org.phdmd.experiments.internal.output.FolderSubject;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.output.ResultFolder;
import org.phdmd.experiments.internal.output.ShardFolders;
import org.phdmd.reports.study.StudyReport;
import org.phdmd.reports.study.StudyResults;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Row;

/** A study that has passed its checks and is ready to run. */
public final class StudyRun {

  private final Study study;
  private final Path root;
  private final int threads;
  private final SharedWork shared;
  private final Preflight preflight;

  /** The report, and a note if earlier results in the folder had to move. */
  public record Summary(StudyReport report, Optional<String> moved) {}

  /** How many of all cases a shard has, and how many of its rows failed. */
  public record Part(int cases, int all, long failures) {}

  /** Checks the study and the folder. Nothing is written yet. */
  public StudyRun(Study study, Path root, int threads) {
    this.study = study;
    this.root = root;
    this.threads = threads;
    OutputFolder.requireFolder(root);
    shared = new SharedWork(threads);
    preflight = new Preflight(study, shared);
    preflight.requireDisk(root);
  }

  /** Refuses, without creating the folder, what would stop the study from being written to it. */
  public void requireWritable() {
    Path existing = root.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    Require.that(
        Files.isDirectory(existing) && Files.isWritable(existing),
        root + ": cannot be written, since " + existing + " is no folder that you may write to");
    if (Files.exists(root)) {
      try (ResultFolder results = new ResultFolder(root, FolderSubject.study(study.name()))) {
        requireFree(results);
        new ShardFolders(root, study.name(), Fingerprint.of(study)).requireIdle();
      }
    }
  }

  private void requireFree(ResultFolder results) {
    results.requireFree(StudyReport.FILES.stream());
    if (study.saves(StudyKeys.Output.MODELS) && Files.exists(root.resolve("models"))) {
      results.requireFree(
          Repetition.groups(study).stream()
              .flatMap(List::stream)
              .flatMap(
                  repetition ->
                      repetition.owner().solverLabels().stream().map(repetition::modelFile)));
    }
  }

  /** Continues an earlier run of the same study in the folder, unless {@code fresh}. */
  public Summary run(boolean fresh, String command, PrintWriter err) {
    try (ResultFolder results = new ResultFolder(root, FolderSubject.study(study.name()));
        Progress progress = new Progress(err)) {
      List<Repetition> all = Repetition.schedule(Repetition.groups(study), any -> true, threads);
      requireFree(results);
      String fingerprint = Fingerprint.of(study);
      ShardFolders shards = new ShardFolders(root, study.name(), fingerprint);
      shards.requireIdle();
      shards.outdated().ifPresent(note -> err.println("note: " + note));
      Predicate<OutputFolder> continues =
          each -> !fresh && each.read(FolderSubject.FINGERPRINT).equals(Optional.of(fingerprint));
      boolean drafted =
          (results.hasDraft() && continues.test(results.draft()))
              || (results.holdsResults() && !continues.test(results.inPlace()));
      OutputFolder folder = drafted ? results.draft() : results.inPlace();
      boolean continuing = continues.test(folder);
      if (!continuing) {
        if (drafted) {
          if (!fresh && !results.holdsOtherWork()) {
            err.println(
                "the config, the data or the program changed, so "
                    + root
                    + " starts afresh; its results stay until the new ones are complete");
          }
          folder.clear();
        }
        folder.write(FolderSubject.FINGERPRINT, fingerprint);
      }
      continuing |= shards.gather(fresh ? null : folder) > 0 && !fresh;
      StudyReport report =
          new StudyReport(results(complete(all, folder, continuing, progress, err)));
      StageLog.timed(
          "report", () -> write(report, folder, command), count -> Words.count(count, "file"));
      return new Summary(
          report,
          drafted
              ? results.publish(report.failures() > 0 || report.isAllSkipped())
              : Optional.empty());
    }
  }

  /**
   * Runs one shard, or what an earlier run of it has left. It may run beside the others, and writes
   * no report.
   */
  public Part run(Shard shard, boolean fresh, PrintWriter err) {
    List<List<Repetition>> groups = Repetition.groups(study);
    List<Repetition> own =
        Repetition.schedule(
            groups, shard.of(groups, each -> preflight.cost(each.owner()))::contains, threads);
    try (OutputFolder folder =
            new ShardFolders(root, study.name(), Fingerprint.of(study))
                .open(shard.number(), shard.count());
        Progress progress = new Progress(err)) {
      if (fresh) {
        folder.clear();
      }
      List<RepetitionResult> done = complete(own, folder, !folder.isEmpty(), progress, err);
      return new Part(
          own.size(),
          size(),
          done.stream()
              .flatMap(result -> result.rows().stream())
              .filter(row -> row.status().equals(Row.FAILED))
              .count());
    }
  }

  /** How many pieces of work there are: one for each case and repetition. */
  public int size() {
    return study.cases().stream().mapToInt(each -> each.keys().repetitions()).sum();
  }

  /**
   * The results of those repetitions, by their indices. Those that the folder holds are taken from
   * it.
   */
  private List<RepetitionResult> complete(
      List<Repetition> all,
      OutputFolder folder,
      boolean continuing,
      Progress progress,
      PrintWriter err) {
    Map<Long, RepetitionResult> done = Collections.synchronizedMap(new TreeMap<>());
    if (continuing) {
      all.forEach(
          repetition ->
              RepetitionResult.load(folder, repetition)
                  .ifPresent(result -> done.put(repetition.index(), result.withoutFiles())));
      err.println(
          "continuing in "
              + root
              + ": "
              + done.size()
              + " of "
              + Words.count(all.size(), "case")
              + " already done");
    }
    List<String> labels = study.solverLabels();
    progress.start(study.name(), all.size(), done.size());
    work(
        all.stream().filter(repetition -> !done.containsKey(repetition.index())).toList(),
        repetition -> {
          RepetitionResult result =
              new RepetitionRunner(study, shared, folder, repetition, labels).run();
          result.save(folder, repetition);
          done.put(repetition.index(), result.withoutFiles());
          progress.step();
        });
    return List.copyOf(done.values());
  }

  private int write(StudyReport report, OutputFolder folder, String command) {
    Map<String, FileAccess.Content> files =
        report.files(command, study.saves(StudyKeys.Output.FIGURES));
    files.forEach(folder::write);
    return files.size();
  }

  private StudyResults results(List<RepetitionResult> done) {
    List<StudyResults.CaseResults> cases = new ArrayList<>();
    int first = 0;
    for (Case each : study.cases()) {
      int repetitions = each.keys().repetitions();
      List<RepetitionResult> own = done.subList(first, first + repetitions);
      first += repetitions;
      boolean noisy = each.sources().stream().anyMatch(source -> source.keys().isNoisy());
      boolean measured = each.sources().stream().anyMatch(source -> source.keys().files() != null);
      cases.add(
          new StudyResults.CaseResults(
              CaseRows.of(
                  each.index(),
                  each.problem().label(),
                  each.swept(),
                  Objects.requireNonNullElse(each.keys().baseline(), each.solverLabels().get(0)),
                  noisy
                      ? CaseRows.Data.NOISY
                      : measured ? CaseRows.Data.MEASURED : CaseRows.Data.EXACT,
                  own.stream().map(RepetitionResult::rows).toList()),
              each.modelLabel(),
              own.get(0).charts(),
              own.get(0).iterations()));
    }
    Map<String, String> footnotes = new LinkedHashMap<>();
    footnotes.put(
        "Seed",
        Words.list(
                study.cases().stream()
                    .map(each -> String.valueOf(each.keys().seed()))
                    .distinct()
                    .toList())
            + (done.size() > cases.size()
                ? "; the figures of a case show its first repetition"
                : ""));
    if (done.stream().anyMatch(RepetitionResult::seriesLeftOut)) {
      footnotes.put(
          "Series",
          "Trajectories that would make more than "
              + SeriesFiles.BUDGET
              + " numbers over all cases are not in the folder series.");
    }

    return new StudyResults(
        study.name(),
        study.solverLabels(),
        cases,
        study.resolved(),
        Spellings.KEYS.texts(List.copyOf(preflight.notes())),
        footnotes);
  }

  /**
   * The threads go to the cases, as far as memory allows, or else to the linear algebra of one case
   * at a time. That is decided for the whole study, so that a part of it has the same round-off.
   */
  private void work(List<Repetition> all, Consumer<Repetition> task) {
    int workers = Math.max(1, Math.min(Math.min(threads, size()), preflight.casesAtOnce()));
    Parallel.limitKernels(workers == 1 ? threads : 1);
    Parallel.forEach(all, Math.min(workers, all.size()), task);
  }
}
