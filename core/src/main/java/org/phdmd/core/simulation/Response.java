package org.phdmd.core.simulation;

import java.util.function.Supplier;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;

/** A block of a simulation: the samples that drove it, and what the model made of them. */
public final class Response {
  private final Trajectory samples;
  private final Matrix outputs;
  private final Matrix sensors;
  private final Matrix drive;
  private final Supplier<Matrix> states;

  /**
   * With outputs p×k for the k samples. The states, r×k, are those of the model's system, and are
   * only computed if someone asks.
   */
  public Response(Trajectory samples, Matrix outputs, Supplier<Matrix> states) {
    this(samples, samples.inputs(), outputs, Matrix.zeros(0, samples.size()), states);
  }

  Response(
      Trajectory samples, Matrix drive, Matrix outputs, Matrix sensors, Supplier<Matrix> states) {
    this.samples = samples;
    this.drive = drive;
    this.sensors = sensors;
    this.outputs = outputs;
    this.states = new Lazy<>(states);
  }

  public Trajectory samples() {
    return samples;
  }

  /** The model's outputs, p×k. They are not finite from where an unstable model overflows. */
  public Matrix outputs() {
    return outputs;
  }

  /** The model's sensors, q×k. */
  public Matrix sensors() {
    return sensors;
  }

  /**
   * What acts at the samples, (m+w)×k: the inputs after any delay, the disturbances, and a 1 if
   * there are offsets.
   */
  public Matrix drive() {
    return drive;
  }

  /** The states of the model's system, r×k; {@link Model#lift} maps them to those of the data. */
  public Matrix states() {
    return states.get();
  }
}
