package org.phdmd.experiments.internal.config;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.solvers.workflow.OrderReduction;

/**
 * The keys that steer the pipeline around a solver. They are flags of fit, and in a study they
 * stand at the top, for all solvers, or among one solver's options.
 */
public record PipelineKeys(
    @Description("choose what is left open") @Nullable Boolean tune,
    @Description("maximise the likelihood after the fit") @Nullable Boolean refine,
    @Description(
            "test the causes of errors; if unset, for measured data, small or refined models, and"
                + " with tuning")
        @Nullable Boolean diagnose,
    @Description(
            "how the order is reached: by POD, by POD in the inner product of H, or by reducing a"
                + " fit of high order")
        @Nullable OrderReduction reduction,
    @Description("follow the fit by the nearest passive model") @Nullable Boolean passivate,
    @Description("fit the inputs and outputs alone") @Nullable Boolean hideStates,
    @Inline ConditionKeys conditions) {
  public PipelineKeys() {
    this(null, null, null, null, null, null, new ConditionKeys());
  }

  boolean tunes() {
    return Boolean.TRUE.equals(tune);
  }
}
