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
 * The passive model with the least simulation error on records of m inputs and m outputs, in
 * port-Hamiltonian form with H = I. That is the most likely one where the inputs are exact and the
 * outputs have white noise. Where the noise is not white, it minimises the prediction error under a
 * noise model. It chooses that model, and the order, sampling, offsets, delay, start and
 * feedthrough that are left open, and streams the records.
 *
 * <pre>{@code
 * Model model = new PortFit().estimate(Experiment.of(data)).model();
 * }</pre>
 */
public record PortFit(
    @Description("free fits the feedthrough D, and none sets D = 0; if unset, the data decide")
        Phdmd.@Nullable Freedom feedthrough)
    implements Estimator {
  /** The fit that lets the data decide whether there is a feedthrough. */
  public PortFit() {
    this(null);
  }

  @Override
  public Fit estimate(Experiment experiment) {
    return select(experiment, StageProgress.NONE).get();
  }

  @NotApi
  @Override
  public Supplier<Fit> select(Experiment experiment, StageProgress progress) {
    return PortIdentification.select(experiment, PortMethod.PASSIVE, feedthrough, progress);
  }

  @Override
  public boolean choosesForItself() {
    return true;
  }
}
