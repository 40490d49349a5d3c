package org.phdmd.experiments.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Spellings;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Spelling;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command has: help, --verbose, and the streams. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--verbose",
      description = "Log each stage with its sizes and time, and show stack traces.")
  boolean verbose;

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  /**
   * Where to say what was done, so that it does not end up in a result that goes to standard
   * output.
   */
  PrintWriter messages(Path target) {
    return Pipes.isStandardOutput(target) ? err() : out();
  }

  /** The command as a shell would take it again. */
  String commandLine() {
    return "phdmd "
        + spec.root().commandLine().getParseResult().originalArgs().stream()
            .map(Escape::shell)
            .collect(Collectors.joining(" "));
  }

  /** How the user of this command writes the settings that diagnostics name. */
  Spelling spelling() {
    return Spellings.flags(flag -> spec.findOption(flag) != null);
  }

  /** A line for each that has a value, with numbers to so many digits. */
  static void printFacts(PrintWriter to, Map<String, @Nullable Object> facts, int digits) {
    facts.forEach(
        (key, value) -> {
          if (value != null) {
            to.println(
                key
                    + " ".repeat(19 - key.length())
                    + (value instanceof Double number
                        ? Words.number(number, digits)
                        : Words.printable(value.toString())));
          }
        });
  }

  void warn(List<String> notes) {
    notes.forEach(note -> err().println("note: " + Words.printable(note)));
  }
}
