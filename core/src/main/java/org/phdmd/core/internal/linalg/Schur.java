package org.phdmd.core.internal.linalg;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.matrix.Matrix;

/** The real Schur form A = Q T Qᵀ: T is upper triangular but for a 2×2 block per complex pair. */
public record Schur(Matrix q, Matrix t) {
  public static Schur of(Matrix a) {
    requireFinite(a);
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

  public static List<Complex> eigenvalues(Matrix a) {
    requireFinite(a);
    int n = a.rows();
    double[] real = new double[n];
    double[] imaginary = new double[n];
    if (n > 0) {
      Backend.kernels().eigenvalues(n, a.toArray(), real, imaginary);
    }
    return IntStream.range(0, n).mapToObj(i -> new Complex(real[i], imaginary[i])).toList();
  }

  private static void requireFinite(Matrix a) {
    if (!a.isFinite()) {
      throw new ComputationException(
          "a " + a.size() + " matrix overflowed before its eigenvalues were found");
    }
  }
}
