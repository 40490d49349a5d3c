package org.phdmd.solvers.evaluate;

import org.phdmd.core.results.Scores;

/** A measure of a fitted model, which fills result columns. This is a plug-in point. */
@FunctionalInterface
public interface Metric {
  /**
   * The values, or {@link Scores#none} where the metric does not apply. Must be safe to call from
   * several threads.
   */
  Scores measure(ModelUnderTest subject);
}
