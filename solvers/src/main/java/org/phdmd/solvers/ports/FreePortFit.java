package org.phdmd.solvers.ports;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.options.Description;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.ports.PortIdentification;
import org.phdmd.solvers.internal.ports.PortMethod;

/**
 * The stable model with the least simulation error on records of m inputs and p outputs, which need
 * not be passive. It makes the choices of {@link PortFit}, apart from the delay.
 */
public record FreePortFit(
    @Description("free fits the feedthrough D, and none sets D = 0; if unset, the data decide")
        Phdmd.@Nullable Freedom feedthrough)
    implements Estimator {
  /** The fit that lets the data decide whether there is a feedthrough. */
  public FreePortFit() {
    this(null);
  }

  @Override
  public Fit estimate(Experiment experiment) {
    return select(experiment, StageProgress.NONE).get();
  }

  @NotApi
  @Override
  public Supplier<Fit> select(Experiment experiment, StageProgress progress) {
    return PortIdentification.select(experiment, PortMethod.FREE, feedthrough, progress);
  }

  @Override
  public boolean choosesForItself() {
    return true;
  }
}
