package org.phdmd.solvers.internal.frequency;

import java.util.List;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.internal.optimize.DampedFactor;

/** An unconstrained model with given modes, whose C and D fit a response best. */
record ModalFit(List<Mode> modes, LtiSystem system, double error) {

  /** Takes about the error that the fit will have, which decides how it is computed. */
  static ModalFit of(List<Mode> modes, WeightedResponse target, double expected) {
    Matrix wanted = target.strictlyProper();
    List<LinearFit> fits;
    if (target.prefersNormalEquations(Mode.states(modes), expected)) {
      Responses responses = target.modalResponses(modes);
      Matrix solution =
          DampedFactor.least(responses.gram(target.ones())).solve(responses.transposeTimes(wanted));
      fits = List.of(new LinearFit(solution, wanted.minus(responses.times(solution))));
    } else {
      Matrix columns = target.responses(modes);
      fits =
          target.outputs().stream()
              .map(own -> LinearFit.of(columns.scaleRows(own.factors()), own.of(wanted)))
              .toList();
    }
    LinearFit fit = LinearFit.beside(fits);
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
