package org.phdmd.solvers.internal.ports;

/** The methods for records of ports, each of which starts from the result of the one before. */
public enum PortMethod {
  /** The poles are those of the subspace method. */
  SUBSPACE,
  /** The simulation error is minimised among stable models. */
  FREE,
  /** The simulation error is minimised among passive models. */
  PASSIVE
}
