package org.phdmd.solvers.internal;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.phdmd.core.data.Samples;

/** Picks from candidates. */
public final class Best {
  private Best() {}

  /** The first candidate with the least cost. Each cost is computed once. */
  public static <T> Optional<T> of(Iterable<T> candidates, ToDoubleFunction<T> cost) {
    Optional<T> best = Optional.empty();
    double least = Double.NaN;
    for (T each : candidates) {
      double own = cost.applyAsDouble(each);
      if (best.isEmpty() || Double.compare(own, least) < 0) {
        best = Optional.of(each);
        least = own;
      }
    }
    return best;
  }

  /** The trajectory with the most samples. */
  public static <T extends Samples> T longest(List<T> trajectories) {
    return Collections.max(trajectories, Comparator.comparingInt(Samples::size));
  }
}
