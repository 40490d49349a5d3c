package org.phdmd.solvers;

import org.phdmd.core.DeclinedException;
import org.phdmd.solvers.data.TrainingData;

/**
 * A method that learns a model from data with states. It does not print, write files or score
 * itself. This is a plug-in point, and {@link Estimator#of} makes it a stage of the pipeline.
 */
public interface Solver {
  /**
   * A model of {@link TrainingData#order} states, with the data's m inputs and p outputs. Must be
   * safe to call from several threads.
   *
   * @throws DeclinedException if the method does not apply to these data
   */
  Fit fit(TrainingData data);

  /**
   * Whether the data must come with an energy, so that a study without one is refused before it
   * starts.
   */
  default boolean needsHamiltonian() {
    return false;
  }

  /** The most states that it can fit, beyond which tuning tries no order. */
  default int largestOrder() {
    return Integer.MAX_VALUE;
  }
}
