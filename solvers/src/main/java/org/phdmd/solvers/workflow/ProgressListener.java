package org.phdmd.solvers.workflow;

import java.util.function.DoubleConsumer;

/** Is told how far a pipeline has come. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * A stage, such as tuning, begins. The result is told the share of it that is done, which starts
   * anew with each pass over the data.
   */
  DoubleConsumer start(String stage);
}
