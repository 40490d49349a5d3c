package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.RigKeys;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.signals.Noise;

/** Simulates the training data of a case that has {@link RigKeys}. */
final class Rig {
  private final RigKeys keys;
  private final LtiSystem system;
  private final Simulation simulation;
  private final double[] times;
  private final boolean withDerivatives;
  private final RigNoise noise;
  private final int forceCount;

  /** Null if there is neither an unknown force nor feedback. */
  private final @Nullable SampledLoop plant;

  /**
   * The data of one repetition. Both trajectories have the inputs as they were logged.
   *
   * @param logged what the solvers are given
   * @param beforeSensorNoise what the training error is measured against
   */
  record Draw(Trajectory logged, Trajectory beforeSensorNoise) {}

  /** Refuses keys that do not fit the system, and an unstable loop, without simulating. */
  Rig(Case each, LtiSystem system, Simulation simulation) {
    this.system = system;
    this.simulation = simulation;
    keys = each.training().keys().rig();
    KeyException.require(
        !system.isLargeAndSparse(),
        "training." + keys.firstKey().orElseThrow(),
        "does not go with a large sparse model, whose states are not held in memory; use a smaller"
            + " model, or noise and relative-noise alone");
    KeyException.require(
        !keys.hasInputNoise() || simulation.integrator() == null,
        "training.input-noise",
        "does not go with this integrator, which would run the fitted models on the formula and"
            + " not on the logged input; give a sampling in its place");
    KeyException.require(
        !keys.hasFeedback()
            || (system.inputCount() > 0 && system.inputCount() == system.outputCount()),
        "training.feedback",
        "needs ports, each with an input and an output, but the model has "
            + Words.count(system.inputCount(), "input")
            + " and "
            + Words.count(system.outputCount(), "output"));
    times = each.training().times();
    withDerivatives = SharingKeys.wantsDerivatives(each) && !system.isDiscrete();
    noise = new RigNoise(each, system);
    LtiSystem forced = keys.unknownForce() == null ? system : withForces(system, keys);
    forceCount = forced.inputCount() - system.inputCount();
    plant =
        keys.hasFeedback() || keys.hasUnknownForce()
            ? KeyException.at(
                keys.hasFeedback() ? "training.feedback" : "training.unknown-force",
                () ->
                    new SampledLoop(
                        forced,
                        system.inputCount(),
                        simulation.form(),
                        requireNonNull(each.training().keys().step()),
                        keys.hasFeedback() ? requireNonNull(keys.feedback()) : 0))
            : null;
  }

  /** The system with the unknown forces as further inputs. */
  private static LtiSystem withForces(LtiSystem system, RigKeys keys) {
    Integer state = keys.unknownForceOn();
    Matrix entry = system.b();
    Matrix feedthrough = system.d();
    if (state == null) {
      KeyException.require(
          system.inputCount() > 0,
          "training.unknown-force",
          "the model has no inputs to add it to; name a state with unknown-force-on");
    } else {
      KeyException.require(
          state <= system.order(),
          "training.unknown-force-on",
          "must be at most " + system.order() + ", the number of states, but is " + state);
      // In E ẋ = A x + B u, a column of E adds the force to the derivative of that state alone.
      entry = Matrix.ofColumn(system.e().column(state - 1));
      feedthrough = Matrix.zeros(system.outputCount(), 1);
      KeyException.require(
          entry.maxAbs() > 0,
          "training.unknown-force-on",
          "state " + state + " is algebraic, so it has no derivative that a force could add to");
    }
    Matrix b = Matrix.beside(system.b(), entry);
    Matrix d = Matrix.beside(system.d(), feedthrough);
    return system.isDiscrete()
        ? LtiSystem.discrete(system.e(), system.a(), b, system.c(), d, system.step())
        : LtiSystem.of(system.e(), system.a(), b, system.c(), d);
  }

  /**
   * Simulates one repetition.
   *
   * @param openLoop the samples without any of the rig's keys; a closed loop does not ask for them
   * @param whiteDeviations the level of white noise on each state and output of such samples
   * @param whiteSeed the seed that the white noise also has without the rig's keys
   */
  Draw draw(
      int repetition,
      Supplier<Samples> openLoop,
      Function<Samples, double[]> whiteDeviations,
      long whiteSeed) {
    Matrix forces = noise.forces(forceCount, repetition);
    Trajectory actual =
        keys.hasFeedback()
            ? closedLoop(forces, Matrix.zeros(signalCount(), times.length))
            : withResponseTo(forces, openLoop.get().read(0, times.length));
    Trajectory silence =
        Trajectory.of(
            times,
            Matrix.zeros(system.order(), times.length),
            Matrix.zeros(0, times.length),
            Matrix.zeros(system.outputCount(), times.length));
    Trajectory white = Noise.add(silence, whiteDeviations.apply(actual), whiteSeed);
    Matrix errors = Matrix.above(white.states(), white.outputs()).plus(noise.onSensors(repetition));
    if (keys.hasFeedback()) {
      // The run above only set the level of relative-noise. In this one the noise is fed back.
      actual = closedLoop(forces, errors);
    }
    Trajectory scored = actual.withInputs(actual.inputs().plus(noise.onInputs(repetition)));
    return new Draw(plus(scored, errors), scored);
  }

  /** The system is linear, so the forces' response adds to that of an input of any kind. */
  private Trajectory withResponseTo(Matrix forces, Trajectory run) {
    if (plant == null) {
      return run;
    }
    Trajectory response =
        plant.run(
            times,
            new double[system.order()],
            Matrix.zeros(system.inputCount(), times.length),
            forces,
            Matrix.zeros(system.outputCount(), times.length),
            withDerivatives);
    Trajectory sum = plus(run, Matrix.above(response.states(), response.outputs()));
    return withDerivatives
        ? sum.withDerivatives(
            run.derivatives().orElseThrow().plus(response.derivatives().orElseThrow()))
        : sum;
  }

  /** The controller sees the sensors' offsets and errors. The result has only the offsets. */
  private Trajectory closedLoop(Matrix forces, Matrix errors) {
    Matrix offsets = Matrix.of(signalCount(), times.length, (i, k) -> simulation.offsets()[i]);
    return plus(
        requireNonNull(plant)
            .run(
                times,
                simulation.initialState(),
                simulation.input().sample(times),
                forces,
                errors.plus(offsets).rowRange(system.order(), signalCount()),
                withDerivatives),
        offsets);
  }

  private int signalCount() {
    return system.order() + system.outputCount();
  }

  /** Adds a row to each state and then each output, and keeps the inputs and derivatives. */
  private static Trajectory plus(Trajectory run, Matrix rows) {
    int n = run.stateCount();
    Trajectory sum =
        Trajectory.of(
            run.times(),
            run.states().plus(rows.rowRange(0, n)),
            run.inputs(),
            run.outputs().plus(rows.rowRange(n, rows.rows())));
    return run.derivatives().map(sum::withDerivatives).orElse(sum);
  }
}
