package org.phdmd.solvers.frequency;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.frequency.SweepOptions;
import org.phdmd.solvers.internal.frequency.SweepProblem;

/**
 * The passive model with the least weighted error Σ‖G(iω) − data‖² on a frequency response of m
 * ports, in port-Hamiltonian form with H = I. It chooses the order unless that is given.
 *
 * <pre>{@code
 * Model model = new FrequencyFit().estimate(Experiment.of(FrequencyFiles.read(file))).model();
 * }</pre>
 */
public record FrequencyFit(
    @Description(
            "even, relative, or ohms for each entry by itself; if unset, even for Touchstone files"
                + " and relative for others")
        @Nullable Weights weights,
    @Description("in place of an order: the smallest model within this error is chosen")
        @Nullable Double tolerance,
    @Description("free fits the feedthrough D, and none sets D = 0") Phdmd.Freedom feedthrough,
    @Description("whether the model is to equal its transpose") boolean reciprocal,
    @Description("the limit on the iterations; if unset, as many as take a few seconds")
        @Nullable Integer maxIterations)
    implements Estimator {
  public FrequencyFit {
    Weights.options(weights, tolerance, feedthrough);
    if (maxIterations != null) {
      Require.atLeast("max-iterations", maxIterations, 1);
    }
  }

  public FrequencyFit() {
    this(null, null, Phdmd.Freedom.FREE, false, null);
  }

  @Override
  public Fit estimate(Experiment experiment) {
    return select(experiment, StageProgress.NONE).get();
  }

  @NotApi
  @Override
  public Supplier<Fit> select(Experiment experiment, StageProgress progress) {
    SweepOptions options =
        Weights.options(weights, tolerance, feedthrough).searching(reciprocal, maxIterations);
    return SweepProblem.of(experiment, options, progress).passive();
  }

  @Override
  public boolean needsFrequencies() {
    return true;
  }

  @Override
  public boolean choosesForItself() {
    return true;
  }
}
