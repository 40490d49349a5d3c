package org.phdmd.experiments.internal.score;

import java.util.List;
import java.util.Optional;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.Require;
import org.phdmd.core.internal.Words;
import org.phdmd.core.simulation.EnergyBalance;
import org.phdmd.core.system.Hamiltonian;

/** Checks of measured data before anything is fitted to them. */
public final class DataChecks {
  /**
   * The energy that data may create, relative to the most that they store, before it is more than
   * noise.
   */
  private static final double CREATED_SHARE = 0.1;

  private DataChecks() {}

  /** Refuses data whose states and outputs are all zero. */
  public static void requireMotion(List<Samples> trajectories) {
    for (Samples samples : trajectories) {
      for (int from = 0; from < samples.size(); from += samples.blockSize()) {
        Trajectory block = samples.read(from, Math.min(samples.size(), from + samples.blockSize()));
        if (block.states().maxAbs() > 0 || block.outputs().maxAbs() > 0) {
          return;
        }
      }
    }
    throw new InvalidInputException(
        "the states and outputs are all zero, so there is nothing to fit");
  }

  /**
   * Refuses further data that do not have the signals of the training data. They may lack the
   * states if they have outputs.
   */
  public static void requireAlike(int states, int inputs, int outputs, List<Samples> others) {
    for (Samples other : others) {
      Require.that(
          other.inputCount() == inputs
              && other.outputCount() == outputs
              && (other.stateCount() == states || (other.stateCount() == 0 && outputs > 0)),
          "these data have "
              + Words.signals(other.stateCount(), other.inputCount(), other.outputCount())
              + ", but "
              + Words.signals(states, inputs, outputs)
              + " are needed");
    }
  }

  /** A warning if the data break the dissipation inequality under this H. */
  public static Optional<String> energyWarning(
      Hamiltonian hamiltonian, List<Samples> trajectories) {
    if (trajectories.get(0).inputCount() != trajectories.get(0).outputCount()) {
      return Optional.empty();
    }
    List<EnergyBalance> balances =
        trajectories.stream().map(samples -> EnergyBalance.of(hamiltonian, samples)).toList();
    double created = balances.stream().mapToDouble(EnergyBalance::created).max().orElse(0);
    double stored = balances.stream().mapToDouble(EnergyBalance::peakStored).max().orElse(0);
    // Energies beyond the range of doubles say nothing.
    return created <= CREATED_SHARE * stored || Double.isInfinite(created)
        ? Optional.empty()
        : Optional.of(
            "the data create energy under this H ("
                + Words.number(created, 3)
                + " more than was supplied, where the most stored is "
                + Words.number(stored, 3)
                + "): check H and the sign of the output");
  }
}
