package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Spellings;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.ResultFolder;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.study.Shard;
import org.phdmd.experiments.internal.study.StudyRun;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code phdmd submit}. */
@Command(
    description =
        "Run studies under Slurm: a job array of shards, and a final job that finishes what is"
            + " missing and reports.",
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  phdmd submit study.yaml --shards 16 --sbatch=--time=30 --sbatch=-c4"
    })
final class SubmitCommand extends Subcommand {
  /** A shard that Slurm has requeued continues what it began. */
  private static final String FRESH_UNLESS_REQUEUED =
      " $([ \"${SLURM_RESTART_COUNT:-0}\" != 0 ] || echo --fresh)";

  @Mixin StudyFlags flags = new StudyFlags();

  @Option(
      names = "--shards",
      required = true,
      paramLabel = "N",
      description = "The size of the array.")
  int shards;

  @Option(
      names = "--sbatch",
      paramLabel = "OPTION",
      description = "An option of sbatch for all jobs, such as --sbatch=--partition=short.")
  List<String> options = new ArrayList<>();

  @Option(
      names = "--throttle",
      paramLabel = "N",
      description = "The largest number of shards that run at once.")
  @Nullable Integer throttle;

  @Option(names = "--dry-run", description = "Print the commands, and submit nothing.")
  boolean dryRun;

  private final Registry registry;

  @Inject
  SubmitCommand(Registry registry) {
    this.registry = registry;
  }

  @Override
  Spelling spelling() {
    return Spellings.KEYS;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Require.that(
        shards >= 1 && shards <= Shard.MOST,
        "--shards must be from 1 to " + Shard.MOST + ", but is " + shards);
    Require.that(
        throttle == null || throttle >= 1, "--throttle must be at least 1, but is " + throttle);
    Sbatch slurm = new Sbatch(options, shards);
    List<Study> studies = flags.load(registry);
    Stream.concat(flags.configs.stream(), studies.stream().flatMap(study -> study.files().stream()))
        .forEach(
            file ->
                Require.that(
                    !Pipes.isStream(file), file + ": a job cannot read a pipe; save it as a file"));
    Memory.assuming(slurm.heap().orElseGet(Memory::limit), () -> check(studies, slurm.cores()));
    Path logs =
        (studies.size() == 1 ? flags.folder(studies.get(0)) : flags.parent())
            .resolve(OutputFolder.PRIVATE)
            .resolve("slurm");
    String run =
        "--wrap=cd "
            + Escape.shell(Path.of("").toAbsolutePath().toString())
            + " && exec "
            + Escape.shell(
                Stream.concat(program(slurm), flags.run(Path::toAbsolutePath).stream()).toList())
            + " --threads \"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\"";
    String name = "phdmd-" + Escape.folderName(studies.get(0).name());
    // Slurm reads % in the name of a log as the start of a pattern.
    String output = "--output=" + logs.toAbsolutePath().toString().replace("%", "%%");
    if (!dryRun) {
      try {
        Files.createDirectories(logs);
      } catch (IOException e) {
        throw FileAccess.cannotWrite(logs, e);
      }
    }
    OptionalInt most = throttle != null ? OptionalInt.of(throttle) : slurm.throttle();
    Sbatch.Job array =
        submit(
            slurm.command(
                "",
                "--job-name=" + name,
                output + "/shard-%A-%a.log",
                "--array=1-" + shards + (most.isPresent() ? "%" + most.getAsInt() : ""),
                run
                    + " --shard \"$SLURM_ARRAY_TASK_ID/"
                    + shards
                    + "\""
                    + (flags.fresh ? FRESH_UNLESS_REQUEUED : "")));
    Sbatch.Job last;
    try {
      last =
          submit(
              slurm.command(
                  array.cluster(),
                  "--job-name=" + name + "-report",
                  output + "/report-%j.log",
                  "--dependency=afterany:" + array.number(),
                  run));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          e.getMessage()
              + ". The array "
              + array.number()
              + " was submitted; when it has ended, run: phdmd "
              + Escape.shell(flags.run()),
          e);
    }
    if (!dryRun) {
      out()
          .println(
              "Shards: job "
                  + array.number()
                  + (array.cluster().isEmpty() ? "" : " on " + Words.printable(array.cluster()))
                  + ", an array of "
                  + shards
                  + "\nReport: job "
                  + last.number()
                  + ", after them\nLogs:   "
                  + logs);
    }
    return 0;
  }

  /** Refuses now what the jobs would refuse after their wait in the queue. */
  private void check(List<Study> studies, int cores) {
    int most = 0;
    for (Study study : studies) {
      StudyRun run;
      try {
        run = new StudyRun(study, flags.folder(study), cores);
      } catch (InvalidInputException e) {
        throw e.diagnostic().settings().contains(Setting.HEAP)
            ? new InvalidInputException(
                e.diagnostic()
                    .followedBy(
                        ". A job's heap is 60% of its memory, which --sbatch=--mem=SIZE sets"),
                e)
            : e;
      }
      run.requireWritable();
      most = Math.max(most, run.size());
    }
    if (studies.size() > 1 && Files.exists(flags.parent())) {
      try (OutputFolder folder = new OutputFolder(flags.parent())) {
        folder.requireFree(ResultFolder.INDEX);
      }
    }
    Require.that(
        shards <= most,
        "--shards is "
            + shards
            + ", but there "
            + (most == 1 ? "is" : "are")
            + " only "
            + Words.count(most, "case")
            + " to share out");
  }

  /**
   * The launcher, which gives Java its flags and its heap, or else this Java with its class path.
   */
  private static Stream<String> program(Sbatch slurm) {
    String launcher = System.getProperty("phdmd.launcher");
    return launcher != null
        ? Stream.of(launcher)
        : Stream.of(
                Stream.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()),
                slurm.heap().map(bytes -> "-Xmx" + (bytes >> 20) + "m").stream(),
                Stream.of(
                    "-cp", System.getProperty("java.class.path"), "org.phdmd.experiments.Main"))
            .flatMap(words -> words);
  }

  private Sbatch.Job submit(List<String> command) throws IOException, InterruptedException {
    if (dryRun) {
      out().println(Escape.shell(command));
      return new Sbatch.Job("ARRAY", "");
    }
    return Sbatch.submit(command);
  }
}
