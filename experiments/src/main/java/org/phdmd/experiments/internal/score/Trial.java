package org.phdmd.experiments.internal.score;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.signals.Signal;

/**
 * Samples on which models are simulated and scored: on the outputs, or on the states if there are
 * none.
 *
 * @param name training or test
 * @param origin how the samples were simulated; null for measured ones
 * @param labels the names of the inputs and of the scored channels; missing ones are numbered
 */
public record Trial(
    String name,
    List<Samples> reference,
    @Nullable Origin origin,
    Map<DataLayout.Role, List<String>> labels) {
  /**
   * A continuous model is simulated as the truth was, so that the integrator's error is not held
   * against it.
   */
  public record Origin(Integrator integrator, Signal input, Matrix initialState) {}

  /** The trajectory that figures show: the longest. */
  Samples drawn() {
    return reference.stream().max(Comparator.comparingInt(Samples::size)).orElseThrow();
  }

  boolean scoresStates() {
    return reference.get(0).outputCount() == 0;
  }

  int channelCount() {
    return scoresStates() ? reference.get(0).stateCount() : reference.get(0).outputCount();
  }

  Matrix channels(Trajectory block) {
    return scoresStates() ? block.states() : block.outputs();
  }

  String channelName(int index) {
    return scoresStates()
        ? label(DataLayout.Role.STATES, "x", index)
        : label(DataLayout.Role.OUTPUTS, "y", index);
  }

  String inputName(int index) {
    return label(DataLayout.Role.INPUTS, "u", index);
  }

  private String label(DataLayout.Role role, String letter, int index) {
    List<String> names = labels.getOrDefault(role, List.of());
    return index < names.size() ? names.get(index) : letter + (index + 1);
  }

  /** Streams a model's response to one of the trajectories. */
  void play(Model model, Simulator simulator, Samples samples, Consumer<Response> consumer) {
    if (origin == null) {
      simulator.run(samples, consumer);
    } else if (origin.integrator.isImplicitMidpoint() || model.system().isDiscrete()) {
      simulator.run(samples, origin.initialState.column(0), consumer);
    } else {
      Trajectory whole = samples.read(0, samples.size());
      Trajectory run =
          origin.integrator.simulate(
              model.system(),
              origin.input,
              whole.times(),
              model.reduce(origin.initialState).column(0));
      consumer.accept(new Response(whole, run.outputs(), run::states));
    }
  }

  /** The prediction of the scored channels. */
  Matrix predicted(Model model, Response response) {
    return scoresStates() ? model.lift(response.states()) : response.outputs();
  }
}
