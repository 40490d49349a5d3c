package org.phdmd.core.simulation;

import java.util.OptionalDouble;
import org.phdmd.core.matrix.Matrix;

/** Relative errors of a prediction over all samples and channels, added up block by block. */
public final class TrajectoryError {
  private double errorNorm;
  private double referenceNorm;
  private double errorPeak;
  private double referencePeak;

  /** Adds samples, both p×k. A prediction that is not finite makes the errors infinite. */
  public TrajectoryError add(Matrix reference, Matrix prediction) {
    Matrix error = prediction.minus(reference);
    boolean finite = error.isFinite();
    errorNorm = finite ? Math.hypot(errorNorm, error.norm()) : Double.POSITIVE_INFINITY;
    errorPeak = finite ? Math.max(errorPeak, error.maxAbs()) : Double.POSITIVE_INFINITY;
    referenceNorm = Math.hypot(referenceNorm, reference.norm());
    referencePeak = Math.max(referencePeak, reference.maxAbs());
    return this;
  }

  /** ‖ỹ − y‖_F / ‖y‖_F; empty if y is zero. */
  public OptionalDouble l2() {
    return referenceNorm == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(errorNorm / referenceNorm);
  }

  /** max |ỹ − y| / max |y|; empty if y is zero. */
  public OptionalDouble linf() {
    return referencePeak == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(errorPeak / referencePeak);
  }
}
