package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.RigKeys;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.signals.Noise;

/**
 * The random signals that a case's {@link RigKeys} ask for, with a column for each sample. Each key
 * has a seed of its own in each repetition, so that changing one key leaves the others' draws as
 * they are.
 */
final class RigNoise {
  private final Case owner;
  private final RigKeys keys;
  private final double step;
  private final int count;
  private final double[] coloured;
  private final double[] hum;
  private final double[] drift;
  private final double[] onInputs;

  /** Refuses levels whose number does not fit the system's signals. */
  RigNoise(Case owner, LtiSystem system) {
    this.owner = owner;
    keys = owner.training().keys().rig();
    step = requireNonNull(owner.training().keys().step());
    count = (int) owner.training().steps() + 1;
    coloured = perSensor("coloured-noise", keys.colouredNoise(), system);
    hum = perSensor("hum", keys.hum(), system);
    drift = perSensor("drift", keys.drift(), system);
    onInputs = perInput(keys.inputNoise(), system.inputCount());
  }

  /** A level for each state and then each output. A single number is for the outputs alone. */
  private static double[] perSensor(String key, @Nullable List<Double> given, LtiSystem system) {
    int states = system.order();
    int signals = states + system.outputCount();
    if (given == null) {
      return new double[signals];
    }
    if (given.size() == signals) {
      return Vectors.of(signals, given::get);
    }
    KeyException.require(
        given.size() == 1 && signals > states,
        "training." + key,
        (signals > states
                ? "must be one number for the outputs, or a list of "
                    + signals
                    + ", one for each state and then each output"
                : "the model has no outputs, so this must be a list of "
                    + signals
                    + ", one for each state")
            + ", but has "
            + given.size());
    return Vectors.of(signals, i -> i < states ? 0 : given.get(0));
  }

  private static double[] perInput(@Nullable List<Double> given, int inputs) {
    if (given == null) {
      return new double[inputs];
    }
    KeyException.require(
        inputs > 0 && (given.size() == 1 || given.size() == inputs),
        "training.input-noise",
        inputs == 0
            ? "the model has no inputs"
            : "must be one number, or one for each input; the model has "
                + Words.count(inputs, "input")
                + ", but the list has "
                + given.size());
    return Vectors.of(inputs, i -> given.get(given.size() == 1 ? 0 : i));
  }

  /** The sum of coloured noise, hum and drift, for each state and then each output. */
  Matrix onSensors(int repetition) {
    double timeConstant = requireNonNullElse(keys.colouredNoiseTimeConstant(), 0.0);
    double frequency = requireNonNullElse(keys.humFrequency(), 0.0);
    return Noise.coloured(coloured, timeConstant, step, count, seed("coloured-noise", repetition))
        .plus(Noise.hum(hum, frequency, step, count, seed("hum", repetition)))
        .plus(Noise.drift(drift, step, count, seed("drift", repetition)));
  }

  /** The white noise on the logged inputs. */
  Matrix onInputs(int repetition) {
    return Noise.coloured(onInputs, 0, step, count, seed("input-noise", repetition));
  }

  /** So many independent unknown forces. */
  Matrix forces(int number, int repetition) {
    return Noise.coloured(
        Vectors.of(number, i -> requireNonNullElse(keys.unknownForce(), 0.0)),
        requireNonNullElse(keys.unknownForceTimeConstant(), 0.0),
        step,
        count,
        seed("unknown-force", repetition));
  }

  private long seed(String key, int repetition) {
    return SharingKeys.seed(owner, "training." + key, repetition);
  }
}
