package org.phdmd.solvers.internal.frequency;

import java.util.List;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/** An unconstrained model with given modes, whose C and D fit a response best. */
record ModalFit(List<Mode> modes, LtiSystem system, double error) {
  static ModalFit of(List<Mode> modes, WeightedResponse target) {
    LinearFit fit = LinearFit.of(target.responses(modes), target.strictlyProper());
    return new ModalFit(
        modes, system(modes, fit.solution(), target), target.error(fit.residual().norm()));
  }

  /** The system whose Cᵀ is the solution's first rows, and whose Dᵀ the rest if D is unknown. */
  static LtiSystem system(List<Mode> modes, Matrix solution, WeightedResponse target) {
    int n = Mode.states(modes);
    return LtiSystem.of(
        Mode.a(modes),
        Mode.b(modes, target.m),
        solution.rowRange(0, n).transpose(),
        target.feedthrough.orElseGet(() -> solution.rowRange(n, solution.rows()).transpose()));
  }

  int order() {
    return system.order();
  }
}
