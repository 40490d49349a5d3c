package org.phdmd.solvers.evaluate;

import java.util.Optional;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.io.Dataset;
import org.phdmd.solvers.internal.statistics.Outliers;

/** What data show without any model. */
public final class DataCheck {
  private DataCheck() {}

  /** Names the overload codes, spikes and dropouts by their lines; empty if there are none. */
  public static Optional<Diagnostic> wildSamples(Dataset data) {
    return new Outliers(data).named("the data have ");
  }
}
