package org.phdmd.solvers.data;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;

/**
 * What a solver is given: trajectories, perhaps their energy and the true system, and the order to
 * fit. Immutable, and safe to share between threads. Copies made by the {@code with} methods share
 * the POD and the compression.
 */
public final class TrainingData {

  private final Snapshots snapshots;
  private final @Nullable Hamiltonian energy;
  private final @Nullable Truth truth;

  /** The number of POD modes that are fitted; 0 for the states themselves. */
  private final int modes;

  private final String orderReason;
  private final Lazy<Optional<Hamiltonian>> reducedEnergy = new Lazy<>(this::projectEnergy);
  private final Memo<DataOptions, CompressedData> compressed = new Memo<>();

  /** The true system, and what maps the states of the data to its own if they are not the same. */
  private record Truth(LtiSystem system, @Nullable Matrix embedding) {}

  private TrainingData(
      Snapshots snapshots,
      @Nullable Hamiltonian energy,
      @Nullable Truth truth,
      int modes,
      String orderReason) {
    this.snapshots = snapshots;
    this.energy = energy;
    this.truth = truth;
    this.modes = modes;
    this.orderReason = orderReason;
  }

  /** Trajectories of one system, each with its own start and steps. */
  public static TrainingData of(List<? extends Samples> trajectories) {
    return new TrainingData(
        new Snapshots(trajectories, Conditions.open(), i -> "x" + (i + 1)), null, null, 0, "");
  }

  static TrainingData of(Dataset data, Conditions conditions) {
    return new TrainingData(
        new Snapshots(delayed(data, conditions), conditions, i -> data.name(Role.STATES, i)),
        null,
        null,
        0,
        "");
  }

  /**
   * The trajectories with their inputs delayed. The samples that would need inputs from before the
   * record are left out.
   */
  @NotApi
  public static List<Samples> delayed(Dataset data, Conditions conditions) {
    double delay = conditions.delay().orElse(0);
    List<Samples> runs = new ArrayList<>();
    for (Samples run : data.trajectories()) {
      int unknown = DelayedInputs.unknownSamples(run, delay);
      if (unknown == 0) {
        runs.add(run);
      } else if (unknown + 1 < run.size()) {
        runs.add(
            DelayedInputs.of(run, delay, conditions.sampling().orElse(Sampling.MIDPOINT))
                .slice(unknown, run.size()));
      }
    }
    Require.coded(
        !runs.isEmpty(),
        "delay",
        Setting.of("delay"),
        " is " + Words.number(delay) + " s, which is as long as the record");
    return runs;
  }

  public static TrainingData of(Samples... trajectories) {
    return of(List.of(trajectories));
  }

  /** With the energy of the full states, n×n. */
  public TrainingData withHamiltonian(Hamiltonian hamiltonian) {
    hamiltonian.requireSize(snapshots.states);
    return new TrainingData(snapshots, hamiltonian, truth, modes, orderReason);
  }

  /** With the system that made the data, for intrusive methods. */
  public TrainingData withTruth(LtiSystem system) {
    return withTruth(system, null);
  }

  TrainingData withTruth(LtiSystem system, @Nullable Matrix embedding) {
    Require.that(
        embedding != null || system.order() == snapshots.states,
        "the true system has "
            + Words.count(system.order(), "state")
            + ", but the data have "
            + snapshots.states);
    return new TrainingData(snapshots, energy, new Truth(system, embedding), modes, orderReason);
  }

  /** Fits on the first POD modes. */
  public TrainingData withOrder(int order) {
    Require.that(
        order >= 1 && order <= snapshots.largestOrder(),
        String.format(
            "order must be from 1 to %s, the number of %s, but is %s",
            snapshots.largestOrder(),
            snapshots.largestOrder() == snapshots.states ? "states" : "samples",
            order));
    return new TrainingData(snapshots, energy, truth, order, "");
  }

  /**
   * Fits on the POD modes that stand above noise and round-off, or on the states themselves if all
   * do.
   */
  public TrainingData withAutoOrder() {
    AutoOrder choice = snapshots.autoOrder.get();
    int kept = choice.order() == snapshots.states ? 0 : choice.order();
    return new TrainingData(snapshots, energy, truth, kept, choice.reason());
  }

  /**
   * With the modes of the POD in the inner product of H, which do not depend on the units of the
   * states.
   */
  TrainingData inEnergyModes() {
    Require.coded(
        energy != null,
        "no-hamiltonian",
        Setting.of("reduction", "energy"),
        " needs the energy H of the states; give it with ",
        Setting.of("hamiltonian"));
    return new TrainingData(
        snapshots.inEnergy(requireNonNull(energy)), energy, truth, modes, orderReason);
  }

  public List<Samples> trajectories() {
    return snapshots.trajectories;
  }

  /** The number of states of the model to fit, r. */
  public int order() {
    return modes == 0 ? snapshots.states : modes;
  }

  /** Why {@link #withAutoOrder} chose the order; otherwise empty. */
  public String orderReason() {
    return orderReason;
  }

  public int inputCount() {
    return trajectories().get(0).inputCount();
  }

  public int outputCount() {
    return trajectories().get(0).outputCount();
  }

  /** The true system, if it is known. A descriptor system has more states than these data. */
  public Optional<LtiSystem> truth() {
    return Optional.ofNullable(truth).map(Truth::system);
  }

  /** The directions that the model's r states stand for, in the states of the true system. */
  @NotApi
  public Matrix directionsInTruth() {
    Matrix own = basis().orElseGet(() -> Matrix.identity(order()));
    return Optional.ofNullable(truth)
        .map(Truth::embedding)
        .map(embedding -> embedding.times(own))
        .orElse(own);
  }

  /** Φ, n×r, if the states are reduced. */
  public Optional<Matrix> basis() {
    return modes == 0 ? Optional.empty() : Optional.of(snapshots.basis(modes));
  }

  /**
   * The singular values of the states, by which the POD modes are ranked. Of very large data, they
   * are only the leading ones.
   */
  public double[] stateSingularValues() {
    return snapshots.singularValues(modes);
  }

  /** The energy of the model's states, ΦᵀHΦ, r×r. */
  public Optional<Hamiltonian> hamiltonian() {
    return reducedEnergy.get();
  }

  private Optional<Hamiltonian> projectEnergy() {
    return Optional.ofNullable(energy).map(h -> basis().map(h::project).orElse(h));
  }

  /** A system of r states as a model of these data. */
  public Model model(LtiSystem system) {
    return modes == 0
        ? Model.of(system)
        : Model.of(system).withBases(snapshots.basis(modes), snapshots.leftBasis(modes));
  }

  /**
   * The continuous-time problem with the energy of {@link #hamiltonian}, or with H = I if there is
   * none.
   *
   * @throws DeclinedException if the options cannot work on these data
   */
  public CompressedData compress(DataOptions options) {
    return compressed.get(
        options, () -> compress(options, x -> hamiltonian().map(h -> h.times(x)).orElse(x)));
  }

  /** The continuous-time problem with another energy, r×r. */
  public CompressedData compress(DataOptions options, Hamiltonian hamiltonian) {
    return compress(options, hamiltonian::times);
  }

  /**
   * The same models as with {@link #compress(DataOptions, Hamiltonian)}, but with the error
   * measured in ẋ and y, each row relative to its noise, so that it does not depend on H or on
   * units. There must be as many outputs as inputs.
   */
  public CompressedData compressInEfforts(DataOptions options, Hamiltonian hamiltonian) {
    requireMemory();
    List<Diagnostic> warnings = snapshots.check(options.scheme());
    return snapshots
        .factor(options.scheme(), modes)
        .regression()
        .compressInEfforts(hamiltonian, options.rankTolerance(), warnings);
  }

  private CompressedData compress(DataOptions options, UnaryOperator<Matrix> weigh) {
    requireMemory();
    return snapshots.compress(
        options.scheme(),
        modes,
        weigh,
        options.scaling() == DataOptions.Scaling.BALANCED,
        options.rankTolerance());
  }

  /**
   * The discrete-time problem, T = [Xₖ; Uₖ] and Z = [Xₖ₊₁; −Yₖ]. It takes no notice of the steps.
   */
  public CompressedData compressShifted(double rankTolerance) {
    requireMemory();
    return snapshots.compress(DifferenceScheme.SHIFT, modes, x -> x, false, rankTolerance);
  }

  /** What a solver derives from some object, kept for all orders of these data. */
  @NotApi
  public <T> T shared(Object source, Class<T> type, Supplier<T> derive) {
    return type.cast(snapshots.derived.get(List.of(source, type), derive::get));
  }

  /** What the data call one of their n states, counted from 0. */
  public String stateName(int index) {
    return snapshots.names.apply(index);
  }

  /**
   * A solver's model with what the experiment had around the system: its sampling and delay, and
   * the disturbances, offsets and sensors that fit the equations best. The compressed data are free
   * of those, so solvers need not know of them.
   */
  @NotApi
  public Model surround(Model model, DataOptions options) {
    Conditions conditions = snapshots.conditions;
    Model timed =
        model
            .withSampling(conditions.sampling().orElse(model.sampling()))
            .withDelay(conditions.delay().orElse(0));
    if (!snapshots.isSurrounded()) {
      return timed;
    }
    Require.that(
        hasOwnStates(model),
        "disturbances, offsets and sensors need a model in the states of the data");
    DifferenceScheme scheme =
        model.system().isDiscrete() ? DifferenceScheme.SHIFT : options.scheme();
    return timed.withSurroundings(
        snapshots
            .factor(scheme, modes)
            .surroundings(model.system(), conditions.offsets().orElse(false)));
  }

  /** Whether a model is in the states of these data, or in their modes. */
  @NotApi
  public boolean hasOwnStates(Model model) {
    return model.system().order() == order()
        && model.basis().map(own -> basis().equals(Optional.of(own))).orElse(true);
  }

  private void requireMemory() {

    try {
      Memory.require(
          Memory.forOrder((double) order() + inputCount()), "a model of order " + order());
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          e.diagnostic().followedBy(". Reduce it with ", Setting.of("order")), e);
    }
  }
}
