package org.phdmd.experiments.internal.study;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.config.StudyKeys;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.output.ResultFolder;
import org.phdmd.experiments.internal.output.Work;
import org.phdmd.experiments.internal.score.Outcome;

/** A study that has passed its checks and is ready to run. */
public final class StudyRun {

  private final Study study;
  private final Path root;
  private final int threads;
  private final Shared shared;
  private final Preflight preflight;

  /** Checks the study and the folder. Nothing is written yet. */
  public StudyRun(Study study, Path root, int threads) {
    this.study = study;
    this.root = root;
    this.threads = threads;
    OutputFolder.requireFolder(root);
    shared = new Shared(threads);
    preflight = new Preflight(study, shared);
    preflight.requireDisk(root);
  }

  /** Continues an earlier run of the same study in the folder, unless {@code fresh}. */
  public StudyReport run(boolean fresh, String command, PrintWriter err) {
    try (ResultFolder results = new ResultFolder(root, Work.study(study.name()));
        Progress progress = new Progress(err)) {
      List<Unit> units = Unit.schedule(study, threads);
      results.requireFree(StudyReport.FILES.stream());
      if (study.keys().save().contains(StudyKeys.Output.MODELS)
          && Files.exists(root.resolve("models"))) {
        results.requireFree(
            units.stream().flatMap(unit -> study.solverLabels().stream().map(unit::modelFile)));
      }
      String fingerprint = Fingerprint.of(study);
      Predicate<OutputFolder> continues =
          each -> !fresh && each.read(Work.FINGERPRINT).equals(Optional.of(fingerprint));
      boolean drafted =
          (results.hasDraft() && continues.test(results.draft()))
              || (results.holdsResults() && !continues.test(results.inPlace()));
      OutputFolder folder = drafted ? results.draft() : results.inPlace();
      UnitResult[] done = new UnitResult[units.size()];
      if (continues.test(folder)) {
        units.forEach(
            unit ->
                UnitResult.load(folder, unit)
                    .ifPresent(result -> done[unit.number()] = result.withoutFiles()));
        err.println(
            "continuing in "
                + root
                + ": "
                + Arrays.stream(done).filter(Objects::nonNull).count()
                + " of "
                + Words.count(units.size(), "case")
                + " already done");
      } else {
        if (drafted) {
          if (!fresh && !results.holdsOtherWork()) {
            err.println(
                "the config, the data or the program changed, so "
                    + root
                    + " starts afresh; its results stay until the new ones are complete");
          }
          folder.clear();
        }
        folder.write(Work.FINGERPRINT, fingerprint);
      }
      List<Unit> left = units.stream().filter(unit -> done[unit.number()] == null).toList();
      progress.start(study.name(), units.size(), (long) units.size() - left.size());
      UnitRunner runner = new UnitRunner(study, shared, folder);
      work(
          left,
          unit -> {
            UnitResult result = runner.run(unit);
            result.save(folder, unit);
            done[unit.number()] = result.withoutFiles();
            progress.step();
          });
      StudyReport report = new StudyReport(study, unit -> done[unit.number()], preflight.notes());
      report.write(folder, command);
      if (drafted) {
        results
            .publish(report.failures() > 0 || report.isAllSkipped())
            .ifPresent(report.notes()::add);
      }
      return report;
    }
  }

  /**
   * The threads go to the cases, as far as memory allows, or else to the linear algebra of one case
   * at a time.
   */
  private void work(List<Unit> units, Consumer<Unit> task) {
    int workers = Math.max(1, Math.min(Math.min(threads, units.size()), preflight.casesAtOnce()));
    Backend.limitThreads(workers == 1 ? threads : 1);
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable RuntimeException> problem = new AtomicReference<>();
    Runnable loop =
        () -> {
          try {
            for (int k = next.getAndIncrement();
                k < units.size() && problem.get() == null;
                k = next.getAndIncrement()) {
              task.accept(units.get(k));
            }
          } catch (RuntimeException | Error e) {
            problem.compareAndSet(
                null,
                e instanceof RuntimeException unchecked
                    ? unchecked
                    : new ComputationException(Outcome.reason(e), e));
          }
        };
    List<CompletableFuture<Void>> others =
        IntStream.range(1, workers)
            .mapToObj(
                k ->
                    CompletableFuture.runAsync(
                        loop, job -> new Thread(job, "phdmd-case-" + k).start()))
            .toList();
    loop.run();
    others.forEach(CompletableFuture::join);
    RuntimeException first = problem.get();
    if (first != null) {
      throw first;
    }
  }
}
