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
 * The Loewner method (Mayo and Antoulas, Linear Algebra Appl. 425, 2007) with full m×m values, cut
 * by a singular value decomposition, and with D taken out of the pencil. The model need be neither
 * passive nor stable.
 */
public record Loewner(
    @Description("even or relative; if unset, even for Touchstone files and relative for others")
        @Nullable Weights weights,
    @Description("in place of an order: the smallest model within this error is chosen")
        @Nullable Double tolerance,
    @Description("free fits the feedthrough D, and none sets D = 0") Phdmd.Freedom feedthrough)
    implements Estimator {
  public Loewner {
    Weights.options(weights, tolerance, feedthrough);
  }

  public Loewner() {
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
    return SweepProblem.of(experiment, options, progress).loewner();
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
