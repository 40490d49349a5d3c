package org.phdmd.core.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Lyapunov;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;

/**
 * A = V Λ V⁻¹ with a real block-diagonal Λ: a real eigenvalue, or [σ ω; −ω σ] for the pair σ ± iω
 * with ω > 0.
 *
 * @param poles for each of the n rows of Λ; the upper one of a pair comes first
 */
public record ModalForm(Matrix vectors, Matrix inverse, List<Complex> poles) {
  /**
   * The condition of V, relative to that of an orthogonal matrix, up to which its square still
   * leaves ten digits.
   */
  private static final double WORST_CONDITION = 1e3;

  /** The first and the last disturbance that is tried, relative to the norm of A. */
  private static final double LEAST_NUDGE = 1e-9;

  private static final double MOST_NUDGE = 1e-3;

  /**
   * The form of A (n×n), or of a matrix near it if A is defective or nearly so. That serves for
   * derivatives, which need only a few digits.
   *
   * @throws ComputationException if no such matrix has distinct eigenvalues
   */
  public static ModalForm near(Matrix a) {
    return near(a, MOST_NUDGE);
  }

  /** The same for a matrix that differs from A by at most that share of its norm. */
  public static ModalForm near(Matrix a, double mostNudge) {
    int n = a.rows();
    Optional<ModalForm> best = of(a);
    double size = a.norm() > 0 ? a.norm() : 1;
    for (double nudge = LEAST_NUDGE;
        nudge <= mostNudge && best.filter(form -> form.condition() <= WORST_CONDITION).isEmpty();
        nudge *= 30) {
      Optional<ModalForm> next = of(a.plus(nudge * size / n, RandomRange.probes(n, n)));
      // A matrix that is merely far from normal gains nothing by it.
      if (best.isEmpty()
          || (next.isPresent() && next.get().condition() < best.get().condition() / 2)) {
        best = next;
      }
    }
    return best.orElseThrow(
        () -> new ComputationException("a " + a.size() + " matrix has no modal form"));
  }

  private double condition() {
    return vectors.norm() * inverse.norm() / poles.size();
  }

  private static Optional<ModalForm> of(Matrix a) {
    Schur schur = Schur.of(a);
    Matrix t = schur.t();
    int n = t.rows();
    List<Complex> poles = new ArrayList<>();
    List<Matrix> columns = new ArrayList<>();
    try {
      for (int k = 0; k < n; k = poles.size()) {
        int size = k + 1 < n && t.get(k + 1, k) != 0 ? 2 : 1;
        Matrix block = t.block(k, k + size, k, k + size);
        Matrix above =
            Lyapunov.sylvester(
                new Schur(Matrix.identity(k), t.block(0, k, 0, k)),
                new Schur(Matrix.identity(size), block.transpose().times(-1)),
                t.block(0, k, k, k + size));
        Matrix own = Matrix.above(above, Matrix.identity(size), Matrix.zeros(n - k - size, size));
        if (size == 1) {
          poles.add(new Complex(t.get(k, k)));
        } else {
          double half = (block.get(0, 0) - block.get(1, 1)) / 2;
          Complex pole =
              new Complex(
                  block.get(1, 1) + half,
                  Math.sqrt(Math.abs(half * half + block.get(0, 1) * block.get(1, 0))));
          poles.addAll(List.of(pole, pole.conjugate()));
          // The real and imaginary part of the block's eigenvector.
          own =
              own.times(
                  Matrix.ofRows(
                      new double[] {block.get(0, 1), 0},
                      new double[] {-half, pole.getImaginary()}));
        }
        columns.add(own.times(Math.sqrt(size) / own.norm()));
      }
      Matrix vectors = schur.q().times(Matrix.beside(columns.toArray(Matrix[]::new)));
      return Optional.of(new ModalForm(vectors, vectors.solve(Matrix.identity(n)), poles))
          .filter(form -> form.inverse.isFinite());
    } catch (ComputationException repeated) {
      return Optional.empty();
    }
  }
}
