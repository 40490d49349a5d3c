package org.phdmd.solvers.internal.likelihood;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** N + damping·diag(N) = L Lᵀ for a semidefinite N whose rows may have any units. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DampedFactor(Cholesky scaled, double[] units) {
  private static final double LEAST_DAMPING = 1e-13;

  /** Empty if round-off outweighs the damping. */
  public static Optional<DampedFactor> of(Matrix curvature, double damping) {
    double[] units =
        Vectors.reciprocals(
            Vectors.of(curvature.rows(), i -> Math.sqrt(Math.max(0, curvature.get(i, i)))));
    return Cholesky.of(
            Matrix.of(
                units.length,
                units.length,
                (i, j) -> i == j ? 1 + damping : units[i] * curvature.get(i, j) * units[j]))
        .map(factor -> new DampedFactor(factor, units));
  }

  /** With the least damping that round-off allows. */
  public static DampedFactor least(Matrix curvature) {
    return DoubleStream.iterate(LEAST_DAMPING, damping -> damping < 1, damping -> 10 * damping)
        .mapToObj(damping -> of(curvature, damping))
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow(() -> new ComputationException("the normal equations are indefinite"));
  }

  /** L. */
  Matrix lower() {
    return scaled.lower().scaleRows(Vectors.reciprocals(units));
  }

  /** L⁻¹B. */
  public Matrix whiten(Matrix b) {
    return scaled.solveLower(b.scaleRows(units));
  }

  /** L⁻ᵀB. */
  public Matrix colour(Matrix b) {
    return scaled.solveUpper(b).scaleRows(units);
  }
}
