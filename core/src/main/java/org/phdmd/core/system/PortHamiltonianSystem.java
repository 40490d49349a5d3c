package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;

/**
 * H ẋ = (J − R) x + (G − P) u, y = (G + P)ᵀ x + (S − N) u, where H is positive definite, 𝒥 = [J G;
 * −Gᵀ N] is skew and ℛ = [R P; Pᵀ S] is positive semidefinite. Such a system is stable and passive:
 * d/dt ½xᵀHx ≤ yᵀu.
 *
 * <p>Morandin, Nicodemus, Unger, SIAM J. Sci. Comput. 45(4), 2023, section 2.2.
 */
public final class PortHamiltonianSystem extends LtiSystem {
  /**
   * The allowed lack of symmetry or definiteness, relative to the norm with states scaled by √Hᵢᵢ.
   */
  private static final double STRUCTURE_TOLERANCE = 1e-12;

  private final Hamiltonian hamiltonian;
  private final Matrix structure;
  private final Matrix dissipation;

  private PortHamiltonianSystem(
      Hamiltonian hamiltonian, Matrix structure, Matrix dissipation, Matrix k, int n) {
    super(
        hamiltonian.matrix(),
        k.block(0, n, 0, n),
        k.block(0, n, n, k.rows()),
        k.block(n, k.rows(), 0, n).times(-1),
        k.block(n, k.rows(), n, k.rows()).times(-1),
        0);
    this.hamiltonian = hamiltonian;
    this.structure = structure;
    this.dissipation = dissipation;
  }

  /**
   * From 𝒥 and ℛ, both (n+m)×(n+m).
   *
   * @throws InvalidInputException unless 𝒥 is skew and ℛ symmetric and semidefinite, up to
   *     round-off
   */
  public static PortHamiltonianSystem of(
      Hamiltonian hamiltonian, Matrix structure, Matrix dissipation) {
    int n = hamiltonian.size();
    int size = Math.max(n, structure.rows());
    require("[J G; -G' N]", structure, size, size);
    require("[R P; P' S]", dissipation, size, size);
    Matrix h = hamiltonian.matrix();
    double[] units = Vectors.of(size, i -> i < n ? 1 / Math.sqrt(h.get(i, i)) : 1);
    Matrix skew = structure.skew();
    Matrix symmetric = dissipation.sym();
    double normOfJ = norm(structure, units);
    Require.that(
        skew.equals(structure)
            || norm(structure.minus(skew), units) <= STRUCTURE_TOLERANCE * normOfJ,
        "J and N must be skew-symmetric");
    // R is often taken as the symmetric part of J − R, so it may carry the round-off of J.
    double slack = STRUCTURE_TOLERANCE * norm(dissipation, units) + Vectors.EPSILON * normOfJ;
    Require.that(
        symmetric.equals(dissipation) || norm(dissipation.minus(symmetric), units) <= slack,
        "R and S must be symmetric");
    Matrix shifted =
        symmetric.plus(SparseMatrix.ofDiagonal(Vectors.map(units, unit -> slack / (unit * unit))));
    Require.that(
        symmetric.maxAbs() == 0 || Hamiltonian.isDefinite(shifted),
        "[R P; P' S] must be positive semidefinite, but has a negative eigenvalue");
    return new PortHamiltonianSystem(hamiltonian, skew, symmetric, skew.minus(symmetric), n);
  }

  /** From J and R (n×n) and G (n×m), with P = S = N = 0. */
  public static PortHamiltonianSystem of(Hamiltonian hamiltonian, Matrix j, Matrix r, Matrix g) {
    Matrix none = Matrix.zeros(g.columns(), g.columns());
    return of(hamiltonian, j, r, g, Matrix.zeros(g.rows(), g.columns()), none, none);
  }

  /** From J and R (n×n), G and P (n×m), and S and N (m×m). */
  public static PortHamiltonianSystem of(
      Hamiltonian hamiltonian, Matrix j, Matrix r, Matrix g, Matrix p, Matrix s, Matrix n) {
    requireBlocks(hamiltonian.size(), j, r, g, p, s, n);
    return of(
        hamiltonian,
        Matrix.blocks(j, g, g.transpose().times(-1), n),
        Matrix.blocks(r, p, p.transpose(), s));
  }

  /**
   * Converts E ẋ = (J − R) Q x + (G − P) u, y = (G + P)ᵀ Q x + (S − N) u, with E, Q, J and R n×n, G
   * and P n×m, and S and N m×m. The state stays, and H = EᵀQ.
   */
  public static PortHamiltonianSystem fromDescriptor(
      Matrix e, Matrix q, Matrix j, Matrix r, Matrix g, Matrix p, Matrix s, Matrix n) {
    require("E", e, j.rows(), j.rows());
    require("Q", q, j.rows(), j.rows());
    requireBlocks(j.rows(), j, r, g, p, s, n);
    return of(
        Hamiltonian.of(e.transposeTimes(q)),
        q.transposeTimes(j.times(q)),
        q.transposeTimes(r.times(q)),
        q.transposeTimes(g),
        q.transposeTimes(p),
        s,
        n);
  }

  /** ‖D A D‖ for D = diag(units). */
  private static double norm(Matrix a, double[] units) {
    return a.scaleRows(units).scaleColumns(units).norm();
  }

  private static void requireBlocks(
      int states, Matrix j, Matrix r, Matrix g, Matrix p, Matrix s, Matrix n) {
    int ports = g.columns();
    require("J", j, states, states);
    require("R", r, states, states);
    require("G", g, states, ports);
    require("P", p, states, ports);
    require("S", s, ports, ports);
    require("N", n, ports, ports);
  }

  /** H, n×n, which is also E. */
  public Hamiltonian hamiltonian() {
    return hamiltonian;
  }

  /** 𝒥, (n+m)×(n+m). */
  public Matrix structure() {
    return structure;
  }

  /** ℛ, (n+m)×(n+m). */
  public Matrix dissipation() {
    return dissipation;
  }

  /** J, n×n and skew. */
  public Matrix j() {
    return structure.block(0, order(), 0, order());
  }

  /** R, n×n and semidefinite. */
  public Matrix r() {
    return dissipation.block(0, order(), 0, order());
  }

  /** G, n×m. */
  public Matrix g() {
    return structure.block(0, order(), order(), structure.rows());
  }

  /** P, n×m. */
  public Matrix p() {
    return dissipation.block(0, order(), order(), structure.rows());
  }

  /** S, m×m and semidefinite. */
  public Matrix s() {
    return dissipation.block(order(), structure.rows(), order(), structure.rows());
  }

  /** N, m×m and skew. */
  public Matrix n() {
    return structure.block(order(), structure.rows(), order(), structure.rows());
  }

  /** The Galerkin projection is a congruence, so it keeps the structure. */
  @Override
  public PortHamiltonianSystem project(Matrix basis) {
    Matrix v = Matrix.blockDiagonal(basis, Matrix.identity(inputCount()));
    return of(
        hamiltonian.project(basis),
        v.transposeTimes(structure.times(v)).skew(),
        v.transposeTimes(dissipation.times(v)).sym());
  }
}
