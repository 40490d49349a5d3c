package org.phdmd.solvers.data;

/** What was measured of a system. Later releases may add to these. */
public enum DataKind {
  /** Its states over time, with any inputs and outputs. */
  STATES,
  /** Its inputs and outputs over time, alone. */
  PORTS,
  /** The response of its ports at some frequencies. */
  FREQUENCIES
}
