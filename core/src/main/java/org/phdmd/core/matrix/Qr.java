package org.phdmd.core.matrix;

import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.backend.Backend;

/**
 * The thin factorisation A = Q R of an m×n matrix with m ≥ n.
 *
 * @param q m×n, with orthonormal columns
 * @param r n×n, upper triangular
 */
public record Qr(Matrix q, Matrix r) {
  public static Qr of(Matrix a) {
    int n = a.columns();
    if (a.rows() < n || !a.isFinite()) {
      throw new ComputationException("a " + a.size() + " matrix has no thin QR factors");
    }
    double[] r = new double[n * n];
    Matrix q =
        Matrix.build(
            a.rows(),
            n,
            entries -> {
              a.entries().get(entries);
              if (n > 0) {
                Backend.kernels().qr(a.rows(), n, entries, r);
              }
            });
    return new Qr(q, Matrix.of(n, n, (i, j) -> r[i + j * n]));
  }
}
