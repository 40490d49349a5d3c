package org.phdmd.models.systems;

import java.util.Optional;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * Biot's equations on the unit square with state (velocity, displacement, pressure), n = 5(cells +
 * 1)²:
 *
 * <pre>
 * H = diag(ρ·Mu, Ku, Mp/M)            J = [0 −Ku αDᵀ; Ku 0 0; −αD 0 0]
 * R = diag(0, 0, (κ/ν)·Kp) + η·I      G = [bu 0; 0 0; 0 bp]</pre>
 *
 * <p>With one port, G = [0; bu; bp], as in the collection PortHamiltonianBenchmarkSystems.jl.
 * Altmann, Mehrmann, Unger, 2021.
 */
public record Poroelastic(
    @Description("squares along each side; 7, 13 and 18 give the orders 320, 980 and 1805")
        int cells,
    @Description("2 as in the paper, or 1 as in the collection") int ports,
    @Description("eta, which is added to the diagonal of R; the collection has 1e-4")
        double damping,
    @Description("the density rho") double density,
    @Description("the Biot-Willis coefficient alpha") double coupling,
    @Description("1/M, the inverse of Biot's modulus") double compressibility,
    @Description("the permeability over the viscosity") double mobility,
    @Description("Lame's first constant") double lambda,
    @Description("the shear modulus") double mu)
    implements Benchmark {
  public Poroelastic {
    Require.atLeast("cells", cells, 2);
    Require.option(ports == 1 || ports == 2, "ports", "must be 1 or 2, but is " + ports);
    Require.atLeast("damping", damping, 0);
    Require.positive("density", density);
    Require.atLeast("coupling", coupling, 0);
    Require.positive("compressibility", compressibility);
    Require.atLeast("mobility", mobility, 0);
    Require.atLeast("lambda", lambda, 0);
    Require.positive("mu", mu);
  }

  /** The paper's last experiment. */
  public Poroelastic() {
    this(13);
  }

  /** With the paper's ports and materials. */
  public Poroelastic(int cells) {
    this(cells, 2, 1e-3, 1e-3, 0.79, 7.8e3, 633.33, 12, 6);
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
    SquareMesh mesh = new SquareMesh(cells, true);
    int nodes = mesh.nodes();
    int displacement = 2 * nodes;
    int pressure = 4 * nodes;
    Assembly all = new Assembly(5 * nodes, ports);
    mesh.mass(2, (i, j, value) -> all.store(i, j, density * value));
    mesh.elasticity(
        lambda, mu, (i, j, value) -> all.store(displacement + i, displacement + j, value));
    mesh.mass(1, (i, j, value) -> all.store(pressure + i, pressure + j, compressibility * value));
    mesh.elasticity(lambda, mu, (i, j, value) -> all.couple(displacement + i, j, value));
    mesh.divergence((i, j, value) -> all.couple(j, pressure + i, coupling * value));
    mesh.load(2, (i, j, value) -> all.drive(ports == 1 ? displacement + i : i, 0, value));
    mesh.load(1, (i, j, value) -> all.drive(pressure + i, ports - 1, value));
    mesh.laplacian((i, j, value) -> all.dissipate(pressure + i, pressure + j, mobility * value));
    IntStream.range(0, 5 * nodes).forEach(i -> all.dissipate(i, i, damping));
    return all.ordinary();
  }

  /** From the slowest decay of the pressure to beyond the first few elastic modes. */
  @Override
  public Optional<Excitation> excitation() {
    return Optional.of(
        Excitation.between(
                ports,
                2 * Math.PI * Math.PI * mobility / compressibility,
                20 * Math.sqrt(mu / density))
            .withOrderUpTo(20, order()));
  }
}
