package org.phdmd.solvers.internal.cascade;

import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;

/** Port-Hamiltonian forms of systems whose energy is known, or guessed. */
public final class Structure {
  private Structure() {}

  /**
   * The same system in the states in which its H, or its symmetric positive definite E, is the
   * identity.
   */
  public static LtiSystem inEnergyStates(LtiSystem system, Cholesky energy) {
    return LtiSystem.of(
        energy.solveLower(energy.solveLower(system.a()).transpose()).transpose(),
        energy.solveLower(system.b()),
        energy.solveLower(system.c().transpose()).transpose(),
        system.d());
  }

  /**
   * A system with H = I and that feedthrough near one with E = I. It keeps 𝒥. Of ℛ, it keeps the
   * part that goes through the feedthrough, as far as that can carry it, and the semidefinite part
   * of the rest.
   */
  public static PortHamiltonianSystem near(LtiSystem system, Matrix feedthrough) {
    int n = system.order();
    Matrix g = system.c().transpose().plus(system.b()).times(0.5);
    Matrix p = system.c().transpose().minus(system.b()).times(0.5);
    // Each port is scaled by what it passes at the typical rate, so that its unit does not matter.
    double rate = system.a().norm() > 0 ? system.a().norm() : 1;
    double[] gains = g.transpose().rowNorms();
    double[] sizes =
        Vectors.of(
            n + gains.length,
            i ->
                i < n
                    ? 1
                    : Math.sqrt(
                        Math.max(0, system.d().get(i - n, i - n)) / rate
                            + Math.pow(gains[i - n] / rate, 2)));
    double[] units = Vectors.reciprocals(sizes);
    Matrix factor =
        SymmetricEigen.of(
                Matrix.blocks(system.a().sym().times(-1), p, p.transpose(), system.d())
                    .scaleRows(units)
                    .scaleColumns(units))
            .positiveFactor()
            .scaleRows(sizes);
    Matrix states = factor.rowRange(0, n);
    // The rows of the ports are replaced by the nearest ones whose square is sym(D).
    Matrix root = Feedthrough.root(feedthrough);
    Svd turn = Svd.of(root.times(factor.rowRange(n, factor.rows())));
    Matrix ports = root.times(turn.left().timesTranspose(turn.right()));
    return PortHamiltonianSystem.of(
        Hamiltonian.scalar(n, 1),
        system.a().skew(),
        states.timesTranspose(states).sym(),
        g,
        states.timesTranspose(ports),
        feedthrough.sym(),
        feedthrough.skew().times(-1));
  }

  /** With the same H, and with the rows and columns of 𝒥 and ℛ multiplied by these factors. */
  public static PortHamiltonianSystem scaled(PortHamiltonianSystem system, double[] units) {
    return PortHamiltonianSystem.of(
        system.hamiltonian(),
        system.structure().scaleRows(units).scaleColumns(units).skew(),
        system.dissipation().scaleRows(units).scaleColumns(units).sym());
  }
}
