package org.phdmd.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Spellings;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.study.Shard;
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
    options.forEach(
        option ->
            Require.that(
                option.startsWith("-") && !option.matches("(?s)(-[ad]|--(array|dep|wrap)).*"),
                "--sbatch takes one option with its value, such as --time=30, and none for the"
                    + " array, its dependency or its command, unlike "
                    + Words.quote(option)));
    List<Study> studies = flags.load(registry);
    Stream.concat(flags.configs.stream(), studies.stream().flatMap(study -> study.files().stream()))
        .forEach(
            file ->
                Require.that(
                    !Pipes.isStream(file), file + ": a job cannot read a pipe; save it as a file"));
    Path logs =
        (studies.size() == 1 ? flags.folder(studies.get(0)) : flags.parent())
            .resolve(OutputFolder.PRIVATE)
            .resolve("slurm");
    String run =
        StudyFlags.spelt(Stream.concat(program(), flags.run().stream()).toList())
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
    String array =
        sbatch(
            "--job-name=" + name,
            output + "/shard-%A-%a.log",
            "--array=1-" + shards,
            "--wrap=exec "
                + run
                + " --shard \"$SLURM_ARRAY_TASK_ID/"
                + shards
                + "\""
                + (flags.fresh ? " --fresh" : ""));
    String last;
    try {
      last =
          sbatch(
              "--job-name=" + name + "-report",
              output + "/report-%j.log",
              "--dependency=afterany:" + array,
              "--wrap=exec " + run);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          e.getMessage()
              + ". The array "
              + array
              + " was submitted; when it has ended, run: phdmd "
              + StudyFlags.spelt(flags.run()),
          e);
    }
    if (!dryRun) {
      out()
          .println(
              "Shards: job "
                  + array
                  + ", an array of "
                  + shards
                  + "\nReport: job "
                  + last
                  + ", after them\nLogs:   "
                  + logs);
    }
    return 0;
  }

  /** The launcher, which gives Java its flags, or else this Java with its class path. */
  private static Stream<String> program() {
    String launcher = System.getProperty("phdmd.launcher");
    return launcher != null
        ? Stream.of(launcher)
        : Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            "org.phdmd.experiments.Main");
  }

  /** Returns the job's number. The user's options come last, and so prevail. */
  private String sbatch(String... own) throws IOException, InterruptedException {
    List<String> command =
        Stream.of(List.of("sbatch", "--parsable"), List.of(own), options)
            .flatMap(List::stream)
            .toList();
    if (dryRun) {
      out().println(StudyFlags.spelt(command));
      return "ARRAY";
    }
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new InvalidInputException(
          "sbatch was not found, so Slurm is not at hand here; start the parts yourself, with phdmd"
              + " run --shard K/N",
          e);
    }
    process.getOutputStream().close();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    Matcher job = Pattern.compile("(?m)^(\\d+)(;.*)?$").matcher(said);
    Require.that(
        process.waitFor() == 0 && job.find(),
        "Slurm took no job: " + Words.printable(said.replace('\n', ' ')));
    return job.group(1);
  }
}
