package org.phdmd.solvers.refine;

import java.util.function.DoubleConsumer;
import org.phdmd.core.DeclinedException;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Experiment;

/** A stage that improves a fit. */
@FunctionalInterface
public interface Refiner {
  /**
   * A fit to the same experiment that is no worse by the refiner's own measure. Must be safe to
   * call from several threads.
   *
   * @param progress is told how far each pass over the data has come
   * @throws DeclinedException if the method does not apply to this fit
   */
  Fit refine(Experiment experiment, Fit start, DoubleConsumer progress);
}
