package org.phdmd.experiments.internal.command;

import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.io.MatVariables;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;

/**
 * The solver {@code command}. It is neither tuned nor refined, so that its rows are its own work.
 *
 * @param seed for the method's own random numbers
 */
public record ExternalMethod(CommandOptions options, Program program, int seed)
    implements Estimator {
  public static ExternalMethod of(CommandOptions options) {
    return new ExternalMethod(options, Program.of(options), 0);
  }

  /** It keeps 31 bits, which every language takes as a seed and a MAT file holds exactly. */
  public ExternalMethod withSeed(long bits) {
    return new ExternalMethod(options, program, (int) (bits >>> 33));
  }

  @Override
  public boolean choosesForItself() {
    return true;
  }

  @Override
  public boolean needsOrdinaryStates() {
    return options.sees() == CommandOptions.Sees.DATA;
  }

  @Override
  public Fit estimate(Experiment experiment) {
    boolean reduces = options.sees() == CommandOptions.Sees.MODEL;
    MatVariables input =
        reduces
            ? CommandInput.ofModel(experiment)
            : experiment.kind() == DataKind.FREQUENCIES
                ? CommandInput.ofResponse(experiment.frequencyData())
                : CommandInput.ofSamples(experiment);
    OptionalInt order = CommandInput.order(experiment);
    order.ifPresent(states -> input.put("order", states));
    input.put("seed", seed);
    input.put("options", Json.compact(Objects.requireNonNullElse(options.options(), Map.of())));
    Model model =
        Call.run(
            program,
            input,
            options.timeout(),
            written ->
                experiment.kind() == DataKind.FREQUENCIES
                    ? ofResponse(written, experiment.frequencyData(), reduces)
                    : ofSamples(written, experiment));
    int states = model.system().order();
    return states <= order.orElse(states)
        ? Fit.of(model)
        : Fit.of(model)
            .withDiagnostic(
                Diagnostic.of(
                    "larger-order",
                    "the command's model has "
                        + states
                        + " states, and the order to fit is "
                        + order.getAsInt()));
  }

  private static void requirePorts(LtiSystem system, int inputs, int outputs) {
    Require.that(
        system.inputCount() == inputs && system.outputCount() == outputs,
        "it has "
            + Words.count(system.inputCount(), "input")
            + " and "
            + Words.count(system.outputCount(), "output")
            + ", and the data have "
            + inputs
            + " and "
            + outputs);
  }

  /** Its states are those of the data if they are as many, or if it has a basis. */
  private static Model ofSamples(Model written, Experiment experiment) {
    Dataset data = experiment.data();
    requirePorts(written.system(), data.inputCount(), data.outputCount());
    Require.that(
        written.basis().isEmpty()
            || written.fullOrder() == data.stateCount()
            || data.stateCount() == 0,
        "its basis has "
            + written.fullOrder()
            + " rows, and the data have "
            + Words.count(data.stateCount(), "state"));
    boolean internal = written.hasInternalStates() || written.fullOrder() != data.stateCount();
    Require.that(
        !internal || data.outputCount() > 0,
        "the data have no outputs, so it needs the states of the data, or a basis that leads to"
            + " them");
    Model plain = Model.of(written.system());
    return (internal ? plain.withInternalStates() : plain.withBasesOf(written))
        .withSampling(
            written.system().isDiscrete()
                ? Sampling.MIDPOINT
                : experiment.conditions().sampling().orElse(written.sampling()))
        .withDelay(experiment.conditions().delay().orElse(0));
  }

  /** A model of scattering parameters becomes their impedance, as that of every other method. */
  private static Model ofResponse(Model written, FrequencyData response, boolean reduced) {
    LtiSystem system = written.system();
    requirePorts(system, response.ports(), response.ports());
    if (response.parameter() == Parameter.SCATTERING && !reduced) {
      LtiSystem relative = Scattering.impedance(system.continuous());
      double[] roots = Vectors.map(response.reference(), Math::sqrt);
      system =
          LtiSystem.of(
              relative.e(),
              relative.a(),
              relative.b().scaleColumns(roots),
              relative.c().scaleRows(roots),
              relative.d().scaleRows(roots).scaleColumns(roots));
    }
    return response.modelOf(system, response.parameter() == Parameter.ADMITTANCE);
  }
}
