package org.phdmd.experiments.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Commands;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.reports.text.Escape;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The studies that a command is for, and their folders. */
final class StudyFlags {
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

  @Option(names = "--fresh", description = "Do not continue an earlier run in the folder.")
  boolean fresh;

  @Option(
      names = "--add-solver",
      paramLabel = "FILE",
      description = "Compare your own method too: a .py, .m or .jl file, or an executable.")
  List<Path> scripts = new ArrayList<>();

  @Option(
      names = "--allow-commands",
      description = "Let the config start the programs that its solvers name.")
  boolean allowCommands;

  List<Study> load(Registry registry) {
    scripts.forEach(
        script ->
            Require.that(Files.isRegularFile(script), "--add-solver " + script + ": no such file"));
    List<Study> studies =
        configs.stream()
            .map(
                config ->
                    Study.load(config, settings, new Commands(scripts, allowCommands), registry))
            .toList();
    List<String> names = studies.stream().map(study -> Escape.folderName(study.name())).toList();
    Require.that(
        names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count()
            == names.size(),
        "two of the studies have the same name, and would share a folder: " + Words.list(names));
    OutputFolder.requireFolder(parent());
    return studies;
  }

  Path parent() {
    return root != null ? root : Path.of("results");
  }

  Path folder(Study study) {
    return root != null && configs.size() == 1
        ? parent()
        : parent().resolve(Escape.folderName(study.name()));
  }

  /** The words of the command that runs them, or finishes their shards. */
  List<String> run() {
    return run(UnaryOperator.identity());
  }

  /** The same with other spellings of the paths. */
  List<String> run(UnaryOperator<Path> spelling) {
    return Stream.of(
            Stream.of("run"),
            configs.stream().map(spelling).map(Path::toString),
            Stream.ofNullable(root).map(folder -> "--out=" + spelling.apply(folder)),
            settings.stream().map(setting -> "--set=" + setting),
            scripts.stream().map(script -> "--add-solver=" + spelling.apply(script)),
            Stream.of("--allow-commands").filter(flag -> allowCommands))
        .flatMap(words -> words)
        .toList();
  }
}
