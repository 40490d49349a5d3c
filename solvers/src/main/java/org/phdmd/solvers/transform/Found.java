package org.phdmd.solvers.transform;

import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;

/** A system that a method found, with what it has to say. */
record Found(LtiSystem system, List<Diagnostic> diagnostics) {
  Found(LtiSystem system) {
    this(system, List.of());
  }

  Found with(Diagnostic more) {
    return new Found(system, Stream.concat(diagnostics.stream(), Stream.of(more)).toList());
  }

  /** With a remark if it has fewer states. */
  Found expecting(int order) {
    return system.order() >= order
        ? this
        : with(
            Diagnostic.remark(
                "fewer-states",
                "the result has "
                    + Words.count(system.order(), "state")
                    + ", since the ports would see no more"));
  }

  /** With a warning unless the iteration converged. */
  static Found after(LtiSystem system, boolean converged, String iteration, int cap) {
    return new Found(
        system,
        converged
            ? List.of()
            : List.of(
                Diagnostic.of(
                    "not-converged",
                    iteration
                        + " had not settled within its cap of "
                        + cap
                        + " steps; this is the best model on its way")));
  }
}
