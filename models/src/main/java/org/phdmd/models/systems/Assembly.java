package org.phdmd.models.systems;

import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.QuadraticEnergy;

/**
 * Collects the entries of a sparse port-Hamiltonian system E ẋ = (J − R) x + G u, y = Gᵀx. Entries
 * at the same place add up.
 */
final class Assembly {
  private final int states;
  private final SparseMatrix.Builder energy;
  private final SparseMatrix.Builder structure;
  private final SparseMatrix.Builder dissipation;

  Assembly(int states, int ports) {
    this.states = states;
    energy = new SparseMatrix.Builder(states, states);
    structure = new SparseMatrix.Builder(states + ports, states + ports);
    dissipation = new SparseMatrix.Builder(states + ports, states + ports);
  }

  /** Adds to Eᵢⱼ. */
  void store(int i, int j, double value) {
    energy.add(i, j, value);
  }

  /** Adds to Jᵢⱼ, and takes as much from Jⱼᵢ. */
  void couple(int i, int j, double value) {
    structure.add(i, j, value);
    structure.add(j, i, -value);
  }

  /** Adds to Rᵢⱼ. */
  void dissipate(int i, int j, double value) {
    dissipation.add(i, j, value);
  }

  /** Adds to G in the row of a state and the column of a port. */
  void drive(int i, int port, double value) {
    couple(i, states + port, value);
  }

  /** For an E that is definite. */
  PortHamiltonianSystem ordinary() {
    return PortHamiltonianSystem.of(
        Hamiltonian.of(energy.build().compact()),
        structure.build().compact(),
        dissipation.build().compact());
  }

  /** For one that may be singular. */
  LtiSystem descriptor() {
    return PortHamiltonianForm.of(
        QuadraticEnergy.of(energy.build().compact()),
        structure.build().compact(),
        dissipation.build().compact());
  }
}
