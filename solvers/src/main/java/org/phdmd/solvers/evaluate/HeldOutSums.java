package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.internal.statistics.Outliers;

/** Adds up a candidate's simulation errors on held-out samples. */
final class HeldOutSums {

  private final TrajectoryError outputs = new TrajectoryError();
  private final List<TrajectoryError> channels = new ArrayList<>();

  /** Adds the samples of a block from {@code from} up to {@code to}. */
  void add(Model model, Response response, int from, int to) {
    Trajectory block = response.samples().read(from, to);
    Matrix reference = block.outputs();
    Matrix predicted = response.outputs().columnRange(from, to);
    if (block.outputCount() > 0) {
      outputs.add(reference, predicted);
    }
    boolean fewStates =
        block.stateCount() > 0 && block.stateCount() <= Outliers.MOST_MEASURED_STATES;
    if (block.outputCount() == 0 || fewStates) {
      Matrix states = model.lift(response.states().columnRange(from, to));
      if (block.outputCount() == 0) {
        outputs.add(block.states(), states);
      }
      if (fewStates) {
        reference = Matrix.above(reference, block.states());
        predicted = Matrix.above(predicted, states);
      }
    }
    while (channels.size() < reference.rows()) {
      channels.add(new TrajectoryError());
    }
    for (int i = 0; i < channels.size(); i++) {
      channels.get(i).add(reference.rowRange(i, i + 1), predicted.rowRange(i, i + 1));
    }
  }

  /** The relative L2 error of the outputs, or of the states if there are none. */
  double outputs() {
    return outputs.l2().orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * The geometric mean of the channels' relative errors: the likelihood if each has noise of its
   * own unknown size, in any units.
   */
  double allSignals() {
    OptionalDouble mean =
        channels.stream()
            .flatMapToDouble(channel -> channel.l2().stream())
            .map(error -> Math.log(Math.max(error, Vectors.EPSILON)))
            .average();
    return mean.isPresent() ? Math.exp(mean.getAsDouble()) : outputs();
  }
}
