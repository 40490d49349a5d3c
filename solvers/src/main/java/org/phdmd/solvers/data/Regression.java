package org.phdmd.solvers.data;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;

/**
 * The equations of a system on a few columns, from which the least-squares problems of the solvers
 * are scaled.
 *
 * @param spanned the columns in which T is not zero
 * @param rest the others
 */
record Regression(DifferenceScheme.Block spanned, DifferenceScheme.Block rest) {
  /** The least noise of an equation relative to the noisiest, which bounds the weights. */
  private static final double LEAST_NOISE_RATIO = 1e-2;

  /** Relative noise below this is round-off. */
  private static final double EXACT = 1e-10;

  /** The paper's problem, where {@code weigh} multiplies by H. */
  CompressedData compress(
      UnaryOperator<Matrix> weigh,
      boolean balance,
      double rankTolerance,
      List<Diagnostic> warnings) {
    Matrix t = Matrix.above(spanned.states(), spanned.inputs());
    Matrix z = flows(spanned, weigh);
    Matrix other = flows(rest, weigh);
    if (!balance) {
      return finish(t, z, other, null, rankTolerance, warnings);
    }
    double[] efforts = t.rowNorms();
    double[] sizes = Matrix.beside(z, other).rowNorms();
    // Inputs and outputs pair up only if they are equally many.
    int paired = t.rows() == z.rows() ? t.rows() : spanned.states().rows();
    IntPredicate plain = i -> i >= paired || efforts[i] == 0 || sizes[i] == 0;
    IntFunction<double[]> d =
        rows ->
            Vectors.of(rows, i -> plain.test(i) ? 1 : Math.sqrt(sizes[i]) / Math.sqrt(efforts[i]));
    double[] inverse = Vectors.reciprocals(d.apply(z.rows()));
    UnaryOperator<Matrix> scale = k -> k.scaleRows(d.apply(k.rows()));
    return finish(
        scale.apply(t),
        z.scaleRows(inverse),
        other.scaleRows(inverse),
        scale,
        rankTolerance,
        warnings);
  }

  /**
   * The problem in ẋ = (J − R)·Hx + …, with each equation divided by what an unconstrained fit
   * leaves of it.
   */
  CompressedData compressInEfforts(
      Hamiltonian hamiltonian, double rankTolerance, List<Diagnostic> warnings) {
    Matrix z = flows(spanned, x -> x);
    Matrix other = flows(rest, x -> x);
    double[] sizes = Vectors.map(Matrix.beside(z, other).rowNorms(), size -> size == 0 ? 1 : size);
    double[] noise = other.rowNorms();
    double least =
        Math.max(
            EXACT,
            LEAST_NOISE_RATIO * Vectors.maxAbs(Vectors.of(noise.length, i -> noise[i] / sizes[i])));
    double[] d = Vectors.of(noise.length, i -> Math.max(noise[i], least * sizes[i]));
    int n = hamiltonian.size();
    UnaryOperator<Matrix> efforts =
        k -> Matrix.above(hamiltonian.times(k.rowRange(0, n)), k.rowRange(n, k.rows()));
    return finish(
        efforts.apply(Matrix.above(spanned.states(), spanned.inputs())).scaleRows(d),
        z.scaleRows(Vectors.reciprocals(d)),
        other.scaleRows(Vectors.reciprocals(d)),
        k -> efforts.apply(k.scaleRows(d)),
        rankTolerance,
        warnings);
  }

  private static Matrix flows(DifferenceScheme.Block block, UnaryOperator<Matrix> weigh) {
    return Matrix.above(weigh.apply(block.derivatives()), block.outputs().times(-1));
  }

  private CompressedData finish(
      Matrix t,
      Matrix z,
      Matrix other,
      @Nullable UnaryOperator<Matrix> back,
      double rankTolerance,
      List<Diagnostic> warnings) {
    Require.that(
        t.maxAbs() == 0 || spanned.states().maxAbs() + z.maxAbs() + other.maxAbs() > 0,
        "the states and outputs are all zero, so there is nothing to fit");
    double weighted =
        t.rows() == z.rows() && t.maxAbs() > 0
            ? t.times(1 / t.norm()).transposeTimes(other).norm()
            : 0;
    return new CompressedData(t, z, other.norm(), weighted, back, rankTolerance, warnings);
  }
}
