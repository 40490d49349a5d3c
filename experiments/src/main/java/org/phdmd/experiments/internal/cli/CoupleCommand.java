package org.phdmd.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.transform.Coupling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd couple}. */
@Command(
    description = "Join two models at their ports, with B in negative feedback around A.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  phdmd couple source.mat load.mat --out loaded.mat",
      "  phdmd couple line.mat load.mat --ports 2:1 --out terminated.mat"
    })
final class CoupleCommand extends DerivingCommand {
  private static final Pattern JOINT =
      Pattern.compile("\\s*(\\d{1,9})\\s*(?::\\s*(\\d{1,9})\\s*)?");

  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "A model file. The result has its ports, and then those of B that stay open.")
  Path first = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "B",
      description = "The second model, whose inputs are A's outputs.")
  Path second = Path.of("");

  @Option(
      names = "--ports",
      paramLabel = "I:J,...",
      description =
          "Join port I of A to port J of B, counted from 1. Without the J's, B's are taken in turn"
              + " (default: all).")
  @Nullable String ports;

  @Override
  public Integer call() {
    List<Integer> own = new ArrayList<>();
    List<Integer> others = new ArrayList<>();
    for (String item : ports == null ? new String[0] : ports.split(",", -1)) {
      Matcher joint = JOINT.matcher(item);
      Require.that(
          joint.matches(),
          "--ports takes numbers such as 2, or pairs such as 2:1, but has " + Words.quote(item));
      own.add(Integer.parseInt(joint.group(1)) - 1);
      others.add(joint.group(2) == null ? others.size() : Integer.parseInt(joint.group(2)) - 1);
    }
    Model a = read(first);
    Model b = read(second);
    Coupling coupling = ports == null ? Coupling.of(a, b) : Coupling.of(a, own, b, others);
    return finish(
        coupling.model(),
        Map.of("ports", coupling.model().system().inputCount()),
        coupling.diagnostics());
  }
}
