package org.phdmd.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.transform.Passivation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code phdmd passivate}. */
@Command(
    description =
        "Find the passive model that is nearest in the H2 norm, in port-Hamiltonian form.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  phdmd passivate identified.mat --out passive.mat"})
final class PassivateCommand extends DerivingCommand {
  @Parameters(paramLabel = "MODEL", description = "A MAT or NPZ file with a stable model.")
  Path file = Path.of("");

  @Override
  public Integer call() {
    Model model = read(file);
    return finish(about(file, () -> Passivation.of(model)), Map.of(), List.of());
  }
}
