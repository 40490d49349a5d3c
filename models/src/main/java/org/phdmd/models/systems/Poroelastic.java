package org.phdmd.models.systems;

import java.util.stream.IntStream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * Biot's equations on the unit square with state (velocity, displacement, pressure), n = 5(cells +
 * 1)²:
 *
 * <pre>
 * H = diag(ρ·Mu, Ku, Mp/M)            J = [0 −Ku αDᵀ; Ku 0 0; −αD 0 0]
 * R = diag(0, 0, (κ/ν)·Kp) + η·I      G = [bu 0; 0 0; 0 bp]</pre>
 *
 * <p>Altmann, Mehrmann, Unger, 2021.
 */
public record Poroelastic(
    @Description("squares along each side; 7, 13 and 18 give the orders 320, 980 and 1805")
        int cells)
    implements Benchmark {
  private static final double DENSITY = 1e-3;
  private static final double BIOT_COUPLING = 0.79;
  private static final double INVERSE_BIOT_MODULUS = 7.8e3;
  private static final double MOBILITY = 633.33;
  private static final double DAMPING = 1e-3;
  private static final double LAMBDA = 12;
  private static final double MU = 6;

  public Poroelastic {
    Require.atLeast("cells", cells, 2);
  }

  /** The paper's last experiment. */
  public Poroelastic() {
    this(13);
  }

  @Override
  public double order() {
    return 5 * (cells + 1.0) * (cells + 1.0);
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public PortHamiltonianSystem build() {
    SquareMesh mesh = new SquareMesh(cells);
    int nodes = mesh.nodes();
    int n = 5 * nodes;
    int size = n + 2;
    int displacement = 2 * nodes;
    int pressure = 4 * nodes;
    SparseMatrix.Builder h = new SparseMatrix.Builder(n, n);
    mesh.mass(2, (i, j, value) -> h.add(i, j, DENSITY * value));
    mesh.elasticity(LAMBDA, MU, (i, j, value) -> h.add(displacement + i, displacement + j, value));
    mesh.mass(1, (i, j, value) -> h.add(pressure + i, pressure + j, INVERSE_BIOT_MODULUS * value));
    SparseMatrix.Builder structure = new SparseMatrix.Builder(size, size);
    SparseMatrix.Visitor couple =
        (i, j, value) -> {
          structure.add(i, j, value);
          structure.add(j, i, -value);
        };
    mesh.elasticity(LAMBDA, MU, (i, j, value) -> couple.visit(displacement + i, j, value));
    mesh.divergence((i, j, value) -> couple.visit(j, pressure + i, BIOT_COUPLING * value));
    mesh.load(2, (i, j, value) -> couple.visit(i, n, value));
    mesh.load(1, (i, j, value) -> couple.visit(pressure + i, n + 1, value));
    SparseMatrix.Builder dissipation = new SparseMatrix.Builder(size, size);
    mesh.laplacian((i, j, value) -> dissipation.add(pressure + i, pressure + j, MOBILITY * value));
    IntStream.range(0, n).forEach(i -> dissipation.add(i, i, DAMPING));
    return PortHamiltonianSystem.of(
        Hamiltonian.of(h.build().compact()),
        structure.build().compact(),
        dissipation.build().compact());
  }
}
