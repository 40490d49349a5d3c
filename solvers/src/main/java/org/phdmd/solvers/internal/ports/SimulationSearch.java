package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.solvers.internal.cascade.CascadeSearch;
import org.phdmd.solvers.internal.cascade.Cost;
import org.phdmd.solvers.internal.optimize.DampedFactor;

/**
 * Minimises the simulation error. Each round compresses the records with the present poles, and
 * then searches on the compressed rows while the poles stay near. So most steps do not depend on
 * the number of samples. Not for several threads.
 */
final class SimulationSearch implements PortSearch {
  private static final int MOST_ROUNDS = 60;

  /** The range of the {@link FilterBank#mismatch} up to which a round trusts its filters. */
  private static final double WIDEST_REACH = 0.4;

  private static final double LEAST_REACH = 1e-12;

  /** The search has converged when a round gains less χ² than this. */
  private static final double SETTLED = 0.1;

  /** A round ends at a step that promises less than this share of what the round has gained. */
  private static final double LEAST_SHARE_OF_GAIN = 0.02;

  private static final int MOST_STEPS = 60;

  private SimulatedEstimate best;
  private double reach = WIDEST_REACH;
  private int rounds;
  private double gain = Double.POSITIVE_INFINITY;
  private @Nullable CascadeSearch inner;

  SimulationSearch(SimulatedEstimate start) {
    best = start;
  }

  /** The estimate with its linear unknowns at their optimum, and its poles unchanged. */
  static SimulatedEstimate linear(SimulatedEstimate start) {
    int[] linear =
        IntStream.range(0, start.cascade.unknowns()).filter(start.cascade::isLinear).toArray();
    SimulatedEstimate estimate = start;
    // The second step corrects the round-off of the first, and the sensors' cross terms.
    for (int k = 0; k < 2 && linear.length > 0; k++) {
      Cost.Linearisation here = estimate.cost(1).linearise(estimate.cascade);
      double[] step = DampedFactor.solveFor(linear, here.hessian(), here.gradient());
      SimulatedEstimate next = estimate.with(estimate.cascade.moved(step));
      estimate = next.score() < estimate.score() ? next : estimate;
    }
    return estimate;
  }

  @Override
  public SimulatedEstimate best() {
    return best;
  }

  @Override
  public double gain() {
    return gain;
  }

  @Override
  public boolean hasSettled() {
    return gain < SETTLED;
  }

  @Override
  public boolean continues(double enough) {
    return rounds < MOST_ROUNDS && gain >= enough;
  }

  @Override
  public SimulatedEstimate run() {
    while (continues(SETTLED)) {
      round(SETTLED);
    }
    return best;
  }

  @Override
  public void round(double enough) {
    rounds++;
    SimulationCost cost = best.cost(reach);
    CascadeSearch search =
        inner == null ? new CascadeSearch(cost, best.cascade) : inner.continued(cost, best.cascade);
    inner = search;
    double first = search.value();
    double before = 0;
    double mismatch = 0;
    while (search.steps() < MOST_STEPS && mismatch < reach / 2) {
      double promised = search.advance();
      mismatch = best.data.bank.mismatch(search.best().poles());
      // While the promised gains still grow, only the damping keeps them small, so the round goes
      // on.
      if (promised < 1e-7 * enough
          || (promised < before
              && promised
                  < Math.max(enough / 10, LEAST_SHARE_OF_GAIN * (first - search.value())))) {
        break;
      }
      before = promised;
    }
    gain = search.steps() == 0 ? 0 : first - search.value();
    if (gain < SETTLED && mismatch < reach / 2) {
      return;
    }
    FilterBank bank = FilterBank.around(search.best().poles(), List.of(), best.records());
    FilteredRecords filtered = new FilteredRecords(best.records(), best.hypothesis(), bank);
    SimulatedEstimate next = new SimulatedEstimate(filtered, search.best(), best.weights());
    double gained = best.score() - next.score();
    reach =
        gained < gain / 4
            ? Math.min(reach, mismatch) / 4
            : Math.min(WIDEST_REACH, gained > gain * 3 / 4 ? 4 * reach : reach);
    if (gained > 0) {
      best = next;
    }
    gain = reach < LEAST_REACH ? 0 : Math.max(gain, gained);
  }
}
