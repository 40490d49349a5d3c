package org.phdmd.experiments.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Spellings;
import org.phdmd.experiments.internal.registry.Wiring;
import org.phdmd.reports.text.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Picks the command, and turns each failure into one message and an exit status. */
@Command(
    name = "phdmd",
    description = "Learns passive linear models from time series and frequency responses.",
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
          "run",
          "submit",
          "inspect",
          "fit",
          "simulate",
          "analyze",
          "reduce",
          "passivate",
          "couple",
          "export",
          "list",
          "schema",
          "completion");

  @Option(
      names = {"-V", "--version"},
      description = "Show the version.")
  boolean version;

  private RootCommand() {}

  public static int execute(String[] args, PrintWriter out, PrintWriter err) {
    boolean verbose = List.of(args).contains("--verbose");
    StageLog.setHeard(verbose);
    Pipes pipes = Pipes.keepCopies();
    try (pipes) {
      Platform.requestedBackend();
      UsageSlips.refuse(List.of(args));
      // Reading a command's flags takes reflection, so only those of the one that is called are
      // read.
      CommandLine line =
          commands(
              args.length > 0 && NAMES.contains(args[0]) && !args[0].equals("completion")
                  ? List.of(args[0])
                  : List.of(args).equals(List.of("--version")) ? List.of() : NAMES);
      return line.setOut(out)
          .setErr(err)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .setParameterExceptionHandler(
              (e, given) ->
                  report(new InvalidInputException(usage(e), e), Spellings.KEYS, verbose, err))
          .setExecutionExceptionHandler(
              (e, command, parsed) ->
                  report(e, command.<Subcommand>getCommand().spelling(), verbose, err))
          .execute(args);
    } catch (InvalidInputException | OutOfMemoryError e) {
      return report(e, Spellings.KEYS, verbose, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static CommandLine commands(List<String> names) {
    CommandLine line = new CommandLine(new RootCommand());
    Wiring wiring = new Wiring();
    for (String name : names) {
      line.addSubcommand(
          name,
          switch (name) {
            case "run" -> wiring.make(RunCommand.class);
            case "submit" -> wiring.make(SubmitCommand.class);
            case "inspect" -> new InspectCommand();
            case "fit" -> wiring.make(FitCommand.class);
            case "simulate" -> new SimulateCommand();
            case "analyze" -> new AnalyzeCommand();
            case "reduce" -> new ReduceCommand();
            case "passivate" -> new PassivateCommand();
            case "couple" -> new CoupleCommand();
            case "export" -> wiring.make(ExportCommand.class);
            case "list" -> wiring.make(ListCommand.class);
            case "schema" -> wiring.make(SchemaCommand.class);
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

  private static int report(
      Throwable failure, Spelling spelling, boolean verbose, PrintWriter err) {
    boolean badInput = failure instanceof InvalidInputException;
    err.println(
        "error: "
            + spelling.text(Failures.describe(failure))
            + (badInput || verbose ? "" : " (--verbose shows where)"));
    if (verbose) {
      failure.printStackTrace(err);
    }
    return badInput ? 2 : 1;
  }

  @Override
  public Integer call() {
    if (version) {
      out().println("phdmd " + Platform.version());
      return 0;
    }
    spec.commandLine().usage(err());
    return 2;
  }
}
