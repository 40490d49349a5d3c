package org.phdmd.solvers.evaluate;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.Best;

/**
 * Samples on which models are simulated and scored: on the outputs, or on the states if there are
 * none.
 *
 * @param replay how the samples were simulated; null for measured ones
 * @param keepsPredictions whether all that a model predicts is kept, to be written out
 */
@NotApi
public record ScoringData(
    boolean isTraining, Dataset data, @Nullable Replay replay, boolean keepsPredictions) {
  /**
   * Simulates a model as the true system was, so that the integrator's error is not held against
   * it.
   */
  public interface Replay {
    /** The sampling of the simulator that {@link #run} is given. */
    Sampling sampling();

    void run(Model model, Simulator simulator, Samples samples, Consumer<Response> consumer);
  }

  public static ScoringData measured(boolean isTraining, Dataset data) {
    return new ScoringData(isTraining, data, null, false);
  }

  public ScoringData with(Dataset other) {
    return new ScoringData(isTraining, other, replay, keepsPredictions);
  }

  public ScoringData keepingPredictions() {
    return new ScoringData(isTraining, data, replay, true);
  }

  public String name() {
    return isTraining ? "training" : "test";
  }

  /** The longest trajectory, which is the one that figures show. */
  Samples longest() {
    return Best.longest(data.trajectories());
  }

  boolean scoresStates() {
    return data.outputCount() == 0;
  }

  /**
   * How many states are drawn beside the outputs: those that were measured, if the model has them.
   */
  int shownStates(Model model) {
    return replay == null
            && !scoresStates()
            && !model.hasInternalStates()
            && model.fullOrder() == data.stateCount()
        ? data.stateCount()
        : 0;
  }

  int shownSensors(Model model) {
    return Math.min(data.sensorCount(), model.surroundings().sensorCount());
  }

  public int scoredCount() {
    return scoresStates() ? data.stateCount() : data.outputCount();
  }

  public Matrix scored(Trajectory block) {
    return scoresStates() ? block.states() : block.outputs();
  }

  public String scoredName(int index) {
    return data.name(scoresStates() ? Role.STATES : Role.OUTPUTS, index);
  }

  /** A model's prediction of the scored signals. */
  Matrix predicted(Model model, Response response) {
    return scoresStates() ? model.lift(response.states()) : response.outputs();
  }
}
