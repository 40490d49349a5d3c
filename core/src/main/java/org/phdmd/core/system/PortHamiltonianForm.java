package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.matrix.Matrix;

/**
 * H ẋ = (J − R) x + (G − P) u, y = (G + P)ᵀ x + (S − N) u, where 𝒥 = [J G; −Gᵀ N] is skew, and H
 * and ℛ = [R P; Pᵀ S] are positive semidefinite. Such a system is passive: d/dt ½xᵀHx ≤ yᵀu.
 */
public sealed interface PortHamiltonianForm
    permits PortHamiltonianSystem, PortHamiltonianDescriptor {
  /**
   * A {@link PortHamiltonianSystem} if the energy is definite, and otherwise a {@link
   * PortHamiltonianDescriptor}. 𝒥 and ℛ are (n+m)×(n+m).
   *
   * @throws InvalidInputException unless 𝒥 is skew and ℛ symmetric and semidefinite, up to
   *     round-off
   */
  static LtiSystem of(QuadraticEnergy energy, Matrix structure, Matrix dissipation) {
    return energy instanceof Hamiltonian definite
        ? PortHamiltonianSystem.of(definite, structure, dissipation)
        : PortHamiltonianDescriptor.of((SemidefiniteHamiltonian) energy, structure, dissipation);
  }

  /** The same from J and R (n×n), G and P (n×m), and S and N (m×m). */
  static LtiSystem of(
      QuadraticEnergy energy, Matrix j, Matrix r, Matrix g, Matrix p, Matrix s, Matrix n) {
    PortHamiltonianSystem.requireBlocks(energy.size(), j, r, g, p, s, n);
    return of(
        energy,
        Matrix.blocks(j, g, g.transpose().times(-1), n),
        Matrix.blocks(r, p, p.transpose(), s));
  }

  /** H, n×n, which is also E. */
  QuadraticEnergy hamiltonian();

  /** 𝒥, (n+m)×(n+m). */
  Matrix structure();

  /** ℛ, (n+m)×(n+m). */
  Matrix dissipation();
}
