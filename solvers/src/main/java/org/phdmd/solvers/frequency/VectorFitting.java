package org.phdmd.solvers.frequency;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.options.Description;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.frequency.SweepOptions;
import org.phdmd.solvers.internal.frequency.SweepProblem;

/**
 * Relaxed vector fitting (Gustavsen and Semlyen, IEEE Trans. Power Deliv. 14, 1999; Gustavsen, 21,
 * 2006): G(s) = Σ Rₖ/(s − pₖ) + D with stable poles and full m×m residues, so that each pole takes
 * m states. The model need not be passive.
 */
public record VectorFitting(
    @Description("even or relative; if unset, even for Touchstone files and relative for others")
        @Nullable Weights weights,
    @Description("in place of an order: the smallest model within this error is chosen")
        @Nullable Double tolerance,
    @Description("free fits the feedthrough D, and none sets D = 0") Phdmd.Freedom feedthrough)
    implements Estimator {
  public VectorFitting {
    Weights.options(weights, tolerance, feedthrough);
  }

  public VectorFitting() {
    this(null, null, Phdmd.Freedom.FREE);
  }

  @Override
  public Fit estimate(Experiment experiment) {
    return select(experiment, StageProgress.NONE).get();
  }

  @NotApi
  @Override
  public Supplier<Fit> select(Experiment experiment, StageProgress progress) {
    SweepOptions options = Weights.options(weights, tolerance, feedthrough);
    return SweepProblem.of(experiment, options, progress).vectorFit();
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
