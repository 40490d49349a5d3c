package org.phdmd.solvers.internal.optimize;

import static org.phdmd.core.linalg.SemidefiniteCone.reach;

import java.util.Optional;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * min ½‖Lᵀd − y‖² over the changes d of a symmetric matrix that keep it semidefinite, by a
 * primal-dual interior-point method with Mehrotra's corrector. A step and a projection would not
 * do, since the optimum usually lies on the cone's boundary.
 *
 * <p>d is the upper triangle by columns, with √2 times each entry off the diagonal.
 */
public final class ConeProgram {
  /** The search ends at this duality gap, in units of half a χ², plus the relative gap. */
  private static final double ABSOLUTE_GAP = 5e-3;

  /** The relative duality gap is this share of what the step gains. */
  private static final double RELATIVE_GAP = 2e-3;

  /** A step goes this share of the way to the boundary of the cone. */
  private static final double STEP_SHARE = 0.95;

  /** The start lies at least this share of the matrix inside the cone, beyond round-off. */
  private static final double LEAST_DEPTH = 1e-9;

  private static final int MOST_STEPS = 60;

  private final int size;
  private final int[] rowOf;
  private final int[] columnOf;

  /** The scales that give each diagonal entry of the matrix a standard error of 1. */
  private final double[] scales;

  private final Matrix origin;
  private final Matrix factor;
  private final Matrix target;
  private Matrix stiffness;

  /**
   * The program for the unknowns of ℛ. They come last, so the last block of the Cholesky factor
   * belongs to their equations once the others are eliminated.
   */
  public static ConeProgram of(Matrix now, DampedFactor factor, Matrix whitenedGradient) {
    int count = whitenedGradient.rows();
    int free = count - now.rows() * (now.rows() + 1) / 2;
    return new ConeProgram(
        now,
        factor.lower().block(free, count, free, count),
        whitenedGradient.rowRange(free, count));
  }

  /** Lᵀd, for a change d as {@link #solve} gives it. */
  Matrix whitened(Matrix change) {
    return factor.transposeTimes(change.scaleRows(Vectors.reciprocals(scales)));
  }

  /** Takes the present k×k matrix, the lower triangular L, and y. */
  ConeProgram(Matrix now, Matrix lower, Matrix target) {
    size = now.rows();
    rowOf = IntStream.range(0, size).flatMap(j -> IntStream.rangeClosed(0, j)).toArray();
    columnOf =
        IntStream.range(0, size).flatMap(j -> IntStream.rangeClosed(0, j).map(i -> j)).toArray();
    double[] norms = lower.rowNorms();
    double[] roots = Vectors.of(size, i -> Math.sqrt(norms[i * (i + 3) / 2]));
    scales = Vectors.of(rowOf.length, k -> 1 / (roots[rowOf[k]] * roots[columnOf[k]]));
    origin = now.scaleRows(roots).scaleColumns(roots);
    factor = lower.scaleRows(scales);
    this.target = target;
    stiffness = Matrix.zeros(rowOf.length, rowOf.length);
  }

  /** The change d. It is feasible even if the search ends early, so the caller checks its gain. */
  public Matrix solve() {
    Matrix inverseFactor = factor.solve(Matrix.identity(factor.rows()));
    Matrix free = inverseFactor.transposeTimes(target);
    if (Cholesky.of(origin.plus(square(free))).isPresent()) {
      return free.scaleRows(scales);
    }
    Matrix hessian = factor.timesTranspose(factor);
    double[] values = SymmetricEigen.of(origin).values();
    double depth =
        Math.max(1 + target.norm(), LEAST_DEPTH * Vectors.maxAbs(values))
            - 2 * Math.min(0, values[0]);
    Matrix d = packed(Matrix.identity(size).times(depth));
    Matrix z = Matrix.identity(size).times(depth);
    for (int step = 0; step < MOST_STEPS; step++) {
      Matrix x = origin.plus(square(d));
      Matrix misfit = factor.transposeTimes(d).minus(target);
      Matrix gradient = factor.times(misfit);
      Matrix infeasible = inverseFactor.times(packed(z)).minus(misfit);
      Optional<Cholesky> ofX = Cholesky.of(x);
      Optional<Cholesky> ofZ = Cholesky.of(z);
      if (ofX.isEmpty()
          || ofZ.isEmpty()
          || x.dot(z) + infeasible.dot(infeasible) / 2
              <= ABSOLUTE_GAP + RELATIVE_GAP * (target.dot(target) - misfit.dot(misfit))) {
        break;
      }
      Matrix inverse = ofX.get().solve(Matrix.identity(size));
      stiffness = kronecker(inverse, z);
      Optional<Cholesky> newton = Cholesky.of(hessian.plus(stiffness));
      if (newton.isEmpty()) {
        break;
      }
      Matrix dx = square(newton.get().solve(gradient.times(-1)));
      Matrix dz = z.plus(inverse.times(dx).times(z).sym()).times(-1);
      double reach = Math.min(reach(ofX.get(), dx, 1), reach(ofZ.get(), dz, 1));
      double centring =
          Math.pow(Math.max(0, x.plus(reach, dx).dot(z.plus(reach, dz))) / x.dot(z), 2);
      Matrix aim =
          inverse
              .times(centring * x.dot(z) / size)
              .minus(inverse.times(dx).times(dz).sym().times(reach));
      Matrix change = newton.get().solve(packed(aim).minus(gradient));
      dx = square(change);
      dz = aim.minus(z).minus(inverse.times(dx).times(z)).sym();
      double length = Math.min(reach(ofX.get(), dx, STEP_SHARE), reach(ofZ.get(), dz, STEP_SHARE));
      d = d.plus(length, change);
      z = z.plus(length, dz);
    }
    return d.scaleRows(scales);
  }

  /**
   * The curvature that the cone adds to L Lᵀ at the solution, after {@link #solve}. It is large
   * across the faces that hold the solution, and small elsewhere.
   */
  public Matrix stiffness() {
    double[] inverse = Vectors.reciprocals(scales);
    return stiffness.scaleRows(inverse).scaleColumns(inverse);
  }

  /** The matrix of D ↦ sym(A D B) on packed triangles. */
  private Matrix kronecker(Matrix a, Matrix b) {
    int count = rowOf.length;
    return Matrix.build(
        count,
        count,
        entries -> {
          for (int second = 0; second < count; second++) {
            double[] ak = a.column(rowOf[second]);
            double[] al = a.column(columnOf[second]);
            double[] bk = b.column(rowOf[second]);
            double[] bl = b.column(columnOf[second]);
            for (int first = 0; first < count; first++) {
              int i = rowOf[first];
              int j = columnOf[first];
              entries[first + second * count] =
                  weight(first)
                      * weight(second)
                      / 4
                      * (ak[i] * bl[j] + al[i] * bk[j] + ak[j] * bl[i] + al[j] * bk[i]);
            }
          }
        });
  }

  private double weight(int entry) {
    return rowOf[entry] == columnOf[entry] ? 1 : Math.sqrt(2);
  }

  private Matrix packed(Matrix symmetric) {
    return Matrix.of(rowOf.length, 1, (k, j) -> weight(k) * symmetric.get(rowOf[k], columnOf[k]));
  }

  private Matrix square(Matrix packed) {
    return Matrix.of(
        size,
        size,
        (i, j) -> {
          int k = Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
          return packed.get(k, 0) / weight(k);
        });
  }
}
