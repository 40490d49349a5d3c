package org.phdmd.solvers;

import org.phdmd.solvers.data.DataOptions;

/** A solver whose {@link DataOptions} the pipeline may choose. */
public interface Tunable extends Solver {
  DataOptions data();

  /** The same method with other options for the data. */
  Tunable withData(DataOptions options);
}
