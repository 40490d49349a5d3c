package org.phdmd.solvers.internal.cascade;

import static org.phdmd.core.linalg.SemidefiniteCone.reach;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.optimize.DampedFactor;

/**
 * The semidefinite W whose observations fit their targets best in least squares, by a primal-dual
 * interior-point method with Mehrotra's corrector, from W = I. Each observation is a sum of two
 * terms uᵀWv in given vectors, so the Newton matrix needs only the products of those with W and
 * with the inverse of its dual (Roh and Vandenberghe, SIAM J. Optim. 16, 2006).
 */
final class SemidefiniteFit {
  static final int MOST_STEPS = 80;

  /** The search ends at this duality gap, relative to the sum of squares. */
  private static final double GAP = 1e-7;

  /** A gap below this is round-off, for targets of norm 1. */
  private static final double LEAST_GAP = 1e-15;

  /**
   * Once the relative gap is below this, only round-off makes a step shorter than {@link
   * #SHORT_STEP}.
   */
  private static final double NEAR_THE_END = 1e-4;

  private static final double SHORT_STEP = 0.1;

  /** A step goes this share of the way to the boundary of the cone. */
  private static final double STEP_SHARE = 0.95;

  /**
   * uᵀWv for the vectors {@code left} and {@code right}, times a factor.
   *
   * @param left the number of a vector
   */
  record Term(double factor, int left, int right) {}

  /**
   * The sum of two terms, and what it should be.
   *
   * @param exact whether it must meet its target exactly, as it does for W = I
   */
  record Observation(Term first, Term second, double target, boolean exact) {}

  /**
   * The last iterate, which is definite.
   *
   * @param converged false if the search ran out of steps
   */
  record Solution(Matrix w, boolean converged) {}

  private record Direction(Matrix primal, Matrix dual) {}

  private final Matrix vectors;
  private final List<Observation> observations;

  /** The vectors are the columns of the matrix. */
  SemidefiniteFit(Matrix vectors, List<Observation> observations) {
    this.vectors = vectors;
    this.observations = observations;
  }

  Solution solve() {
    int size = vectors.rows();
    Matrix identity = Matrix.identity(size);
    Matrix w = identity;
    Matrix dual = identity;
    Optional<Cholesky> ofPrimal = Cholesky.of(w);
    Optional<Cholesky> ofDual = ofPrimal;
    // The share of the start's violation of the optimality conditions that is left.
    double infeasible = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      double gap = w.dot(dual);
      double square = Math.pow(misfit(w).norm(), 2);
      if (Math.max(gap, infeasible) <= GAP * square + LEAST_GAP) {
        return new Solution(w, true);
      }
      Matrix inverse = ofDual.orElseThrow().solve(identity).sym();
      DampedFactor newton = DampedFactor.least(newtonMatrix(w, inverse));
      Direction predictor = direction(newton, w, dual, inverse, Matrix.zeros(size, size));
      double length = length(ofPrimal.orElseThrow(), ofDual.get(), predictor, 1);
      double centring =
          Math.pow(
              Math.max(0, w.plus(length, predictor.primal).dot(dual.plus(length, predictor.dual)))
                  / gap,
              2);
      Matrix aim =
          inverse
              .times(centring * gap / size)
              .plus(-length, predictor.primal.times(predictor.dual).times(inverse).sym());
      Direction corrector = direction(newton, w, dual, inverse, aim);
      length = length(ofPrimal.get(), ofDual.get(), corrector, STEP_SHARE);
      Matrix next = w.plus(length, corrector.primal);
      dual = dual.plus(length, corrector.dual);
      infeasible *= 1 - length;
      ofPrimal = Cholesky.of(next);
      ofDual = Cholesky.of(dual);
      if (ofPrimal.isEmpty()
          || ofDual.isEmpty()
          || (length < SHORT_STEP && gap <= NEAR_THE_END * square + LEAST_GAP / NEAR_THE_END)) {
        // Round-off has spoilt the step, so no further digit can be gained.
        return new Solution(w, true);
      }
      w = next;
    }
    return new Solution(w, false);
  }

  private static double length(Cholesky primal, Cholesky dual, Direction direction, double share) {
    return Math.min(reach(primal, direction.primal, share), reach(dual, direction.dual, share));
  }

  /**
   * Newton's direction towards the point where W equals {@code aim}, as a multiple of the dual's
   * inverse.
   */
  private Direction direction(
      DampedFactor newton, Matrix w, Matrix dual, Matrix inverse, Matrix aim) {
    Matrix next = adjoint(newton.solve(misfit(w.plus(aim))));
    return new Direction(aim.minus(w.times(next).times(inverse).sym()), next.minus(dual));
  }

  /** The observations of a symmetric matrix, less their targets. */
  private Matrix misfit(Matrix w) {
    Matrix image = w.times(vectors);
    ToDoubleFunction<Term> value =
        term -> term.factor * Vectors.dot(vectors.column(term.left), image.column(term.right));
    ToDoubleFunction<Observation> off =
        each -> value.applyAsDouble(each.first) + value.applyAsDouble(each.second) - each.target;
    return Matrix.ofColumn(observations.stream().mapToDouble(off).toArray());
  }

  /** The gradient by W of the sum of the observations with those weights. */
  private Matrix adjoint(Matrix weights) {
    double[][] sums = new double[vectors.columns()][vectors.rows()];
    for (int k = 0; k < observations.size(); k++) {
      for (Term term : List.of(observations.get(k).first, observations.get(k).second)) {
        Vectors.addMultiple(
            sums[term.left], weights.get(k, 0) * term.factor, vectors.column(term.right));
      }
    }
    return vectors.times(Matrix.ofRows(sums)).sym();
  }

  /**
   * Entry (i, j) is tr(Aᵢ W Aⱼ S⁻¹), for the observations' matrices Aᵢ and the dual S. The
   * least-squares term adds 1 on the diagonal.
   */
  private Matrix newtonMatrix(Matrix w, Matrix inverse) {
    double[] ofPrimal = vectors.transposeTimes(w.times(vectors)).toArray();
    double[] ofDual = vectors.transposeTimes(inverse.times(vectors)).toArray();
    int count = observations.size();
    return Matrix.build(
        count,
        count,
        entries -> {
          for (int j = 0; j < count; j++) {
            Observation one = observations.get(j);
            for (int i = j; i < count; i++) {
              Observation other = observations.get(i);
              entries[i + j * count] =
                  trace(one.first, other.first, ofPrimal, ofDual)
                      + trace(one.first, other.second, ofPrimal, ofDual)
                      + trace(one.second, other.first, ofPrimal, ofDual)
                      + trace(one.second, other.second, ofPrimal, ofDual);
              entries[j + i * count] = entries[i + j * count];
            }
            entries[j * (count + 1)] += one.exact ? 0 : 1;
          }
        });
  }

  private double trace(Term one, Term other, double[] x, double[] z) {
    int left = one.left * vectors.columns();
    int right = one.right * vectors.columns();
    return one.factor
        * other.factor
        / 4
        * (x[right + other.left] * z[left + other.right]
            + x[right + other.right] * z[left + other.left]
            + x[left + other.left] * z[right + other.right]
            + x[left + other.right] * z[right + other.left]);
  }
}
