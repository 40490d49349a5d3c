package org.phdmd.models.systems;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PhysicalForms;

/**
 * ρ ∂²w/∂t² = div(λ div w·I + 2μ ε(w)) on the unit square, with linear elements and the state (w,
 * ∂w/∂t). The left side is clamped. The inputs are a normal and a shear force that are spread over
 * the right side, and the outputs the mean velocities there. Rayleigh's damping is αM + βK.
 *
 * <p>With sliding sides, the continuous problem has the angular frequencies (k + ½)π√((λ + 2μ)/ρ)
 * among others. The equations and materials are those of the plane elasticity in the collection
 * PortHamiltonianBenchmarkSystems.jl, on a mesh and with elements of our own.
 */
public record Elasticity(
    @Description("squares along each side") int cells,
    @Description("1 for the normal force alone, or 2") int ports,
    @Description("Lame's first constant") double lambda,
    @Description("the shear modulus") double mu,
    @Description("the density rho") double density,
    @Description("alpha, the factor of M in the damping") double massDamping,
    @Description("beta, the factor of K in the damping") double stiffnessDamping,
    @Description("whether the top and the bottom are free, or can only slide along themselves")
        Sides sides)
    implements Benchmark {
  /** What holds the top and the bottom. */
  public enum Sides {
    FREE,
    SLIDING
  }

  public Elasticity {
    Require.atLeast("cells", cells, 1);
    Require.option(ports == 1 || ports == 2, "ports", "must be 1 or 2, but is " + ports);
    Require.atLeast("lambda", lambda, 0);
    Require.positive("mu", mu);
    Require.positive("density", density);
    Require.atLeast("mass-damping", massDamping, 0);
    Require.atLeast("stiffness-damping", stiffnessDamping, 0);
  }

  public Elasticity() {
    this(8, 2, 20, 4, 1, 0, 0, Sides.FREE);
  }

  @Override
  public double order() {
    return 4.0 * cells * (sides == Sides.FREE ? cells + 1.0 : cells);
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public LtiSystem build() {
    SquareMesh mesh = new SquareMesh(cells, false);
    IntPredicate slides =
        node ->
            sides == Sides.SLIDING
                && (mesh.isOn(node, SquareMesh.Side.BOTTOM)
                    || mesh.isOn(node, SquareMesh.Side.TOP));
    int[] free =
        IntStream.range(0, 2 * mesh.nodes())
            .filter(
                k -> !mesh.isOn(k / 2, SquareMesh.Side.LEFT) && !(k % 2 == 1 && slides.test(k / 2)))
            .toArray();
    Matrix mass = mesh.matrix(2, free, target -> mesh.mass(2, target)).times(density);
    Matrix stiffness = mesh.matrix(2, free, target -> mesh.elasticity(lambda, mu, target)).sym();
    return PhysicalForms.secondOrder(
            mass,
            mass.times(massDamping).plus(stiffnessDamping, stiffness),
            stiffness,
            Matrix.of(
                free.length,
                ports,
                (i, port) ->
                    free[i] % 2 == port ? mesh.share(free[i] / 2, SquareMesh.Side.RIGHT) : 0))
        .system();
  }

  @Override
  public Optional<Excitation> excitation() {
    double speed = Math.sqrt(mu / density);
    return Optional.of(
        Excitation.between(ports, 0.2 * speed, 6 * speed).withOrderUpTo(30, order()));
  }
}
