package org.phdmd.solvers.workflow;

import java.util.List;
import java.util.Map;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.options.OptionTree;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.frequency.FrequencyFit;
import org.phdmd.solvers.ports.PortFit;

/**
 * The default solver asks for the best passive model. On data without states, another method gives
 * that.
 */
@NotApi
public final class StandIns {
  private StandIns() {}

  /**
   * The method that runs in that one's place on such data, which is itself unless it is {@link
   * Phdmd}.
   *
   * @throws DeclinedException if that has options which need states
   */
  public static Estimator of(Estimator estimator, DataKind kind) {
    if (kind == DataKind.STATES || !(estimator.asSolver().orElse(null) instanceof Phdmd own)) {
      return estimator;
    }
    Map<String, Object> given = OptionTree.keys(own);
    given.entrySet().removeAll(OptionTree.keys(new Phdmd()).entrySet());
    given.keySet().removeAll(List.of("feedthrough", "hamiltonian", "scaling"));
    if (!given.isEmpty()) {
      throw new DeclinedException(
          Diagnostic.of(
              "no-states",
              "the data have no states, so phdmd cannot take ",
              given.keySet().stream().map(Setting::of).toList(),
              "; the solver for such data is "
                  + (kind == DataKind.PORTS ? "port-fit" : "frequency-fit")));
    }
    return kind == DataKind.PORTS
        ? new PortFit(own.feedthrough() == Phdmd.Freedom.NONE ? Phdmd.Freedom.NONE : null)
        : new FrequencyFit(null, null, own.feedthrough(), false, null);
  }
}
