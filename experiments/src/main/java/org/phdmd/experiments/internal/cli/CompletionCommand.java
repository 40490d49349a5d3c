package org.phdmd.experiments.internal.cli;

import static java.util.Objects.requireNonNull;

import picocli.CommandLine.Command;

/** {@code phdmd completion}. */
@Command(
    description = "Print a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(phdmd completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    out().print(picocli.AutoComplete.bash("phdmd", requireNonNull(spec.parent()).commandLine()));
    return 0;
  }
}
