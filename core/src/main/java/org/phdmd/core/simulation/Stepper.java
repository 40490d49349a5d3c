package org.phdmd.core.simulation;

import org.phdmd.core.matrix.Matrix;

/** Advances a state over consecutive samples. */
interface Stepper {
  /** How many samples before and after a run of steps the stepper reads. */
  default int margin() {
    return 0;
  }

  /**
   * The start, and the states after each of the k steps: n×(k+1).
   *
   * @param times the k+1 times of the run
   * @param inputs the inputs at these times, and {@link #margin} more on each side
   */
  Matrix advance(double[] start, double[] times, Matrix inputs);
}
