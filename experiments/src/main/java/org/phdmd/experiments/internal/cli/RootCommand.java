package org.phdmd.experiments.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.internal.formats.Pipes;
import org.phdmd.experiments.internal.output.Provenance;
import org.phdmd.experiments.internal.score.Outcome;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Picks the command, and turns each failure into one message and an exit status. */
@Command(
    name = "phdmd",
    description = "Learns passive linear models from time series.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Examples:",
      "  phdmd run experiments/configs/paper/siso-msd.yaml",
      "  phdmd fit log.csv --hamiltonian learn --tune --out fitted",
      "  phdmd fit --help",
      "",
      "Exit status: 0 done, 1 a computation failed, 2 bad input."
    })
public final class RootCommand extends Subcommand {
  private static final List<String> NAMES =
      List.of(
          "run", "inspect", "fit", "simulate", "analyze", "export", "list", "schema", "completion");

  @Option(
      names = {"-V", "--version"},
      description = "Show the version.")
  boolean version;

  private RootCommand() {}

  public static int execute(String[] args, PrintWriter out, PrintWriter err) {
    boolean verbose = List.of(args).contains("--verbose");
    System.setProperty("phdmd.verbose", String.valueOf(verbose));
    Pipes pipes = Pipes.keepCopies();
    try (pipes) {
      Backend.requested();
      // Reading a command's flags takes reflection, so only those of the one that is called are
      // read.
      CommandLine line =
          commands(
              args.length > 0 && NAMES.contains(args[0]) && !args[0].equals("completion")
                  ? List.of(args[0])
                  : NAMES);
      return line.setOut(out)
          .setErr(err)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .setParameterExceptionHandler(
              (e, given) -> report(new InvalidInputException(usage(e), e), verbose, err))
          .setExecutionExceptionHandler((e, command, parsed) -> report(e, verbose, err))
          .execute(args);
    } catch (InvalidInputException | OutOfMemoryError e) {
      return report(e, verbose, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static CommandLine commands(List<String> names) {
    CommandLine line = new CommandLine(new RootCommand());
    for (String name : names) {
      line.addSubcommand(
          name,
          switch (name) {
            case "run" -> new RunCommand();
            case "inspect" -> new InspectCommand();
            case "fit" -> new FitCommand();
            case "simulate" -> new SimulateCommand();
            case "analyze" -> new AnalyzeCommand();
            case "export" -> new ExportCommand();
            case "list" -> new ListCommand();
            case "schema" -> new SchemaCommand();
            default -> new CompletionCommand();
          });
    }
    return line;
  }

  private static String usage(ParameterException e) {
    if (e instanceof UnmatchedArgumentException unknown
        && e.getCommandLine().getParent() == null
        && !unknown.isUnknownOption()) {
      return "unknown command "
          + Words.quote(unknown.getUnmatched().get(0))
          + Words.suggest(unknown.getUnmatched().get(0), NAMES);
    }
    String hint =
        e instanceof UnmatchedArgumentException unmatched && !unmatched.getSuggestions().isEmpty()
            ? "; did you mean " + unmatched.getSuggestions().get(0) + "?"
            : ".";
    return Words.printable(String.valueOf(e.getMessage()))
        + hint
        + " See "
        + e.getCommandLine().getCommandSpec().qualifiedName()
        + " --help";
  }

  private static int report(Throwable failure, boolean verbose, PrintWriter err) {
    boolean badInput = failure instanceof InvalidInputException;
    err.println(
        "error: "
            + (badInput
                ? failure.getMessage()
                : Outcome.reason(failure) + (verbose ? "" : " (--verbose shows where)")));
    if (verbose) {
      failure.printStackTrace(err);
    }
    return badInput ? 2 : 1;
  }

  @Override
  public Integer call() {
    if (version) {
      out().println("phdmd " + Provenance.version());
      return 0;
    }
    spec.commandLine().usage(err());
    return 2;
  }
}
