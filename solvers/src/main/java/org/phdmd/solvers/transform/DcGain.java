package org.phdmd.solvers.transform;

import java.util.Optional;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.cascade.SteadyState;

/** Tells when a reduction has changed the response of a model at 0 Hz. */
@NotApi
public final class DcGain {
  /** A change of the gain gets a note above this share of it. */
  private static final double LARGE_CHANGE = 0.05;

  /** The change must also be this many times the error that the reduction reports. */
  private static final double BEYOND_ERROR = 3;

  private DcGain() {}

  /** Says so if a reduction has changed a finite gain by far more than its error suggests. */
  public static Optional<Diagnostic> note(Model original, Approximation result) {
    LtiSystem system = original.system().continuous();
    Matrix before = SteadyState.gain(system).orElse(null);
    Matrix after = SteadyState.gain(result.model().system()).orElse(null);
    if (before == null
        || after == null
        || before.norm() <= Math.sqrt(Vectors.EPSILON) * SteadyState.terms(system)
        || result.diagnostics().stream().anyMatch(note -> note.code().equals("lossless"))) {
      return Optional.empty();
    }
    double change = after.minus(before).norm() / before.norm();
    String moved =
        before.rows() * before.columns() == 1
            ? "is "
                + Words.number(after.get(0, 0), 3)
                + " in place of "
                + Words.number(before.get(0, 0), 3)
            : "has changed by " + Words.percent(change);
    String advice = ", since low frequencies count little in the H2 norm; to keep it, give ";
    Diagnostic note =
        Diagnostic.of(
            "dc-gain", "the response at 0 Hz ", moved, advice, Setting.of("keep-dc", true));
    boolean large = change > Math.max(LARGE_CHANGE, BEYOND_ERROR * result.relativeDistance());
    return large ? Optional.of(note.withFigure("change", change)) : Optional.empty();
  }
}
