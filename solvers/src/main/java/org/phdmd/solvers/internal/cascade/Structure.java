package org.phdmd.solvers.internal.cascade;

import java.util.function.IntToDoubleFunction;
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
   * A port-Hamiltonian system with H = I and that feedthrough, near a system with E = I. It keeps
   * 𝒥. Of ℛ, it keeps as much as the feedthrough can carry, and the semidefinite part of the rest.
   */
  public static PortHamiltonianSystem near(LtiSystem system, Matrix feedthrough) {
    int n = system.order();
    Matrix g = system.c().transpose().plus(system.b()).times(0.5);
    Matrix p = system.c().transpose().minus(system.b()).times(0.5);
    // Each port is scaled by its gain at the typical rate, so that its unit does not matter.
    double rate = system.a().norm() > 0 ? system.a().norm() : 1;
    double[] gains = g.transpose().rowNorms();
    IntToDoubleFunction passed =
        k -> Math.max(0, system.d().get(k, k)) / rate + Math.pow(gains[k] / rate, 2);
    double[] sizes =
        Vectors.of(n + gains.length, i -> i < n ? 1 : Math.sqrt(passed.applyAsDouble(i - n)));

    Matrix dissipation = Matrix.blocks(system.a().sym().times(-1), p, p.transpose(), system.d());
    Matrix factor = semidefiniteFactor(dissipation, sizes);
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

  /** F with F Fᵀ the semidefinite part of a matrix, once its rows are divided by their sizes. */
  public static Matrix semidefiniteFactor(Matrix symmetric, double[] sizes) {
    double[] units = Vectors.map(sizes, size -> size == 0 ? 0 : 1 / size);
    return SymmetricEigen.of(symmetric.scaleRows(units).scaleColumns(units))
        .positiveFactor()
        .scaleRows(sizes);
  }
}
