package org.phdmd.solvers.data;

/** What a fit assumes of the noise on the measured signals. */
public enum NoiseColour {
  /** White noise on each sensor, so that the simulation error is minimised. */
  WHITE,
  /** Filtered noise, such as hum, drift or an unknown force. The prediction error is minimised. */
  COLOURED,
  /** Coloured where the data show that, and otherwise white. */
  AUTO
}
