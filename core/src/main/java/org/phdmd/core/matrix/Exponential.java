package org.phdmd.core.matrix;

/** The matrix exponential, by scaling, a Taylor polynomial and squaring. */
public final class Exponential {
  /** At norm 1/4 the first term left out is below 1e-19. */
  private static final int DEGREE = 13;

  private Exponential() {}

  /** exp(A) of an n×n matrix. Its entries are not finite if it overflows. */
  public static Matrix of(Matrix a) {
    a.requireSquare();
    int squarings = Math.max(0, Math.getExponent(a.norm()) + 3);
    Matrix scaled = a.times(Math.scalb(1.0, -squarings));
    Matrix identity = Matrix.identity(a.rows());
    Matrix series = identity;
    for (int k = DEGREE; k > 1; k--) {
      series = identity.plus(1.0 / k, scaled.times(series));
    }
    // Squaring F = exp − I, as 2F + F², keeps the digits of slow modes beside fast ones.
    Matrix f = scaled.times(series);
    for (int i = 0; i < squarings; i++) {
      f = f.times(f).plus(2, f);
    }
    return identity.plus(f);
  }
}
