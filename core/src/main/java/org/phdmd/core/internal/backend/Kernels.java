package org.phdmd.core.internal.backend;

/**
 * Dense linear algebra on column-major arrays. Sizes are positive and, except in products and
 * triangular solves, entries are finite. A kernel that does not converge throws.
 */
public interface Kernels {
  String name();

  /** How many threads one kernel call may use; 1 if that has never been set and is unknown. */
  int threads();

  /** Sets how many threads one kernel call may use. */
  void threads(int count);

  /**
   * Sets C (m×n, zero on entry) to op(A)·op(B), with inner size k. A and B never change afterwards.
   */
  void multiply(
      boolean transposeA,
      boolean transposeB,
      int m,
      int n,
      int k,
      double[] a,
      double[] b,
      double[] c);

  /** Thin A = U Σ Vᵀ. Returns the descending singular values; destroys A. */
  double[] svd(int m, int n, double[] a, double[] u, double[] vt);

  /** Returns the ascending eigenvalues of a symmetric A, and replaces A by the eigenvectors. */
  double[] symmetricEigen(int n, double[] a);

  /** A = Q T Qᵀ; replaces A by T, whose only subdiagonal entries are those of complex pairs. */
  void schur(int n, double[] a, double[] q);

  /** The eigenvalues of a general A; destroys A. */
  void eigenvalues(int n, double[] a, double[] real, double[] imaginary);

  /** Replaces the lower triangle of A by L with A = L Lᵀ; false if a pivot is not positive. */
  boolean cholesky(int n, double[] a);

  /** Replaces B by A⁻¹B and destroys A; false if a pivot is zero. */
  boolean solve(int n, int columns, double[] a, double[] b);

  /** Replaces B by L⁻¹B or L⁻ᵀB for a lower triangular L. */
  void solveLower(boolean transpose, int n, int columns, double[] l, double[] b);

  /** Replaces the upper triangular R (n×n) by the triangular QR factor of [R; B]; destroys B. */
  void updateTriangle(int n, double[] r, int rows, double[] b);

  /** Thin A = Q R for m ≥ n. Replaces A by Q and fills R (n×n, zero on entry). */
  void qr(int m, int n, double[] a, double[] r);
}
