package org.phdmd.solvers.internal.cascade;

import java.util.Comparator;
import java.util.List;
import org.phdmd.core.ComputationException;

/**
 * The best of several searches. Each round halves their number, and doubles their steps.
 *
 * @param converged false if the last one stopped at {@link #MOST_STEPS}
 */
public record BestCascade(Cascade cascade, boolean converged) {
  public static final int MOST_STEPS = 500;
  private static final int FIRST_ROUND = 12;

  /** With few unknowns, a search has converged at this relative gain. */
  private static final double FINE = 1e-7;

  /** With many unknowns steps are costly, and a search ends at this gain, 0.5% of the distance. */
  private static final double COARSE = 1e-2;

  private static final double MANY_UNKNOWNS = 200;

  /**
   * Searches from each start at which the cost is finite.
   *
   * @throws ComputationException if there is no start
   */
  public static BestCascade of(Cost cost, List<Cascade> starts) {
    List<CascadeSearch> running =
        starts.stream()
            .map(start -> new CascadeSearch(cost, start))
            .filter(search -> Double.isFinite(search.value()))
            .toList();
    if (running.isEmpty()) {
      throw new ComputationException(
          "no passive model was found from which to search; the system may be active at all"
              + " frequencies");
    }
    double tolerance =
        Math.max(
            FINE,
            COARSE * Math.pow(Math.min(1, running.get(0).best().unknowns() / MANY_UNKNOWNS), 2));
    for (int steps = FIRST_ROUND; running.size() > 1; steps *= 2) {
      for (CascadeSearch search : running) {
        search.run(steps, tolerance);
      }
      running =
          running.stream()
              .sorted(Comparator.comparingDouble(CascadeSearch::value))
              .limit((running.size() + 1) / 2)
              .toList();
    }
    boolean converged = running.get(0).run(MOST_STEPS, tolerance);
    return new BestCascade(running.get(0).best(), converged);
  }
}
