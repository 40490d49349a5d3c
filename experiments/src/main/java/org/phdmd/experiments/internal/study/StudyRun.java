package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.config.StudyKeys;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.score.Outcome;

/** A study that has passed its checks and is ready to run. */
public final class StudyRun {
  private static final String FINGERPRINT = OutputFolder.PRIVATE + "/fingerprint";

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
    shared = new Shared(threads);
    preflight = new Preflight(study, shared);
    preflight.requireDisk(root);
  }

  /** Continues an earlier run of the same study in the folder, unless {@code fresh}. */
  public StudyReport run(boolean fresh, String command, PrintWriter err) {
    try (OutputFolder folder = new OutputFolder(root);
        Progress progress = new Progress(err)) {
      List<Unit> units = Unit.schedule(study, threads);
      folder.requireFree(StudyReport.FILES.toArray(String[]::new));
      if (study.keys().save().contains(StudyKeys.Output.MODELS)
          && Files.exists(root.resolve("models"))) {
        units.forEach(
            unit ->
                study.solverLabels().forEach(label -> folder.requireFree(unit.modelFile(label))));
      }
      String fingerprint = Fingerprint.of(study);
      Optional<String> before = folder.read(FINGERPRINT);
      Map<String, UnitResult> results = new ConcurrentHashMap<>();
      if (!fresh && before.equals(Optional.of(fingerprint))) {
        units.forEach(
            unit ->
                UnitResult.load(folder, unit)
                    .ifPresent(result -> results.put(unit.recordFile(), result)));
        err.println(
            "continuing in "
                + root
                + ": "
                + results.size()
                + " of "
                + Words.count(units.size(), "case")
                + " already done");
      } else {
        if (!fresh && before.isPresent()) {
          err.println("the config, the data or the program changed, so " + root + " starts afresh");
        }
        folder.clear();
        folder.write(FINGERPRINT, fingerprint);
      }
      progress.start(study.name(), units.size(), results.size());
      UnitRunner runner = new UnitRunner(study, shared, folder);
      work(
          units.stream().filter(unit -> !results.containsKey(unit.recordFile())).toList(),
          unit -> {
            UnitResult result = runner.run(unit);
            result.save(folder, unit);
            results.put(unit.recordFile(), result);
            progress.step();
          });
      StudyReport report =
          new StudyReport(
              study, unit -> requireNonNull(results.get(unit.recordFile())), preflight.notes());
      report.write(folder, command);
      return report;
    }
  }

  /**
   * The threads go to the cases, as far as memory allows, or else to the linear algebra of one case
   * at a time.
   */
  private void work(List<Unit> units, Consumer<Unit> task) {
    int workers =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(threads, units.size()),
                    Memory.limit() / Math.max(1, preflight.bytesPerCase())));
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
