package org.phdmd.experiments.internal.config;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.options.Description;

/**
 * The keys that steer the pipeline around a solver. They are flags of fit, and in a study they
 * stand at the top, for all solvers, or among one solver's options.
 */
public record PipelineKeys(
    @Description("choose by cross-validation what is left open") @Nullable Boolean tune) {
  public PipelineKeys() {
    this(null);
  }

  boolean tunes() {
    return Boolean.TRUE.equals(tune);
  }
}
