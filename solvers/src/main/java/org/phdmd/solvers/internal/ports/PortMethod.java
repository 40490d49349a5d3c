package org.phdmd.solvers.internal.ports;

/** How far the work on records of ports goes. */
public enum PortMethod {
  /** The poles stay those of the subspace method. */
  SUBSPACE,
  /** The simulation error is then minimised among stable models. */
  FREE,
  /** And then among passive ones. */
  PASSIVE
}
