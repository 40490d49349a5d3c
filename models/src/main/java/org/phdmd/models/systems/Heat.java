package org.phdmd.models.systems;

import java.util.Optional;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;

/**
 * c ∂T/∂t = −div q and q = −κ∇T on the unit square. The input is the heat that flows in through the
 * left side, and the output the mean temperature there; the other sides are insulated. The state
 * has the temperature at the nodes of linear elements, and then the flux on each triangle, which
 * stores no energy. So the index is 1, and there is a pole at 0.
 *
 * <p>The continuous problem has the poles −κπ²(k² + l²)/c. The equations are those of the heat
 * model in the collection PortHamiltonianBenchmarkSystems.jl, on a mesh of our own.
 */
public record Heat(
    @Description("squares along each side") int cells,
    @Description("the heat capacity c") double capacity,
    @Description("the thermal conductivity kappa") double conductivity)
    implements Benchmark {
  public Heat {
    Require.atLeast("cells", cells, 1);
    Require.positive("capacity", capacity);
    Require.positive("conductivity", conductivity);
  }

  public Heat() {
    this(8, 1, 1);
  }

  @Override
  public double order() {
    return Math.pow(cells + 1.0, 2) + 4.0 * cells * cells;
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public LtiSystem build() {
    SquareMesh mesh = new SquareMesh(cells, false);
    int nodes = mesh.nodes();
    Assembly all = new Assembly((int) order(), 1);
    mesh.mass(1, (i, j, value) -> all.store(i, j, capacity * value));
    mesh.gradient((i, j, value) -> all.couple(j, nodes + i, value));
    IntStream.range(nodes, (int) order())
        .forEach(i -> all.dissipate(i, i, mesh.area() / conductivity));
    IntStream.range(0, nodes)
        .forEach(node -> all.drive(node, 0, mesh.share(node, SquareMesh.Side.LEFT)));
    return all.descriptor();
  }

  @Override
  public Optional<Excitation> excitation() {
    double rate = conductivity / capacity;
    return Optional.of(
        Excitation.between(1, 2 * rate, 500 * rate).withOrderUpTo(8, Math.pow(cells + 1.0, 2)));
  }
}
