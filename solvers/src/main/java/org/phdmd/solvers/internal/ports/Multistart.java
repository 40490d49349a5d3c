package org.phdmd.solvers.internal.ports;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Runs several searches in turn, and drops each that lags by more than it is still gaining. */
final class Multistart {
  /** A search continues while this many times its last gain would put it first. */
  private static final double CATCH_UP = 3;

  /** While the residuals are far from white, a round must gain this share of the variance. */
  private static final double ROUGH = 0.01;

  /** Once the residuals are nearly white, a round must gain this χ². */
  private static final double FINE = 1;

  /** Residuals count as nearly white here if their inflation is below this. */
  private static final double NEAR_WHITE = 3;

  /** A search also continues after gaining this share of the variance: it may become exact. */
  private static final double FAST = 0.5;

  private Multistart() {}

  /** The best result of some starts, converged enough to compare orders and hypotheses. */
  static PortEstimate of(List<PortEstimate> starts) {
    return against(Double.POSITIVE_INFINITY, starts);
  }

  /** The same, but a search is also dropped once it cannot reach the score limit. */
  static PortEstimate against(double scoreLimit, List<PortEstimate> starts) {
    double rough = Math.max(FINE, ROUGH * starts.get(0).records().count);
    List<PortSearch> searches = starts.stream().map(PortEstimate::search).toList();
    PortSearch leader = run(searches, scoreLimit, rough);
    return (leader.best().residuals().inflation() < NEAR_WHITE
            ? run(searches, scoreLimit, FINE)
            : leader)
        .best();
  }

  private static PortSearch run(List<PortSearch> searches, double scoreLimit, double enough) {
    while (true) {
      PortSearch leader =
          Collections.min(searches, Comparator.comparingDouble(search -> search.best().score()));
      double first = Math.min(scoreLimit, leader.best().score());
      List<PortSearch> running =
          searches.stream()
              .filter(
                  search ->
                      search.continues(enough)
                          && (search.best().score() - CATCH_UP * search.gain() <= first
                              || search.gain() > FAST * search.best().records().count))
              .toList();
      if (running.isEmpty()) {
        return leader;
      }
      running.forEach(search -> search.round(enough));
    }
  }
}
