package org.phdmd.core.curves;

import java.util.List;

/**
 * The longest trajectory of the data that models were simulated on.
 *
 * @param name training or test
 * @param measured false if these are samples of the true system
 * @param ofStates whether the scored signals are states, as there are no outputs
 */
public record DataCurves(
    String name,
    boolean measured,
    int trajectories,
    boolean ofStates,
    Signals inputs,
    Signals scored) {
  /** The first few of {@code count} signals, with a name and a curve each. */
  public record Signals(int count, List<String> names, List<Curve> curves) {}
}
