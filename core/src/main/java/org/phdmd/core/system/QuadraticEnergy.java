package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/** The energy ½xᵀHx of a symmetric H that has no negative eigenvalue. Immutable. */
public sealed interface QuadraticEnergy permits Hamiltonian, SemidefiniteHamiltonian {
  /**
   * A {@link Hamiltonian} if the n×n matrix is definite beyond round-off, and otherwise a {@link
   * SemidefiniteHamiltonian}.
   *
   * @throws InvalidInputException if it is neither
   */
  static QuadraticEnergy of(Matrix h) {
    return SemidefiniteHamiltonian.orDefinite(h);
  }

  /** The number of states n. */
  int size();

  /** H, n×n. */
  Matrix matrix();

  /** H·X for states X, n×k. */
  Matrix times(Matrix states);

  /** The k values ½xᵀHx for states n×k. */
  default double[] energies(Matrix states) {
    Matrix efforts = times(states);
    return Vectors.of(states.columns(), j -> Vectors.dot(states.column(j), efforts.column(j)) / 2);
  }

  /** This, if it is a {@link Hamiltonian}; a singular one is refused. */
  @NotApi
  default Hamiltonian requireDefinite() {
    return this instanceof Hamiltonian definite ? definite : Hamiltonian.of(matrix());
  }

  /** Refuses data with another number of states. */
  @NotApi
  default void requireSize(int states) {
    Require.coded(
        size() == states,
        "hamiltonian",
        "H is " + size() + " x " + size() + ", but the data have " + Words.count(states, "state"));
  }
}
