package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.simulation.InputRates;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.DataSource;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.signals.Signal;
import org.phdmd.solvers.evaluate.ScoringData;

/**
 * How a study's samples were made, so that a fitted model can be simulated in the same way.
 *
 * @param integrator null if the sampling alone says how
 * @param delay of the true system
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Simulation(
    @Nullable Integrator integrator,
    Sampling sampling,
    double delay,
    OutputForm form,
    Signal input,
    double[] initialState,
    double[] offsets)
    implements ScoringData.Replay {
  static Simulation of(Case each, DataSource source, Signal input, LtiSystem truth) {
    Integrator integrator = requireNonNull(source.integrator()).instance();
    OutputForm form =
        Objects.requireNonNullElse(
            each.training().keys().conditions().outputForm(), OutputForm.DIRECT);
    boolean sampled = source.isExact() || integrator.isImplicitMidpoint();
    KeyException.require(
        sampled || form == OutputForm.DIRECT,
        source.path() + ".integrator",
        "does not go with output-form; give a sampling in its place");
    return new Simulation(
        sampled ? null : integrator,
        source.isExact()
            ? requireNonNull(source.keys().conditions().sampling())
            : Sampling.MIDPOINT,
        Objects.requireNonNullElse(each.training().keys().conditions().delay(), 0.0),
        form,
        input,
        source.start(truth.order()),
        source.perSignal(
            "sensor-offset",
            source.keys().sensorOffset() != null
                ? source.keys().sensorOffset()
                : each.training().keys().sensorOffset(),
            truth.order() + truth.outputCount()));
  }

  /**
   * The true system's samples, as sensors with those offsets show them. The paper's rule goes
   * through the given simulator, so that runs with the same step share a factorisation.
   */
  Samples samples(LtiSystem system, Simulator midpoint, double[] times) {
    Samples run =
        integrator != null
            ? integrator
                .simulate(system, delayed(delay), times, initialState)
                .withInputs(input.sample(times))
            : (sampling == Sampling.MIDPOINT && delay == 0 && form == OutputForm.DIRECT
                    ? midpoint
                    : new Simulator(
                        Model.of(system)
                            .withSampling(sampling)
                            .withDelay(delay)
                            .withOutputForm(form)))
                .sample(times, input.sample(times), initialState);
    int n = run.stateCount();
    return Vectors.maxAbs(offsets) == 0
        ? run
        : ChangedSamples.of(
            run,
            false,
            (block, first) ->
                Trajectory.of(
                    block.times(),
                    Matrix.of(n, block.size(), (i, k) -> block.states().get(i, k) + offsets[i]),
                    block.inputs(),
                    Matrix.of(
                        block.outputCount(),
                        block.size(),
                        (i, k) -> block.outputs().get(i, k) + offsets[n + i])));
  }

  /**
   * With the exact derivatives of the states. Those of multipliers lack the part that follows the
   * second derivative of the input.
   */
  Samples withDerivatives(LtiSystem system, Samples run) {
    Samples acting = DelayedInputs.of(run.withoutStates(), delay, sampling);
    Decoupling parts = system.decoupling().dense();
    LtiSystem proper = parts.proper();
    Matrix inputs = acting.read(0, run.size()).inputs();
    Matrix rates =
        parts.index() == 0
            ? inputs
            : InputRates.of(acting.read(0, run.size()).times(), inputs, Sampling.CONTINUOUS);
    return ChangedSamples.of(
        run,
        true,
        (block, first) -> {
          Matrix states =
              Matrix.of(
                  block.stateCount(),
                  block.size(),
                  (i, k) -> block.states().get(i, k) - offsets[i]);
          Matrix own =
              parts.lift(
                  proper
                      .e()
                      .solve(
                          proper
                              .a()
                              .times(parts.coordinates(states))
                              .plus(
                                  proper
                                      .b()
                                      .times(inputs.columnRange(first, first + block.size())))));
          return block.withDerivatives(
              parts.index() == 0
                  ? own
                  : own.plus(
                      parts
                          .forced()
                          .columnRange(0, inputs.rows())
                          .times(rates.columnRange(first, first + block.size()))));
        });
  }

  /** Before the record, the input has its first value. */
  private Signal delayed(double seconds) {
    return seconds == 0
        ? input
        : new Signal() {
          @Override
          public double[] at(double time) {
            return input.at(Math.max(0, time - seconds));
          }

          @Override
          public double[] breakpoints(double from, double to) {
            return to <= seconds
                ? new double[0]
                : Vectors.map(
                    input.breakpoints(Math.max(0, from - seconds), to - seconds),
                    time -> time + seconds);
          }
        };
  }

  @Override
  public void run(Model model, Simulator simulator, Samples samples, Consumer<Response> consumer) {
    // The true initial state means nothing to a model with states of its own, unless it is zero.
    Matrix start =
        model.hasInternalStates()
            ? simulator.initialState(
                samples, Vectors.maxAbs(initialState) == 0 ? Start.REST : Start.FIT)
            : Matrix.of(initialState.length, 1, (i, j) -> initialState[i] + offsets[i]);
    if (integrator == null || model.system().isDiscrete()) {
      if (model.hasInternalStates()) {
        simulator.runFrom(samples, 0, start, consumer);
      } else {
        simulator.run(samples, start.column(0), consumer);
      }
      return;
    }
    Signal ports = delayed(model.delay());
    Signal drive =
        !model.surroundings().hasOffsets()
            ? ports
            : new Signal() {
              @Override
              public double[] at(double time) {
                return DoubleStream.concat(Arrays.stream(ports.at(time)), DoubleStream.of(1))
                    .toArray();
              }

              @Override
              public double[] breakpoints(double from, double to) {
                return ports.breakpoints(from, to);
              }
            };
    Trajectory whole = samples.read(0, samples.size());
    Trajectory run =
        integrator.simulate(
            model.surrounded(),
            drive,
            whole.times(),
            (model.hasInternalStates() ? start : model.reduce(start)).column(0));
    consumer.accept(
        new Response(whole, run.outputs().rowRange(0, whole.outputCount()), run::states));
  }
}
