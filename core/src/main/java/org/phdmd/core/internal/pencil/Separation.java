package org.phdmd.core.internal.pencil;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;

/**
 * E ẋ = A x + B u, y = C x with a singular E, as a system of its finite poles and terms that follow
 * the input at once:
 *
 * <pre>Ẽ ż = Ã z + B̃ u,    x = V z + W₀ u + W₁ u̇,    y = C̃ z + C W₀ u + L u̇.</pre>
 *
 * @param e Ẽ, which is I unless the system is large and sparse; z is then a vector of the original
 *     states in the subspace of the finite poles
 * @param lift applies V
 * @param coordinates gives the z of an x
 * @param dual applies the transpose of that map; for a large sparse system, it leaves its argument
 *     as it is
 * @param direct W₀
 * @param rate W₁
 * @param improper L = C W₁, without round-off
 */
public record Separation(
    int index,
    Matrix e,
    Matrix a,
    Matrix b,
    Matrix c,
    UnaryOperator<Matrix> lift,
    UnaryOperator<Matrix> coordinates,
    UnaryOperator<Matrix> dual,
    Matrix direct,
    Matrix rate,
    Matrix improper) {
  /**
   * A scaled E whose inverse magnifies a random vector by less than this is invertible beyond
   * doubt. Above it, the singular values decide.
   */
  private static final double CLEARLY_INVERTIBLE = 1e9;

  /** A large sparse E has no singular values at hand, and is singular above this. */
  private static final double SINGULAR = 1e13;

  /**
   * Empty if E is invertible.
   *
   * @param sparse whether no dense n×n matrix may be formed
   * @throws InvalidInputException if the pencil is singular, or its index is above 2
   */
  public static Optional<Separation> of(Matrix e, Matrix a, Matrix b, Matrix c, boolean sparse) {
    if (growth(e) < (sparse ? SINGULAR : CLEARLY_INVERTIBLE)) {
      return Optional.empty();
    }
    return sparse ? Optional.of(SparseSeparation.of(e, a, b, c)) : DenseSeparation.of(e, a, b, c);
  }

  /**
   * How much the inverse of a matrix magnifies random vectors, once its rows and columns have norm
   * 1; infinite if there is no inverse.
   */
  static double growth(Matrix a) {
    int n = a.rows();
    double[] rows = a.rowNorms();
    if (IntStream.range(0, n)
        .allMatch(
            i ->
                rows[i] > 0
                    && rows[i] == Math.abs(a.get(i, i))
                    && (a instanceof SparseMatrix sparse
                        ? sparse.entryCount() == n
                        : isDiagonalColumn(a, i)))) {
      return 1;
    }
    Matrix scaled = a.scaleRows(Vectors.reciprocals(rows));
    Matrix probes = RandomRange.probes(n, 2);
    try {
      double growth =
          scaled
                  .scaleColumns(Vectors.reciprocals(scaled.transpose().rowNorms()))
                  .solve(probes)
                  .norm()
              / probes.maxAbs();
      return Double.isNaN(growth) ? Double.POSITIVE_INFINITY : growth;
    } catch (ComputationException singular) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private static boolean isDiagonalColumn(Matrix a, int j) {
    double[] column = a.column(j);
    column[j] = 0;
    return Vectors.maxAbs(column) == 0;
  }

  /**
   * Why a pencil could not be separated, by whether sE − A has an inverse at one of a few points
   * around that size of s.
   */
  static InvalidInputException refusal(Matrix e, Matrix a, double size) {
    boolean regular =
        DoubleStream.of(0.737, 1.37e-3, 1.13e3, 1.7e-6)
            .anyMatch(factor -> growth(e.times(factor * size).minus(a)) < SINGULAR);
    return new InvalidInputException(
        regular
            ? Diagnostic.of(
                "index",
                "the index of the pencil sE - A is above 2, so the states follow the second or"
                    + " higher derivatives of the inputs; only systems of index 0, 1 and 2 are"
                    + " supported")
            : Diagnostic.of(
                "singular-pencil",
                "the pencil sE - A is singular for every s, so the equations do not determine the"
                    + " states; an equation may be missing or repeated, or a node may be connected"
                    + " to nothing"));
  }
}
