package org.phdmd.solvers;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.NotApi;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;

/**
 * A method that learns a model from whatever was measured. It does not print, write files or score
 * itself. This is a plug-in point.
 */
public interface Estimator {
  /**
   * A model with the experiment's m inputs and p outputs. Must be safe to call from several
   * threads.
   *
   * @throws DeclinedException if the method does not apply to these data
   */
  Fit estimate(Experiment experiment);

  /**
   * Makes the choices of a method that {@link #choosesForItself}, which is the pipeline's stage of
   * selection. The result then estimates the model.
   */
  @NotApi
  default Supplier<Fit> select(Experiment experiment, StageProgress progress) {
    return () -> estimate(experiment);
  }

  /** Wraps a solver as an estimator, which then needs data with states. */
  static Estimator of(Solver solver) {
    return new SolverEstimator(solver);
  }

  /** Whether data without states are to be refused before any work starts. */
  default boolean needsStates() {
    return false;
  }

  /**
   * Whether snapshots with a singular H are first converted to those of an ordinary system. The
   * term in s is then added to the model afterwards.
   */
  default boolean needsOrdinaryStates() {
    return needsStates();
  }

  /** Whether it is for a frequency response, and not for samples over time. */
  default boolean needsFrequencies() {
    return false;
  }

  /** Whether data without an energy H are to be refused before any work starts. */
  default boolean needsHamiltonian() {
    return false;
  }

  /**
   * Whether it chooses by itself what the experiment leaves open, and gives the most likely model.
   * It is then not tuned, and refined only by a {@code Refiner} of the user's own.
   */
  default boolean choosesForItself() {
    return false;
  }

  /** The solver behind it, if it is one. */
  @NotApi
  default Optional<Solver> asSolver() {
    return Optional.empty();
  }

  /** The most states that it can fit, beyond which tuning tries no order. */
  default int largestOrder() {
    return Integer.MAX_VALUE;
  }

  /** How it turns samples into equations, if the pipeline may choose that. */
  default Optional<DataOptions> dataOptions() {
    return Optional.empty();
  }

  /** The same method with other {@link #dataOptions}; itself if it has none. */
  default Estimator withData(DataOptions options) {
    return this;
  }

  /**
   * The method's name under the key type, and then its options, for the provenance. The options of
   * a record are its components.
   */
  default Map<String, Object> description() {
    return SolverEstimator.describe(this);
  }
}
