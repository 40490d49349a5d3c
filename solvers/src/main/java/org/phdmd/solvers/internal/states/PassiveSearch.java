package org.phdmd.solvers.internal.states;

import java.util.function.DoubleConsumer;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.energy.LearnedEnergy;

/** The most likely port-Hamiltonian model, by way of the most likely unconstrained one. */
public final class PassiveSearch {
  private PassiveSearch() {}

  /**
   * With a given H, or with one that is learned from the unconstrained model. H is then searched
   * for too, which only goes well from nearby: its effects on the simulation cancel to first order,
   * and not to second.
   *
   * @param training what the unconstrained model was fitted to
   * @throws DeclinedException if the data do not determine an energy
   */
  public static Optimum from(
      Estimate free,
      Measurements data,
      TrainingData training,
      Hamiltonian given,
      ModelClass allowed,
      int mostSteps,
      DoubleConsumer progress) {
    Hamiltonian energy =
        allowed.learnedEnergy()
            ? LearnedEnergy.of(training, free.model().system(), !allowed.feedthrough())
                .hamiltonian()
            : given;
    Optimum fixed =
        new LikelihoodSearch(
                data,
                new ModelClass(allowed.feedthrough(), allowed.dissipation(), false),
                mostSteps,
                progress)
            .from(free.passive(energy, allowed), LikelihoodSearch.Start.FAR, false);
    return allowed.learnedEnergy()
        ? new LikelihoodSearch(data, allowed, mostSteps, progress)
            .from(fixed.estimate(), LikelihoodSearch.Start.NEAR, false)
        : fixed;
  }
}
