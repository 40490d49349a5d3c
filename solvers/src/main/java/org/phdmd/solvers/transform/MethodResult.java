package org.phdmd.solvers.transform;

import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;

/** A system that a method has found, with the method's notes. */
record MethodResult(LtiSystem system, List<Diagnostic> diagnostics) {
  MethodResult(LtiSystem system) {
    this(system, List.of());
  }

  MethodResult with(Diagnostic more) {
    return new MethodResult(system, Stream.concat(diagnostics.stream(), Stream.of(more)).toList());
  }

  /** Adds a remark if the system has fewer states than that order. */
  MethodResult expecting(int order) {
    String states = Words.count(system.order(), "state");
    String text = "the result has " + states + ", since no more are both driven and observed";
    return system.order() >= order ? this : with(Diagnostic.remark("fewer-states", text));
  }

  /** The result of an iteration, with a warning unless it converged. */
  static MethodResult after(LtiSystem system, boolean converged, String iteration, int cap) {
    String text =
        String.format(
            "%s had not converged after its limit of %s steps; this is the best model that it"
                + " found",
            iteration, cap);
    MethodResult result = new MethodResult(system);
    return converged ? result : result.with(Diagnostic.of("not-converged", text));
  }
}
