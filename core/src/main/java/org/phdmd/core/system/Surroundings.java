package org.phdmd.core.system;

import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;

/**
 * What acts on a system, and is seen of it, apart from its ports. With d disturbances and, if there
 * are offsets, a constant 1 as the w entries of v, and q sensors s:
 *
 * <pre>E ẋ = A x + B u + F v,    y = C x + D u + K v,    s = L [x; u; v].</pre>
 *
 * <p>None of this takes part in passivity. Immutable.
 */
public final class Surroundings {
  private final Matrix onStates;
  private final Matrix onOutputs;
  private final Matrix sensors;
  private final boolean offsets;

  private Surroundings(Matrix onStates, Matrix onOutputs, Matrix sensors, boolean offsets) {
    this.onStates = onStates;
    this.onOutputs = onOutputs;
    this.sensors = sensors;
    this.offsets = offsets;
  }

  /**
   * From F (r×w), K (p×w) and L (q×(r+m+w)). With {@code offsets}, the last of the w columns is
   * that of the constant.
   */
  public static Surroundings of(
      Matrix onStates, Matrix onOutputs, Matrix sensors, boolean offsets) {
    Require.that(!offsets || onStates.columns() > 0, "offsets need a column of their own");
    return new Surroundings(onStates, onOutputs, sensors, offsets);
  }

  static Surroundings none(LtiSystem system) {
    return of(
        Matrix.zeros(system.order(), 0),
        Matrix.zeros(system.outputCount(), 0),
        Matrix.zeros(0, system.order() + system.inputCount()),
        false);
  }

  void requireFit(LtiSystem system) {
    int w = onStates.columns();
    LtiSystem.require("what acts on the states", onStates, system.order(), w);
    LtiSystem.require("what acts on the outputs", onOutputs, system.outputCount(), w);
    LtiSystem.require(
        "the matrix of the sensors",
        sensors,
        sensors.rows(),
        system.order() + system.inputCount() + w);
  }

  /** The system with the inputs [u; v] and the outputs [y; s]. */
  LtiSystem around(LtiSystem system) {
    int r = system.order();
    return isEmpty()
        ? system
        : new LtiSystem(
            system.e(),
            system.a(),
            Matrix.beside(system.b(), onStates),
            Matrix.above(system.c(), sensors.columnRange(0, r)),
            Matrix.above(
                Matrix.beside(system.d(), onOutputs), sensors.columnRange(r, sensors.columns())),
            system.step());
  }

  /** F, r×w. */
  public Matrix onStates() {
    return onStates;
  }

  /** K, p×w. */
  public Matrix onOutputs() {
    return onOutputs;
  }

  /** L, q×(r+m+w). */
  public Matrix sensors() {
    return sensors;
  }

  public boolean hasOffsets() {
    return offsets;
  }

  public int disturbanceCount() {
    return onStates.columns() - (offsets ? 1 : 0);
  }

  public int sensorCount() {
    return sensors.rows();
  }

  public boolean isEmpty() {
    return onStates.columns() + sensors.rows() == 0;
  }

  /** v, w×k, at the samples of a block. */
  public static Matrix signals(Matrix disturbances, boolean offsets) {
    return offsets
        ? Matrix.above(disturbances, Matrix.of(1, disturbances.columns(), (i, k) -> 1))
        : disturbances;
  }
}
