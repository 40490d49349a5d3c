package org.phdmd.solvers.workflow;

import java.util.function.DoubleConsumer;

/** A listener for the progress of a pipeline. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * A piece of work begins, such as tuning or the trial of one order. No description comes twice in
   * a run. The result is told the share that is done, which restarts with each pass over the data.
   */
  DoubleConsumer start(String stage);
}
