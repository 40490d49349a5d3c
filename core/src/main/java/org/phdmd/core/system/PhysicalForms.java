package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;

/**
 * Models from the forms in which structures and networks are usually written down. The matrices may
 * be sparse.
 */
public final class PhysicalForms {
  private PhysicalForms() {}

  /**
   * M q̈ + D q̇ + K q = B u with the outputs Cp q + Cv q̇, in the states (q, q̇). M, D and K are
   * n×n, B is n×m, and Cp and Cv are p×n.
   *
   * <p>The model is port-Hamiltonian with H = diag(K, M) if the outputs are Bᵀq̇, M and K are
   * symmetric and semidefinite, and so is D + Dᵀ. The positions of a free body then store no energy
   * and act on nothing, so they are left out, and the model's basis leads to all the states.
   */
  public static Model secondOrder(
      Matrix mass,
      Matrix damping,
      Matrix stiffness,
      Matrix b,
      Matrix ofPositions,
      Matrix ofVelocities) {
    int n = mass.rows();
    LtiSystem.require("M", mass, n, n);
    LtiSystem.require("the damping D", damping, n, n);
    LtiSystem.require("K", stiffness, n, n);
    LtiSystem.require("B", b, n, b.columns());
    LtiSystem.require("Cp", ofPositions, ofPositions.rows(), n);
    LtiSystem.require("Cv", ofVelocities, ofPositions.rows(), n);
    Matrix identity = SparseMatrix.ofIdentity(n);
    Matrix zero = identity.times(0);
    Matrix e = Matrix.blocks(identity, zero, zero, mass);
    Matrix drive = Matrix.above(Matrix.zeros(n, b.columns()), b);
    Matrix c = Matrix.beside(ofPositions, ofVelocities);
    Matrix through = Matrix.zeros(c.rows(), b.columns());
    if (ofPositions.maxAbs() == 0) {
      Matrix none = Matrix.zeros(b.columns(), b.columns());
      try {
        Model passive =
            portHamiltonian(
                e,
                Matrix.blocks(stiffness, zero, zero, identity),
                Matrix.blocks(zero, identity, identity.times(-1), damping.skew().times(-1)),
                Matrix.blocks(zero, zero, zero, damping.sym()),
                drive,
                drive.times(0),
                none,
                none);
        LtiSystem own = passive.system();
        return ofVelocities.equals(b.transpose())
            ? passive
            : Model.of(
                    LtiSystem.of(
                        own.e(),
                        own.a(),
                        own.b(),
                        passive.basis().map(c::times).orElse(c),
                        through))
                .withBasesOf(passive);
      } catch (InvalidInputException noEnergy) {
        if (noEnergy.diagnostic().code().equals("memory")) {
          throw noEnergy;
        }
      }
    }
    return Model.of(
        LtiSystem.of(
            e,
            Matrix.blocks(zero, identity, stiffness.times(-1), damping.times(-1)),
            drive,
            c,
            through));
  }

  /** The same with the outputs Bᵀq̇. */
  public static Model secondOrder(Matrix mass, Matrix damping, Matrix stiffness, Matrix b) {
    return secondOrder(mass, damping, stiffness, b, b.transpose().times(0), b.transpose());
  }

  /**
   * E ẋ = (J − R) Q x + (G − P) u, y = (G + P)ᵀ Q x + (S − N) u, with the shapes of {@link
   * PortHamiltonianSystem#fromDescriptor} and a semidefinite H = EᵀQ. States in the null space of Q
   * store no energy and act on nothing, so they are left out, and the model's basis leads to all
   * the states.
   */
  public static Model portHamiltonian(
      Matrix e, Matrix q, Matrix j, Matrix r, Matrix g, Matrix p, Matrix s, Matrix n) {
    int states = j.rows();
    LtiSystem.require("E", e, states, states);
    LtiSystem.require("Q", q, states, states);
    PortHamiltonianSystem.requireBlocks(states, j, r, g, p, s, n);
    QuadraticEnergy energy = QuadraticEnergy.of(e.transposeTimes(q));
    if (energy instanceof Hamiltonian
        || !(columnsOf(q) instanceof SemidefiniteHamiltonian singular)) {
      return Model.of(withEfforts(energy, q, j, r, g, p, s, n));
    }
    int[] kept = singular.storingStates();
    Matrix basis = Submatrices.unitVectors(states, kept).compact();
    return Model.of(
            withEfforts(
                QuadraticEnergy.of(basis.transposeTimes(energy.times(basis))),
                q.times(basis),
                j,
                r,
                g,
                p,
                s,
                n))
        .withBases(basis, singular.storedMap().transpose());
  }

  /** A semidefinite matrix with the null space of Q. */
  private static QuadraticEnergy columnsOf(Matrix q) {
    try {
      return QuadraticEnergy.of(q);
    } catch (InvalidInputException notSemidefinite) {
      return QuadraticEnergy.of(q.transposeTimes(q).sym());
    }
  }

  /** With the equations multiplied by Qᵀ. */
  static LtiSystem withEfforts(
      QuadraticEnergy energy,
      Matrix q,
      Matrix j,
      Matrix r,
      Matrix g,
      Matrix p,
      Matrix s,
      Matrix n) {
    return PortHamiltonianForm.of(
        energy,
        q.transposeTimes(j.times(q)),
        q.transposeTimes(r.times(q)),
        q.transposeTimes(g),
        q.transposeTimes(p),
        s,
        n);
  }
}
