package org.phdmd.core.curves;

import java.util.List;
import org.phdmd.core.data.Channel;

/**
 * The longest trajectory of the data that models were simulated on.
 *
 * @param name training or test
 * @param measured false if these are samples of the true system
 * @param ofStates whether the scored signals are states, as there are no outputs
 * @param states those that were measured beside the scored outputs
 */
public record DataCurves(
    String name,
    boolean measured,
    int trajectories,
    boolean ofStates,
    Signals inputs,
    Signals scored,
    Signals states,
    Signals sensors) {
  /** The first few of {@code count} signals, with a name, a channel and a curve each. */
  public record Signals(int count, List<String> names, List<Channel> channels, List<Curve> curves) {
    /** The unit that all share; empty if they have none, or several. */
    public String unit() {
      List<String> units = channels.stream().map(Channel::unit).distinct().toList();
      return units.size() == 1 && channels.size() == count ? units.get(0) : "";
    }
  }
}
