package org.phdmd.solvers.internal.ports;

/**
 * A local search for a model of the ports, which goes on round by round. Not for several threads.
 */
interface PortSearch {
  PortEstimate best();

  /** What its last round gained, in χ². */
  double gain();

  /** Whether its last round gained at least that χ², and it may have another. */
  boolean continues(double enough);

  void round(double enough);

  /** Runs until the search has converged, or has reached its limit. */
  PortEstimate run();

  /** False if it stopped at its limit, or has not been run to its end. */
  boolean hasSettled();
}
