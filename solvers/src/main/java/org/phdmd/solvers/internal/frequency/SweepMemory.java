package org.phdmd.solvers.internal.frequency;

import org.phdmd.core.checks.Memory;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.cascade.ResponseSamples;

/**
 * Refuses a fit to a frequency response that cannot fit in memory, before its costly stages begin.
 */
final class SweepMemory {
  /** A fit holds this many copies of the data, and the number below of the states' responses. */
  private static final double COPIES_OF_DATA = 10;

  private static final double COPIES_OF_RESPONSES = 8;

  /** The convex start checks about this many frequencies for each state, or the number below. */
  private static final double NODES_PER_STATE = 4;

  private static final double FEWEST_NODES = 300;

  private SweepMemory() {}

  private static double bytes(FrequencyData data, double frequencies, int states) {
    double m = data.ports();
    return Double.BYTES
        * 2
        * m
        * frequencies
        * (COPIES_OF_DATA * m + COPIES_OF_RESPONSES * (states + m));
  }

  private static String describe(FrequencyData data) {
    return Words.count(data.ports(), "port") + " at " + data.size() + " frequencies";
  }

  /** Checks the memory for an unconstrained fit with so many states, or for its pruning. */
  static void requireFree(FrequencyData data, int states) {
    Memory.require(
        bytes(data, data.size(), states),
        "a fit of " + Words.count(states, "state") + " to " + describe(data));
  }

  /** Checks the memory for a passive fit, which has 2m unknowns a state and up to 2m² for D. */
  static void requirePassive(FrequencyData data, int states) {
    int m = data.ports();
    Memory.require(
        Math.max(
            bytes(data, data.size() + Math.max(FEWEST_NODES, NODES_PER_STATE * states), states),
            ResponseSamples.bytes(m, (2.0 * m + 0.5) * states + 2.0 * m * m)),
        "a passive fit of "
            + (states == 1 ? "even one state" : states + " states")
            + " to "
            + describe(data));
  }
}
