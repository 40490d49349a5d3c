package org.phdmd.models.systems;

import java.util.Optional;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PhysicalForms;

/**
 * ρ ∂²w/∂t² = T Δw on the unit square, with linear elements and the state (w, ∂w/∂t). The input is
 * a force that is spread over the left side, and the output the mean velocity there. The right side
 * is fixed, and the others are free. Nothing dissipates, so there is no H2 norm.
 *
 * <p>The continuous problem has the angular frequencies π√(T/ρ)·√((k + ½)² + l²). The equations are
 * those of the lossless wave in the collection PortHamiltonianBenchmarkSystems.jl, on a mesh of our
 * own.
 */
public record LosslessWave(
    @Description("squares along each side") int cells,
    @Description("the density rho") double density,
    @Description("the tension T") double tension)
    implements Benchmark {
  public LosslessWave {
    Require.atLeast("cells", cells, 1);
    Require.positive("density", density);
    Require.positive("tension", tension);
  }

  public LosslessWave() {
    this(10, 1, 1);
  }

  @Override
  public double order() {
    return 2 * (cells + 1.0) * cells;
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public LtiSystem build() {
    SquareMesh mesh = new SquareMesh(cells, false);
    int[] free =
        IntStream.range(0, mesh.nodes())
            .filter(node -> !mesh.isOn(node, SquareMesh.Side.RIGHT))
            .toArray();
    Matrix mass = mesh.matrix(1, free, target -> mesh.mass(1, target)).times(density);
    return PhysicalForms.secondOrder(
            mass,
            mass.times(0),
            mesh.matrix(1, free, mesh::laplacian).times(tension),
            Matrix.of(free.length, 1, (i, port) -> mesh.share(free[i], SquareMesh.Side.LEFT)))
        .system();
  }

  @Override
  public Optional<Excitation> excitation() {
    double speed = Math.sqrt(tension / density);
    return Optional.of(Excitation.between(1, 0.3 * speed, 9 * speed).withOrderUpTo(20, order()));
  }
}
