package org.phdmd.core.data;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * Samples in memory, one per column: k increasing times, n states, m inputs and p outputs. Any of
 * n, m and p may be zero. All values are finite. Immutable.
 */
public final class Trajectory implements Samples {
  private final double[] times;
  private final Matrix states;
  private final Matrix inputs;
  private final Matrix outputs;
  private final @Nullable Matrix derivatives;
  private final Matrix disturbances;
  private final Matrix sensors;
  private final Lazy<Steps> steps;

  private Trajectory(
      double[] times, Matrix states, Matrix inputs, Matrix outputs, @Nullable Matrix derivatives) {
    this(
        times,
        states,
        inputs,
        outputs,
        derivatives,
        Matrix.zeros(0, times.length),
        Matrix.zeros(0, times.length));
  }

  private Trajectory(
      double[] times,
      Matrix states,
      Matrix inputs,
      Matrix outputs,
      @Nullable Matrix derivatives,
      Matrix disturbances,
      Matrix sensors) {
    this.times = times;
    this.disturbances = disturbances;
    this.sensors = sensors;
    this.states = states;
    this.inputs = inputs;
    this.outputs = outputs;
    this.derivatives = derivatives;
    steps =
        new Lazy<>(
            () -> {
              Matrix none = Matrix.zeros(0, times.length);
              return Steps.of(new Trajectory(times, none, none, none, null));
            });
  }

  /** From k increasing times, states n×k, inputs m×k and outputs p×k. */
  public static Trajectory of(double[] times, Matrix states, Matrix inputs, Matrix outputs) {
    if (times.length == 0) {
      throw new InvalidInputException("a trajectory needs at least one sample");
    }
    for (int i = 0; i < times.length; i++) {
      if (!Double.isFinite(times[i]) || (i > 0 && times[i] <= times[i - 1])) {
        throw new InvalidInputException(
            "time must be finite and increase, but sample "
                + (i + 1)
                + " has t = "
                + Words.number(times[i], 15)
                + (i > 0 ? " after " + Words.number(times[i - 1], 15) : ""));
      }
    }
    require("states", states, times.length);
    require("inputs", inputs, times.length);
    require("outputs", outputs, times.length);
    return new Trajectory(times.clone(), states, inputs, outputs, null);
  }

  /** With a constant step from t = 0, and the same shapes. */
  public static Trajectory of(double step, Matrix states, Matrix inputs, Matrix outputs) {
    return of(Vectors.of(states.columns(), i -> i * step), states, inputs, outputs);
  }

  /** With measured derivatives of the states, n×k. */
  public Trajectory withDerivatives(Matrix measured) {
    require("derivatives", measured, size());
    if (measured.rows() != stateCount()) {
      throw new InvalidInputException(
          "there are "
              + Words.count(measured.rows(), "derivative")
              + " for "
              + Words.count(stateCount(), "state"));
    }
    return new Trajectory(times, states, inputs, outputs, measured, disturbances, sensors);
  }

  /** With known inputs that are not ports, d×k. */
  public Trajectory withDisturbances(Matrix values) {
    require("disturbances", values, size());
    return new Trajectory(times, states, inputs, outputs, derivatives, values, sensors);
  }

  /** With outputs that are not ports, q×k. */
  public Trajectory withSensors(Matrix values) {
    require("sensors", values, size());
    return new Trajectory(times, states, inputs, outputs, derivatives, disturbances, values);
  }

  /** With other states, n×k, for any n, and without derivatives. */
  public Trajectory withStates(Matrix values) {
    require("states", values, size());
    return new Trajectory(times, values, inputs, outputs, null, disturbances, sensors);
  }

  /** With other outputs, p×k, for any p. */
  public Trajectory withOutputs(Matrix values) {
    require("outputs", values, size());
    return new Trajectory(times, states, inputs, values, derivatives, disturbances, sensors);
  }

  /** With other inputs, m×k, for any m. */
  public Trajectory withInputs(Matrix values) {
    require("inputs", values, size());
    return new Trajectory(times, states, values, outputs, derivatives, disturbances, sensors);
  }

  private static void require(String name, Matrix values, int samples) {
    if (values.columns() != samples) {
      throw new InvalidInputException(
          "the "
              + name
              + " are "
              + values.size()
              + ", but need a column for each of "
              + Words.count(samples, "sample"));
    }
    if (!values.isFinite()) {
      throw new InvalidInputException("the " + name + " hold NaN or infinity");
    }
  }

  /** The k times. */
  public double[] times() {
    return times.clone();
  }

  /** n×k. */
  public Matrix states() {
    return states;
  }

  /** m×k. */
  public Matrix inputs() {
    return inputs;
  }

  /** p×k. */
  public Matrix outputs() {
    return outputs;
  }

  /** Of the states, n×k, if they were measured. */
  public Optional<Matrix> derivatives() {
    return Optional.ofNullable(derivatives);
  }

  /** d×k. */
  public Matrix disturbances() {
    return disturbances;
  }

  /** q×k. */
  public Matrix sensors() {
    return sensors;
  }

  @Override
  public int disturbanceCount() {
    return disturbances.rows();
  }

  @Override
  public int sensorCount() {
    return sensors.rows();
  }

  @Override
  public int size() {
    return times.length;
  }

  @Override
  public int stateCount() {
    return states.rows();
  }

  @Override
  public int inputCount() {
    return inputs.rows();
  }

  @Override
  public int outputCount() {
    return outputs.rows();
  }

  @Override
  public boolean hasDerivatives() {
    return derivatives != null;
  }

  @Override
  public Steps steps() {
    return steps.get();
  }

  @Override
  public Trajectory read(int from, int to) {
    return new Trajectory(
        Arrays.copyOfRange(times, from, to),
        states.columnRange(from, to),
        inputs.columnRange(from, to),
        outputs.columnRange(from, to),
        derivatives == null ? null : derivatives.columnRange(from, to),
        disturbances.columnRange(from, to),
        sensors.columnRange(from, to));
  }

  @Override
  public Trajectory withoutStates() {
    return new Trajectory(
        times, Matrix.zeros(0, size()), inputs, outputs, null, disturbances, sensors);
  }
}
