package org.phdmd.solvers.internal.ports;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The best of several searches of the simulation error. One that lags by more than it is still
 * gaining drops out.
 */
final class Race {
  /** A search stays in for as long as so many times its last gain would put it first. */
  private static final double HOPE = 3;

  /**
   * The share of the variance that a round must still gain while the residuals are far from white,
   * and the χ² once they are near.
   */
  private static final double ROUGH = 0.01;

  private static final double FINE = 1;

  /** They are near if their inflation is below this. */
  private static final double NEAR_WHITE = 3;

  /**
   * So does one whose last round took this share of the variance, since it may be on its way to an
   * exact fit.
   */
  private static final double FAST = 0.5;

  private Race() {}

  /** Far enough to tell orders and hypotheses apart. There must be a start. */
  static PortEstimate of(List<PortEstimate> starts) {
    return against(Double.POSITIVE_INFINITY, starts);
  }

  /** The same, where a search also drops out if it has no hope of that score. */
  static PortEstimate against(double bar, List<PortEstimate> starts) {
    double rough = Math.max(FINE, ROUGH * starts.get(0).records().count);
    List<SimulationSearch> searches = starts.stream().map(SimulationSearch::new).toList();
    SimulationSearch leader = run(searches, bar, rough);
    return (leader.best().residuals().inflation() < NEAR_WHITE ? run(searches, bar, FINE) : leader)
        .best();
  }

  private static SimulationSearch run(List<SimulationSearch> searches, double bar, double enough) {
    while (true) {
      SimulationSearch leader =
          Collections.min(searches, Comparator.comparingDouble(search -> search.best().score()));
      double first = Math.min(bar, leader.best().score());
      List<SimulationSearch> hopeful =
          searches.stream()
              .filter(
                  search ->
                      search.goesOn(enough)
                          && (search.best().score() - HOPE * search.gain() <= first
                              || search.gain() > FAST * search.best().records().count))
              .toList();
      if (hopeful.isEmpty()) {
        return leader;
      }
      hopeful.forEach(search -> search.round(enough));
    }
  }
}
