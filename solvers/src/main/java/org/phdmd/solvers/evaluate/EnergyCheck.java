package org.phdmd.solvers.evaluate;

import java.util.List;
import java.util.Optional;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.simulation.EnergyBalance;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.text.Words;

/** Whether measured data keep the dissipation inequality under their H. */
@NotApi
public final class EnergyCheck {
  /**
   * The energy that data may create, relative to the most that they store, before it is more than
   * noise.
   */
  private static final double CREATED_SHARE = 0.1;

  private EnergyCheck() {}

  public static Optional<Diagnostic> of(Hamiltonian hamiltonian, Dataset data) {
    if (data.inputCount() != data.outputCount() || data.stateCount() != hamiltonian.size()) {
      return Optional.empty();
    }
    List<EnergyBalance> balances =
        data.trajectories().stream()
            .map(samples -> EnergyBalance.of(hamiltonian, samples))
            .toList();
    double created = balances.stream().mapToDouble(EnergyBalance::created).max().orElse(0);
    double stored = balances.stream().mapToDouble(EnergyBalance::peakStored).max().orElse(0);
    // Energies beyond the range of doubles say nothing.
    return created <= CREATED_SHARE * stored || Double.isInfinite(created)
        ? Optional.empty()
        : Optional.of(
            Diagnostic.of(
                    "creates-energy",
                    "the data create energy under this H ("
                        + Words.number(created, 3)
                        + " more than was supplied, where the most stored is "
                        + Words.number(stored, 3)
                        + "): check H and the sign of the output")
                .withFigure("created", created)
                .withFigure("stored", stored));
  }
}
