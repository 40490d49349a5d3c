package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;

/** The matrices 𝒥 and ℛ of a port-Hamiltonian system, exactly skew and exactly symmetric. */
record CheckedStructure(Matrix structure, Matrix dissipation) {
  /**
   * The allowed lack of symmetry or definiteness, relative to the norm with states scaled by √Hᵢᵢ.
   */
  private static final double TOLERANCE = 1e-12;

  /**
   * @throws InvalidInputException unless 𝒥 is skew and ℛ symmetric and semidefinite, up to
   *     round-off
   */
  static CheckedStructure of(QuadraticEnergy energy, Matrix structure, Matrix dissipation) {
    int n = energy.size();
    int size = Math.max(n, structure.rows());
    LtiSystem.require("[J G; -G' N]", structure, size, size);
    LtiSystem.require("[R P; P' S]", dissipation, size, size);
    Matrix h = energy.matrix();
    double[] units =
        Vectors.of(size, i -> i < n && h.get(i, i) > 0 ? 1 / Math.sqrt(h.get(i, i)) : 1);
    Matrix skew = structure.skew();
    Matrix symmetric = dissipation.sym();
    double normOfJ = norm(structure, units);
    Require.that(
        skew.equals(structure) || norm(structure.minus(skew), units) <= TOLERANCE * normOfJ,
        "J and N must be skew-symmetric");
    // R is often taken as the symmetric part of J − R, so it may carry the round-off of J.
    double slack = TOLERANCE * norm(dissipation, units) + Vectors.EPSILON * normOfJ;
    Require.that(
        symmetric.equals(dissipation) || norm(dissipation.minus(symmetric), units) <= slack,
        "R and S must be symmetric");
    Matrix shifted =
        symmetric.plus(SparseMatrix.ofDiagonal(Vectors.map(units, unit -> slack / (unit * unit))));
    Require.that(
        symmetric.maxAbs() == 0 || Hamiltonian.isDefinite(shifted),
        "[R P; P' S] must be positive semidefinite, but has a negative eigenvalue");
    return new CheckedStructure(skew, symmetric);
  }

  /** ‖D A D‖ for D = diag(units). */
  private static double norm(Matrix a, double[] units) {
    return a.scaleRows(units).scaleColumns(units).norm();
  }
}
