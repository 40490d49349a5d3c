package org.phdmd.core.internal.pencil;

import java.util.function.ToDoubleFunction;
import org.phdmd.core.ComputationException;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Separates a large sparse pencil with one factorisation and no rank decision. For a shift σ far
 * beyond the poles, K = σ(σE − A)⁻¹E is near the identity on the subspace of the finite poles, and
 * K² = 0 on that of the infinite ones. So (I − K)ʲ(I + jK) projects on the second after a few steps
 * j.
 */
final class SparseSeparation {
  /**
   * The first shift is this factor above an estimate of the fastest pole, and each further one
   * above the last.
   */
  private static final double SHIFT_FACTOR = 100;

  private static final int MOST_SHIFTS = 4;

  /** The power j. It leaves less than 1e-17 of a pole that is the shift factor below the shift. */
  private static final int STEPS = 9;

  /** What is left of a random vector below this share of it, in the rows of E, is round-off. */
  private static final double VANISHED = 1e-10;

  private final Matrix e;
  private final double shift;
  private final Matrix pencil;

  private SparseSeparation(Matrix e, Matrix a, double shift) {
    this.e = e;
    this.shift = shift;
    pencil = e.times(shift).minus(a);
  }

  static Separation of(Matrix e, Matrix a, Matrix b, Matrix c) {
    double[] units = Vectors.map(e.rowNorms(), size -> size > 0 ? 1 / Math.sqrt(size) : 0);
    double[] ofStates =
        Vectors.map(e.transpose().rowNorms(), size -> size > 0 ? 1 / Math.sqrt(size) : 0);
    // A state that an algebraic equation gives passes its couplings on, as in a Schur complement.
    double[] algebraic =
        Vectors.of(
            e.rows(),
            i -> ofStates[i] == 0 && a.get(i, i) != 0 ? 1 / Math.sqrt(Math.abs(a.get(i, i))) : 0);
    double rate =
        Vectors.maxAbs(a.scaleRows(units).scaleColumns(ofStates).rowNorms())
            + Math.pow(Vectors.maxAbs(a.scaleRows(units).scaleColumns(algebraic).rowNorms()), 2);
    double size = rate > 0 ? rate : 1;
    Matrix probes = RandomRange.probes(e.rows(), 2).scaleRows(ofStates);
    ToDoubleFunction<Matrix> seen =
        x ->
            e.times(x).scaleRows(units).norm()
                / Math.max(Double.MIN_NORMAL, e.times(probes).scaleRows(units).norm());
    try {
      for (int k = 1; k <= MOST_SHIFTS; k++) {
        SparseSeparation trial = new SparseSeparation(e, a, size * Math.pow(SHIFT_FACTOR, k));
        Matrix infinite = trial.infinitePart(probes);
        if (seen.applyAsDouble(trial.step(infinite)) <= VANISHED
            && seen.applyAsDouble(trial.infinitePart(infinite).minus(infinite)) <= VANISHED) {
          return trial.separation(a, b, c, seen.applyAsDouble(infinite) <= VANISHED ? 1 : 2);
        }
      }
    } catch (ComputationException singular) {
      throw Separation.refusal(e, a, size);
    }
    throw Separation.refusal(e, a, size);
  }

  private Matrix step(Matrix x) {
    return pencil.solve(e.times(x)).times(shift);
  }

  private Matrix infinitePart(Matrix x) {
    Matrix rest = x;
    for (int j = 0; j < STEPS; j++) {
      rest = rest.minus(step(rest));
    }
    return rest.plus(STEPS, step(rest));
  }

  /** The infinite part of the states' response is W₀ + sW₁, and −K/σ takes its derivative by s. */
  private Separation separation(Matrix a, Matrix b, Matrix c, int index) {
    Matrix response = pencil.solve(b);
    Matrix polynomial = infinitePart(response);
    Matrix rate =
        index == 1 ? Matrix.zeros(b.rows(), b.columns()) : step(polynomial).times(-1 / shift);
    Matrix direct = polynomial.plus(-shift, rate);
    Matrix improper = c.times(rate);
    double[] outputs = c.rowNorms();
    double[] inputs = response.transpose().rowNorms();
    return new Separation(
        index,
        e,
        a,
        b.plus(a.times(direct)),
        c,
        z -> z,
        x -> x.minus(infinitePart(x)),
        z -> z,
        direct,
        rate,
        Matrix.of(
            c.rows(),
            b.columns(),
            (i, j) ->
                shift * Math.abs(improper.get(i, j)) <= VANISHED * outputs[i] * inputs[j]
                    ? 0
                    : improper.get(i, j)));
  }
}
