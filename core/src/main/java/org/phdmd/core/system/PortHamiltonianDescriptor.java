package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.matrix.Matrix;

/**
 * A {@link PortHamiltonianForm} whose H is singular, so that some of its equations are algebraic.
 * Its index is at most 2, and its transfer function is strictly proper + D + sL with a symmetric,
 * semidefinite L.
 *
 * <p>Beattie, Mehrmann, Xu, Zwart, Math. Control Signals Syst. 30, 2018.
 */
public final class PortHamiltonianDescriptor extends LtiSystem implements PortHamiltonianForm {
  private final SemidefiniteHamiltonian hamiltonian;
  private final CheckedStructure checked;

  private PortHamiltonianDescriptor(SemidefiniteHamiltonian hamiltonian, CheckedStructure checked) {
    super(hamiltonian.matrix(), checked.structure().minus(checked.dissipation()));
    this.hamiltonian = hamiltonian;
    this.checked = checked;
  }

  /**
   * From 𝒥 and ℛ, both (n+m)×(n+m). A singular pencil is refused when the system is first analysed
   * or simulated.
   *
   * @throws InvalidInputException unless 𝒥 is skew and ℛ symmetric and semidefinite, up to
   *     round-off
   */
  public static PortHamiltonianDescriptor of(
      SemidefiniteHamiltonian hamiltonian, Matrix structure, Matrix dissipation) {
    return new PortHamiltonianDescriptor(
        hamiltonian, CheckedStructure.of(hamiltonian, structure, dissipation));
  }

  @Override
  public SemidefiniteHamiltonian hamiltonian() {
    return hamiltonian;
  }

  @Override
  public Matrix structure() {
    return checked.structure();
  }

  @Override
  public Matrix dissipation() {
    return checked.dissipation();
  }
}
