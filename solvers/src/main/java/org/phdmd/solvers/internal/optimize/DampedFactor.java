package org.phdmd.solvers.internal.optimize;

import java.util.Optional;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** The Cholesky factor L of N + damping·diag(scales)², for a semidefinite N in any units. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DampedFactor(Cholesky scaled, double[] units) {
  private static final double LEAST_DAMPING = 1e-13;

  /** Scaled by the diagonal of N. Empty if round-off outweighs the damping. */
  public static Optional<DampedFactor> of(Matrix hessian, double damping) {
    return of(hessian, scales(hessian), damping);
  }

  static Optional<DampedFactor> of(Matrix hessian, double[] scales, double damping) {
    double[] units = Vectors.reciprocals(scales);
    Matrix.Entries scaled =
        (i, j) ->
            units[i] * hessian.get(i, j) * units[j] + (i != j ? 0 : scales[i] == 0 ? 1 : damping);
    return Cholesky.of(Matrix.of(units.length, units.length, scaled))
        .map(factor -> new DampedFactor(factor, units));
  }

  static double[] scales(Matrix hessian) {
    return Vectors.of(hessian.rows(), i -> Math.sqrt(Math.max(0, hessian.get(i, i))));
  }

  /** With the least damping that round-off allows. */
  public static DampedFactor least(Matrix hessian) {
    for (double damping = LEAST_DAMPING; damping < 1; damping *= 10) {
      Optional<DampedFactor> factor = of(hessian, damping);
      if (factor.isPresent()) {
        return factor.get();
      }
    }
    throw new ComputationException("the normal equations are indefinite");
  }

  /** The Gauss-Newton step in the listed unknowns alone, with zeros for all others. */
  public static double[] solveFor(int[] listed, Matrix hessian, Matrix gradient) {
    int count = listed.length;
    Matrix solution =
        least(Matrix.of(count, count, (i, j) -> hessian.get(listed[i], listed[j])))
            .solve(Matrix.of(count, 1, (i, j) -> gradient.get(listed[i], 0)));
    double[] step = new double[gradient.rows()];
    IntStream.range(0, count).forEach(i -> step[listed[i]] = solution.get(i, 0));
    return step;
  }

  Matrix lower() {
    return scaled.lower().scaleRows(Vectors.reciprocals(units));
  }

  /** L⁻¹B. */
  public Matrix solveLower(Matrix b) {
    return scaled.solveLower(b.scaleRows(units));
  }

  Matrix solveUpper(Matrix b) {
    return scaled.solveUpper(b).scaleRows(units);
  }

  /** (L Lᵀ)⁻¹B. */
  public Matrix solve(Matrix b) {
    return solveUpper(solveLower(b));
  }

  /**
   * The variances of linear functions of the unknowns, one in each column, if each residual has
   * that variance.
   */
  public double[] variances(Matrix derivatives, double ofResiduals) {
    return Vectors.map(
        solveLower(derivatives).transpose().rowNorms(), norm -> ofResiduals * norm * norm);
  }
}
