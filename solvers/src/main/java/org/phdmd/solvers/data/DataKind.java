package org.phdmd.solvers.data;

/** What was measured of a system. Later releases may add to these. */
public enum DataKind {
  /** The states over time, with any inputs and outputs. */
  STATES,
  /** Only the inputs and outputs over time. */
  PORTS,
  /** The frequency response of the ports. */
  FREQUENCIES
}
