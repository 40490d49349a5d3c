package org.phdmd.solvers.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.system.SemidefiniteHamiltonian;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Decline;

/**
 * What an estimator is given: the measurements, and what else is known of the system. Immutable,
 * and safe to share between threads. Copies with another order share the POD and the compression.
 */
public final class Experiment {
  private final Known known;
  private final Conditions conditions;
  private final @Nullable Order order;
  private final boolean energyModes;
  private final Lazy<TrainingData> reduced = new Lazy<>(this::reduce);

  /** The data and what is known beside them, with the work on them that all orders share. */
  private record Known(
      @Nullable Dataset data,
      @Nullable FrequencyData response,
      Lazy<Optional<QuadraticEnergy>> energy,
      boolean energyGiven,
      @Nullable LtiSystem truth,
      @Nullable Matrix embedding,
      Memo<Conditions, TrainingData> prepared,
      Memo<Conditions, Ordinary> ordinary) {
    Known(
        @Nullable Dataset data,
        @Nullable FrequencyData response,
        Lazy<Optional<QuadraticEnergy>> energy,
        boolean energyGiven,
        @Nullable LtiSystem truth,
        @Nullable Matrix embedding) {
      this(data, response, energy, energyGiven, truth, embedding, new Memo<>(), new Memo<>());
    }
  }

  /** The ordinary form of snapshots whose H is singular, and what is known of it. */
  private record Ordinary(OrdinaryData data, Known known) {}

  private Experiment(
      Known known, Conditions conditions, @Nullable Order order, boolean energyModes) {
    this.energyModes = energyModes;
    this.known = known;
    this.conditions = conditions;
    this.order = order;
  }

  private Experiment knowing(
      @Nullable Dataset data,
      Lazy<Optional<QuadraticEnergy>> energy,
      boolean energyGiven,
      @Nullable LtiSystem truth) {
    Known changed = new Known(data, known.response, energy, energyGiven, truth, known.embedding);
    return new Experiment(changed, conditions, order, energyModes);
  }

  /**
   * With the H that the data's files hold, if any.
   *
   * @throws InvalidInputException if the states and outputs are all zero
   */
  public static Experiment of(Dataset data) {
    Known known = new Known(data, null, new Lazy<>(data::energy), false, null, null);
    Experiment experiment = new Experiment(known, Conditions.open(), null, false);
    if (data.stateCount() + data.outputCount() > 0
        && data.trajectories().stream().noneMatch(Experiment::moves)) {
      throw experiment.located(
          new InvalidInputException(
              Diagnostic.of(
                  "no-motion", "the states and outputs are all zero, so there is nothing to fit")));
    }
    return experiment;
  }

  /** An experiment whose data are a frequency response. */
  public static Experiment of(FrequencyData response) {
    Known known = new Known(null, response, new Lazy<>(Optional::empty), true, null, null);
    return new Experiment(known, Conditions.open(), null, false);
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
    return withEnergy(hamiltonian);
  }

  /** With an energy whose H may be singular, as that of a descriptor system is. */
  public Experiment withEnergy(QuadraticEnergy hamiltonian) {
    hamiltonian.requireSize(data().stateCount());
    return knowing(data(), new Lazy<>(() -> Optional.of(hamiltonian)), true, known.truth);
  }

  /** Without an energy, whatever the files or the true system have. */
  public Experiment withoutHamiltonian() {
    return knowing(known.data, new Lazy<>(Optional::empty), true, known.truth);
  }

  /**
   * With the system that made the data, against which errors are measured. If it is
   * port-Hamiltonian, its H serves unless another is given.
   */
  public Experiment withTruth(LtiSystem system) {
    FrequencyData response = known.response;
    if (response == null) {
      data().requireSignals(system.order(), system.inputCount(), system.outputCount());
    } else {
      Require.that(
          system.inputCount() == response.ports() && system.outputCount() == response.ports(),
          "the data have "
              + Words.count(response.ports(), "port")
              + ", but the system has "
              + Words.signals(system.order(), system.inputCount(), system.outputCount()));
    }
    return knowing(
        known.data,
        !known.energyGiven && system instanceof PortHamiltonianForm port
            ? new Lazy<>(() -> Optional.of(port.hamiltonian()))
            : known.energy,
        known.energyGiven,
        system);
  }

  public Experiment withOrder(Order chosen) {
    return new Experiment(known, conditions, chosen, energyModes);
  }

  public Experiment withConditions(Conditions others) {
    if (known.response == null) {
      Require.atLeast("delay", others.delay().orElse(0), 0);
    }
    return others.equals(conditions) ? this : new Experiment(known, others, order, energyModes);
  }

  /** With the POD taken in the inner product of H, so that it does not depend on units. */
  public Experiment inEnergyModes() {
    return new Experiment(known, conditions, order, true);
  }

  public Conditions conditions() {
    return conditions;
  }

  /** Other samples of the same signals, such as a fold of a cross-validation. */
  public Experiment withTrajectories(List<? extends Samples> others) {
    return knowing(data().withTrajectories(others), known.energy, known.energyGiven, known.truth);
  }

  /** With the inputs and outputs alone, and so without an energy. Any true system stays. */
  public Experiment withoutStates() {
    return kind() != DataKind.STATES
        ? this
        : withTrajectories(data().trajectories().stream().map(Samples::withoutStates).toList())
            .withoutHamiltonian();
  }

  public DataKind kind() {
    return known.response != null
        ? DataKind.FREQUENCIES
        : data().stateCount() > 0 ? DataKind.STATES : DataKind.PORTS;
  }

  /**
   * The samples over time.
   *
   * @throws DeclinedException if this is a frequency response
   */
  public Dataset data() {
    if (known.data == null) {
      throw Decline.because(
          "no-samples",
          "this method needs samples over time, and the data are a frequency response; for those"
              + " there are frequency-fit, vector-fitting and loewner");
    }
    return known.data;
  }

  /**
   * The response of the ports under the {@link Conditions#applyTo conditions}.
   *
   * @throws DeclinedException if these are samples over time
   */
  public FrequencyData frequencyData() {
    if (known.response == null) {
      throw Decline.because(
          "no-frequencies",
          "this method needs a frequency response, and the data are samples over time");
    }
    return conditions.applyTo(known.response);
  }

  /** Without the frequencies that come from those places. */
  @NotApi
  public Experiment without(Set<Origin> places) {
    FrequencyData all = known.response;
    if (all == null || places.isEmpty()) {
      return this;
    }
    FrequencyData kept =
        all.at(
            IntStream.range(0, all.size())
                .filter(k -> !places.contains(all.origins().get(k)))
                .toArray());
    return new Experiment(
        new Known(null, kept, known.energy, true, known.truth, null),
        conditions,
        order,
        energyModes);
  }

  /** The files that the data were read from; empty for data in memory. */
  public List<Path> files() {
    return known.response != null ? known.response.files() : data().files();
  }

  /** What was noticed in reading, each with its file. */
  public List<Diagnostic> diagnostics() {
    return known.response != null ? known.response.diagnostics() : data().diagnostics();
  }

  /** The energy of the measured states, n×n, if it is definite. */
  public Optional<Hamiltonian> hamiltonian() {
    return energy().filter(Hamiltonian.class::isInstance).map(Hamiltonian.class::cast);
  }

  /** The energy of the measured states, n×n, whether it is definite or singular. */
  public Optional<QuadraticEnergy> energy() {
    return known.energy.get();
  }

  /** How snapshots with a singular H become ordinary ones; empty for any other data. */
  @NotApi
  public Optional<OrdinaryData> ordinaryData() {
    return ordinaryForm().map(Ordinary::data);
  }

  /**
   * With those ordinary snapshots, and an order of at most their number of states; itself for any
   * other data. The true system stays.
   */
  @NotApi
  public Experiment ordinary() {
    Ordinary form = ordinaryForm().orElse(null);
    if (form == null) {
      return this;
    }
    boolean tooHigh = order().orElse(Order.FULL).states().orElse(0) > form.data.energy().size();
    return new Experiment(form.known, conditions, tooHigh ? Order.FULL : order, energyModes);
  }

  private Optional<Ordinary> ordinaryForm() {
    if (kind() != DataKind.STATES
        || !(energy().orElse(null) instanceof SemidefiniteHamiltonian singular)) {
      return Optional.empty();
    }
    return Optional.of(
        known.ordinary.get(
            conditions,
            () -> {
              try {
                singular.requireSize(data().stateCount());
                OrdinaryData form = new OrdinaryData(data(), singular, conditions);
                Lazy<Optional<QuadraticEnergy>> energy =
                    new Lazy<>(() -> Optional.of(form.energy()));
                return new Ordinary(
                    form,
                    new Known(
                        form.data(),
                        null,
                        energy,
                        known.energyGiven,
                        known.truth,
                        form.embedding()));
              } catch (InvalidInputException e) {
                throw located(e);
              }
            }));
  }

  /** Whether H was set on this experiment, and is not that of the files or of the true system. */
  @NotApi
  public boolean isHamiltonianGiven() {
    return known.energyGiven;
  }

  public Optional<LtiSystem> truth() {
    return Optional.ofNullable(known.truth);
  }

  /** The order that was asked for. If it is empty, the full order is fitted, or a chosen one. */
  public Optional<Order> order() {
    return Optional.ofNullable(order);
  }

  /**
   * The data as a solver takes them, at the order to fit and after any delay.
   *
   * @throws InvalidInputException if there are no states, or fewer than the order
   */
  public TrainingData trainingData() {
    return reduced.get();
  }

  private TrainingData reduce() {
    TrainingData whole = known.prepared.get(conditions, this::prepare);
    return order().orElse(Order.FULL).apply(energyModes ? whole.inEnergyModes() : whole);
  }

  private TrainingData prepare() {
    Optional<Hamiltonian> energy = data().stateCount() == 0 ? Optional.empty() : hamiltonian();
    try {
      TrainingData plain = TrainingData.of(data(), conditions);
      TrainingData training = energy.map(plain::withHamiltonian).orElse(plain);
      return truth().map(system -> training.withTruth(system, known.embedding)).orElse(training);
    } catch (InvalidInputException e) {
      throw located(e);
    }
  }

  private InvalidInputException located(InvalidInputException problem) {
    return data().files().isEmpty() ? problem : problem.at(data().files().get(0));
  }
}
