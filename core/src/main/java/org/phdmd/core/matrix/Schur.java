package org.phdmd.core.matrix;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.backend.Backend;

/**
 * The real Schur form A = Q T Qᵀ of an n×n matrix.
 *
 * @param q n×n, orthogonal
 * @param t n×n, upper triangular but for a 2×2 block per complex pair of eigenvalues
 */
public record Schur(Matrix q, Matrix t) {
  public static Schur of(Matrix a) {
    requireUsable(a);
    int n = a.rows();
    double[] t = a.toArray();
    Matrix q =
        Matrix.build(
            n,
            n,
            entries -> {
              if (n > 0) {
                Backend.kernels().schur(n, t, entries);
              }
            });
    return new Schur(
        q, Matrix.build(n, n, entries -> System.arraycopy(t, 0, entries, 0, t.length)));
  }

  /** The n eigenvalues of an n×n matrix, in no particular order, at less cost than its form. */
  public static List<Complex> eigenvalues(Matrix a) {
    requireUsable(a);
    int n = a.rows();
    double[] real = new double[n];
    double[] imaginary = new double[n];
    if (n > 0) {
      Backend.kernels().eigenvalues(n, a.toArray(), real, imaginary);
    }
    return IntStream.range(0, n).mapToObj(i -> new Complex(real[i], imaginary[i])).toList();
  }

  private static void requireUsable(Matrix a) {
    a.requireSquare();
    if (!a.isFinite()) {
      throw new ComputationException(
          "a " + a.size() + " matrix overflowed before its eigenvalues were found");
    }
  }
}
