package org.phdmd.core.simulation;

import org.phdmd.core.matrix.Matrix;

/** Advances a state over consecutive samples. */
interface Stepper {
  /**
   * How many samples before and after a run of steps the stepper wants, where the trajectory has
   * them.
   */
  default int margin() {
    return 0;
  }

  /**
   * The states at the samples from {@code from} up to {@code to}, the first of which is the start.
   * The times and inputs have the margins too.
   */
  Matrix advance(double[] start, double[] times, Matrix inputs, int from, int to);
}
