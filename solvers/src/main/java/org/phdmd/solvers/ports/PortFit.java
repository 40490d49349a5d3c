package org.phdmd.solvers.ports;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.options.Description;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.ports.PortIdentification;
import org.phdmd.solvers.internal.ports.PortMethod;

/**
 * The passive model with the least simulation error on records of m inputs and m outputs, in
 * port-Hamiltonian form with H = I. That is the most likely one where the inputs are exact and the
 * outputs have white noise. It chooses the order, sampling, offsets, delay, start and feedthrough
 * that are left open, and streams the records.
 *
 * <pre>{@code
 * Model model = new PortFit().estimate(Experiment.of(data)).model();
 * }</pre>
 */
public record PortFit(
    @Description("none demands D = 0, and free fits it; if unset, the data decide")
        Phdmd.@Nullable Freedom feedthrough)
    implements Estimator {
  /** With the feedthrough left to the data. */
  public PortFit() {
    this(null);
  }

  /**
   * For data without states, with the same demand on the feedthrough.
   *
   * @throws DeclinedException if the solver has other options that need states
   */
  @NotApi
  public static PortFit inPlaceOf(Phdmd solver) {
    if (solver.dissipation() == Phdmd.Freedom.NONE
        || !solver
            .data()
            .withScaling(DataOptions.Scaling.NONE)
            .equals(new DataOptions().withScaling(DataOptions.Scaling.NONE))) {
      throw new DeclinedException(
          Diagnostic.of(
              "no-states",
              "the data have no states, so these do not apply: ",
              List.of(
                  Setting.of("derivative"),
                  Setting.of("smoothing"),
                  Setting.of("rank-tolerance"),
                  Setting.of("dissipation"))));
    }
    return new PortFit(solver.feedthrough() == Phdmd.Freedom.NONE ? Phdmd.Freedom.NONE : null);
  }

  @Override
  public Fit estimate(Experiment experiment) {
    return PortIdentification.fit(experiment, PortMethod.PASSIVE, feedthrough);
  }

  @Override
  public boolean choosesForItself() {
    return true;
  }
}
