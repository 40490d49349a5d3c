package org.phdmd.experiments.internal.command;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * How a command is started.
 *
 * @param words the program and its arguments, before the two files
 * @param sources the files of depends and those named in run; a study starts afresh when one
 *     changes
 */
public record Program(List<String> words, Path folder, List<Path> sources) {
  /** The endings of the scripts whose interpreters are known. */
  public static final String SCRIPT_ENDINGS = "(?i)\\.(py|m|jl)";

  /** Refuses a program that is not there, before any work. */
  static Program of(CommandOptions options) {
    Path script = options.script();
    Require.that(
        (options.run() == null) != (script == null),
        "give either run, such as [python3, mine.py], or script, such as mine.py");
    Path folder = Objects.requireNonNullElse(options.folder(), Path.of("")).toAbsolutePath();
    Require.that(Files.isDirectory(folder), folder + ": no such folder");
    List<Path> sources = new ArrayList<>(Objects.requireNonNullElse(options.depends(), List.of()));
    Stream.concat(sources.stream(), Stream.ofNullable(script))
        .forEach(
            file -> Require.that(Files.isRegularFile(file), file.normalize() + ": no such file"));
    List<String> words =
        new ArrayList<>(
            script == null
                ? requireNonNull(options.run())
                : interpreted(script.toAbsolutePath().normalize()));
    if (script == null) {
      words.forEach(word -> inFolder(folder, word).ifPresent(sources::add));
    }
    words.set(0, executable(words.get(0), folder).toString());
    return new Program(words, folder, sources);
  }

  private static List<String> interpreted(Path script) {
    String name = script.toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".py")) {
      return List.of(
          tool("PHDMD_PYTHON", File.separatorChar == '/' ? "python3" : "python"),
          script.toString());
    }
    if (name.endsWith(".m")) {
      return List.of(
          tool("PHDMD_OCTAVE", "octave-cli"),
          "--quiet",
          "--norc",
          "--no-history",
          HELPERS
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "an Octave file needs the folder scripts beside the phdmd launcher"))
              .resolve("phdmd_call.m")
              .toString(),
          script.toString());
    }
    return name.endsWith(".jl")
        ? List.of(tool("PHDMD_JULIA", "julia"), script.toString())
        : List.of(script.toString());
  }

  private static String tool(String variable, String usual) {
    String given = System.getenv().getOrDefault(variable, "");
    return given.isEmpty() ? usual : given;
  }

  /** The folder scripts of the checkout or the release that this code runs from. */
  static final Optional<Path> HELPERS = findHelpers();

  private static Optional<Path> findHelpers() {
    return Stream.concat(
            Stream.ofNullable(System.getProperty("phdmd.launcher")),
            Stream.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)))
        .flatMap(
            start ->
                Stream.iterate(Path.of(start).toAbsolutePath(), Objects::nonNull, Path::getParent)
                    .limit(4))
        .map(home -> home.resolve("scripts"))
        .filter(scripts -> Files.isRegularFile(scripts.resolve("phdmd_call.m")))
        .findFirst();
  }

  private static Optional<Path> inFolder(Path folder, String word) {
    try {
      return Optional.of(folder.resolve(word)).filter(Files::isRegularFile);
    } catch (InvalidPathException noFileName) {
      return Optional.empty();
    }
  }

  /**
   * A name with a folder in it is relative to the command's folder, and any other is on the PATH.
   */
  private static Path executable(String word, Path folder) {
    boolean bare = !word.contains("/") && !word.contains(File.separator);
    List<Path> found =
        (bare
                ? Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                : Stream.of(""))
            .map(folder::resolve)
            .flatMap(
                place ->
                    Stream.of(word, word + ".exe").flatMap(name -> inFolder(place, name).stream()))
            .toList();
    Optional<Path> runnable = found.stream().filter(Files::isExecutable).findFirst();
    if (runnable.isPresent()) {
      return runnable.get();
    }
    if (!found.isEmpty()) {
      throw new InvalidInputException(
          found.get(0).normalize()
              + " is not executable; make it so, or name its interpreter first in run");
    }
    throw new InvalidInputException(
        "the program " + Words.quote(word) + " was not found" + whereOrWhy(word, bare, folder));
  }

  private static String whereOrWhy(String word, boolean bare, Path folder) {
    if (word.contains(" ")) {
      return "; no shell is involved, so give its words as a list, such as [python3, mine.py]";
    }
    if (!bare) {
      return " in " + folder.normalize();
    }
    return inFolder(folder, word).isPresent()
        ? " on the PATH; for the file in the config's folder, use the key script"
        : " on the PATH";
  }
}
