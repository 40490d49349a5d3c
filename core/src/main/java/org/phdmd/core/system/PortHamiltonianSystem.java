package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.matrix.Matrix;

/**
 * H ẋ = (J − R) x + (G − P) u, y = (G + P)ᵀ x + (S − N) u, where H is positive definite, 𝒥 = [J G;
 * −Gᵀ N] is skew and ℛ = [R P; Pᵀ S] is positive semidefinite. Such a system is stable and passive:
 * d/dt ½xᵀHx ≤ yᵀu.
 *
 * <p>Morandin, Nicodemus, Unger, SIAM J. Sci. Comput. 45(4), 2023, section 2.2.
 */
public final class PortHamiltonianSystem extends LtiSystem implements PortHamiltonianForm {
  private final Hamiltonian hamiltonian;
  private final Matrix structure;
  private final Matrix dissipation;

  private PortHamiltonianSystem(Hamiltonian hamiltonian, CheckedStructure checked) {
    super(hamiltonian.matrix(), checked.structure().minus(checked.dissipation()));
    this.hamiltonian = hamiltonian;
    structure = checked.structure();
    dissipation = checked.dissipation();
  }

  /**
   * From 𝒥 and ℛ, both (n+m)×(n+m).
   *
   * @throws InvalidInputException unless 𝒥 is skew and ℛ symmetric and semidefinite, up to
   *     round-off
   */
  public static PortHamiltonianSystem of(
      Hamiltonian hamiltonian, Matrix structure, Matrix dissipation) {
    return new PortHamiltonianSystem(
        hamiltonian, CheckedStructure.of(hamiltonian, structure, dissipation));
  }

  /** From J and R (n×n) and G (n×m), with P = S = N = 0. */
  public static PortHamiltonianSystem of(Hamiltonian hamiltonian, Matrix j, Matrix r, Matrix g) {
    Matrix none = Matrix.zeros(g.columns(), g.columns());
    return of(hamiltonian, j, r, g, Matrix.zeros(g.rows(), g.columns()), none, none);
  }

  /** From J and R (n×n), G and P (n×m), and S and N (m×m). */
  public static PortHamiltonianSystem of(
      Hamiltonian hamiltonian, Matrix j, Matrix r, Matrix g, Matrix p, Matrix s, Matrix n) {
    return (PortHamiltonianSystem) PortHamiltonianForm.of(hamiltonian, j, r, g, p, s, n);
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
    return (PortHamiltonianSystem)
        PhysicalForms.withEfforts(Hamiltonian.of(e.transposeTimes(q)), q, j, r, g, p, s, n);
  }

  static void requireBlocks(
      int states, Matrix j, Matrix r, Matrix g, Matrix p, Matrix s, Matrix n) {
    int ports = g.columns();
    require("J", j, states, states);
    require("R", r, states, states);
    require("G", g, states, ports);
    require("P", p, states, ports);
    require("S", s, ports, ports);
    require("N", n, ports, ports);
  }

  @Override
  public Hamiltonian hamiltonian() {
    return hamiltonian;
  }

  @Override
  public Matrix structure() {
    return structure;
  }

  @Override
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
