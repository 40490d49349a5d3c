package org.phdmd.solvers.data;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * What an estimator is given: the measurements, and what else is known of the system. Immutable,
 * and safe to share between threads. Copies with another order share the POD and the compression.
 */
public final class Experiment {
  private final Dataset data;
  private final Lazy<Optional<Hamiltonian>> energy;
  private final boolean energyGiven;
  private final @Nullable LtiSystem truth;
  private final @Nullable Order order;
  private final Lazy<TrainingData> fullOrder;
  private final Lazy<TrainingData> reduced;

  private Experiment(
      Dataset data,
      Lazy<Optional<Hamiltonian>> energy,
      boolean energyGiven,
      @Nullable LtiSystem truth,
      @Nullable Order order,
      @Nullable Lazy<TrainingData> shared) {
    this.data = data;
    this.energy = energy;
    this.energyGiven = energyGiven;
    this.truth = truth;
    this.order = order;
    fullOrder = shared != null ? shared : new Lazy<>(this::prepare);
    reduced = new Lazy<>(() -> order().orElse(Order.FULL).apply(fullOrder.get()));
  }

  /**
   * With the H that the data's files hold, if any.
   *
   * @throws InvalidInputException if the states and outputs are all zero
   */
  public static Experiment of(Dataset data) {
    Experiment experiment =
        new Experiment(data, new Lazy<>(data::hamiltonian), false, null, null, null);
    if (data.stateCount() + data.outputCount() > 0
        && data.trajectories().stream().noneMatch(Experiment::moves)) {
      throw experiment.located(
          new InvalidInputException(
              Diagnostic.of(
                  "no-motion", "the states and outputs are all zero, so there is nothing to fit")));
    }
    return experiment;
  }

  private static boolean moves(Samples samples) {
    for (Trajectory block : samples.blocks()) {
      if (block.states().maxAbs() > 0 || block.outputs().maxAbs() > 0) {
        return true;
      }
    }
    return false;
  }

  /** With the energy ½xᵀHx of the measured states, n×n. */
  public Experiment withHamiltonian(Hamiltonian hamiltonian) {
    hamiltonian.requireSize(data.stateCount());
    return new Experiment(
        data, new Lazy<>(() -> Optional.of(hamiltonian)), true, truth, order, null);
  }

  /** Without an energy, whatever the files or the true system have. */
  public Experiment withoutHamiltonian() {
    return new Experiment(data, new Lazy<>(Optional::empty), true, truth, order, null);
  }

  /**
   * With the system that made the data, against which errors are measured. If it is
   * port-Hamiltonian, its H serves unless another is given.
   */
  public Experiment withTruth(LtiSystem system) {
    data.requireSignals(system.order(), system.inputCount(), system.outputCount());
    return new Experiment(
        data,
        !energyGiven && system instanceof PortHamiltonianSystem port
            ? new Lazy<>(() -> Optional.of(port.hamiltonian()))
            : energy,
        energyGiven,
        system,
        order,
        null);
  }

  public Experiment withOrder(Order chosen) {
    return new Experiment(data, energy, energyGiven, truth, chosen, fullOrder);
  }

  /** Other samples of the same signals, such as a fold of a cross-validation. */
  public Experiment withTrajectories(List<? extends Samples> others) {
    return new Experiment(data.withTrajectories(others), energy, energyGiven, truth, order, null);
  }

  public Dataset data() {
    return data;
  }

  /** The energy of the measured states, n×n. */
  public Optional<Hamiltonian> hamiltonian() {
    return energy.get();
  }

  /** Whether H was set on this experiment, and is not that of the files or of the true system. */
  @NotApi
  public boolean isHamiltonianGiven() {
    return energyGiven;
  }

  public Optional<LtiSystem> truth() {
    return Optional.ofNullable(truth);
  }

  /** Empty if it was left open, which is the full order unless tuning chooses another. */
  public Optional<Order> order() {
    return Optional.ofNullable(order);
  }

  /**
   * The data as a solver takes them, at the order to fit.
   *
   * @throws InvalidInputException if there are no states, or fewer than the order
   */
  public TrainingData trainingData() {
    return reduced.get();
  }

  private TrainingData prepare() {
    Optional<Hamiltonian> known = data.stateCount() == 0 ? Optional.empty() : hamiltonian();
    try {
      TrainingData plain = TrainingData.of(data.trajectories());
      TrainingData training = known.map(plain::withHamiltonian).orElse(plain);
      return truth == null ? training : training.withTruth(truth);
    } catch (InvalidInputException e) {
      throw located(e);
    }
  }

  private InvalidInputException located(InvalidInputException problem) {
    return data.files().isEmpty() ? problem : problem.at(data.files().get(0));
  }
}
