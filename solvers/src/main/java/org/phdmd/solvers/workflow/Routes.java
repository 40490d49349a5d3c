package org.phdmd.solvers.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.frequency.FrequencyFit;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.ports.PortFit;

/** Which method, and which of a pipeline's options, apply to each kind of data. */
@NotApi
public final class Routes {
  /** A report holds four copies of each entry of a response, as 800 complex numbers. */
  private static final double NUMBERS_PER_ENTRY = 4 * 2 * 800;

  private Routes() {}

  /**
   * The method that runs on such data. {@link Phdmd} asks for the best passive model, which on data
   * without states comes from another method. Any other estimator runs itself.
   *
   * @throws DeclinedException if {@link Phdmd} has options that need states
   */
  public static Estimator methodFor(Estimator estimator, DataKind kind) {
    if (kind == DataKind.STATES || !(estimator.asSolver().orElse(null) instanceof Phdmd own)) {
      return estimator;
    }
    Map<String, Object> given = OptionTree.keys(own);
    given.entrySet().removeAll(OptionTree.keys(new Phdmd()).entrySet());
    given.keySet().removeAll(List.of("feedthrough", "hamiltonian", "scaling"));
    if (!given.isEmpty()) {
      String other = kind == DataKind.PORTS ? "port-fit" : "frequency-fit";
      throw Decline.because(
          "no-states",
          "the data have no states, so phdmd cannot take ",
          given.keySet().stream().map(Setting::of).toList(),
          "; the solver for such data is " + other);
    }
    return kind == DataKind.PORTS
        ? new PortFit(own.feedthrough() == Phdmd.Freedom.NONE ? Phdmd.Freedom.NONE : null)
        : new FrequencyFit(null, null, own.feedthrough(), false, null);
  }

  /**
   * A note for each option that has no effect on this run.
   *
   * @throws InvalidInputException if the method cannot take the data, or an option contradicts them
   */
  static List<Diagnostic> check(
      Pipeline pipeline, Estimator method, Experiment experiment, boolean validated) {
    DataKind kind = experiment.kind();
    if (kind == DataKind.FREQUENCIES) {
      List<String> idle = new ArrayList<>(experiment.conditions().tree().keySet());
      idle.removeAll(List.of("output-form", "delay", "band", "keep-dc"));
      idle.addAll(pipeline.reduction != OrderReduction.POD ? List.of("reduction") : List.of());
      FrequencyData.refuse(idle);
      int ports = experiment.frequencyData().ports();
      Memory.require(
          Double.BYTES * NUMBERS_PER_ENTRY * ports * ports,
          "scoring and drawing a model of " + Words.count(ports, "port"));
    } else {
      Require.coded(
          !experiment.conditions().keepsDc(),
          "no-frequencies",
          Setting.of("keep-dc", true),
          " needs a frequency response with a value at 0 Hz. Samples over time have none; a"
              + " reduction of the model can keep its own");
      checkSamples(method, experiment);
    }
    List<Diagnostic> notes = new ArrayList<>();
    BiConsumer<String, String> unused =
        (key, reason) ->
            notes.add(
                Diagnostic.remark(
                    "unused-option", Setting.of(key), " has no effect, since " + reason));
    if (Boolean.TRUE.equals(pipeline.refining) && !pipeline.refines(method, kind)) {
      unused.accept(
          "refine",
          kind == DataKind.STATES
              ? "this method makes its own choices, and its model is final"
              : "refinement needs measured states. port-fit and frequency-fit maximise the"
                  + " likelihood already");
    }
    if (experiment.conditions().keepsDc()
        && kind == DataKind.FREQUENCIES
        && !"frequency-fit".equals(method.description().get("type"))) {
      unused.accept("keep-dc", "only frequency-fit keeps a value exactly");
    }
    if (experiment.conditions().noiseModel().orElse(NoiseColour.WHITE) != NoiseColour.WHITE) {
      if (method.needsStates() && Boolean.FALSE.equals(pipeline.refining)) {
        unused.accept("noise-model", "it is fitted by the refinement, which is switched off");
      } else if (!method.needsStates()
          && !List.of("port-fit", "free-port-fit")
              .contains(String.valueOf(method.description().get("type")))) {
        unused.accept("noise-model", "only port-fit, free-port-fit and refinement fit one");
      }
    }
    if (kind == DataKind.PORTS && pipeline.reduction == OrderReduction.ENERGY) {
      unused.accept("reduction", "the data have no states to project");
    }
    if (kind != DataKind.STATES
        && pipeline.estimator.asSolver().orElse(null) instanceof Phdmd own
        && own.data().scaling() != null) {
      unused.accept("scaling", "fits without states always scale their data");
    }
    if (kind == DataKind.FREQUENCIES && !pipeline.open.isEmpty() && !method.choosesForItself()) {
      unused.accept("tune", "cross-validation needs samples over time");
    }
    if (method.needsStates() && !validated && experiment.conditions().start().isPresent()) {
      unused.accept("start", "the measured states show where each record begins");
    }
    return notes;
  }

  private static void checkSamples(Estimator method, Experiment experiment) {
    if (method.needsStates()) {
      if (experiment.conditions().outputForm() != OutputForm.DIRECT
          && experiment.kind() == DataKind.STATES) {
        throw Decline.because(
            "output-form",
            "only a fit to the ports alone takes ",
            Setting.of("output-form"),
            "; give ",
            Setting.of("hide-states", true),
            ", or the port's output itself");
      }
      try {
        // The automatic order takes a pass over the data, which is left to the fit.
        boolean given = experiment.order().orElse(Order.FULL).states().isPresent();
        (given ? experiment : experiment.withOrder(Order.FULL)).trainingData();
      } catch (InvalidInputException e) {
        throw experiment.kind() == DataKind.PORTS ? new DeclinedException(e.diagnostic()) : e;
      }
    }
    if (method.needsHamiltonian() && experiment.hamiltonian().isEmpty()) {
      throw Decline.because(
          "no-hamiltonian",
          "the energy H is needed, and the data do not hold one. Give it, or have it learned,"
              + " with ",
          Setting.of("hamiltonian"));
    }
  }
}
