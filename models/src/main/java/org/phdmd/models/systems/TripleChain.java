package org.phdmd.models.systems;

import java.util.List;
import java.util.Optional;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PhysicalForms;

/**
 * Three chains of n masses each, of 1, 2 and 3, with springs of 10, 20 and 1. Each runs from a wall
 * to a common mass of 10, which a spring of 50 holds to the wall. The damping is 0.002(M + K), and
 * dampers act on the masses 1, n and 2n + 1. One force acts on all masses, and the output is the
 * sum of their velocities. The state has the positions and then the velocities.
 *
 * <p>Truhar and Veselić, 2009.
 */
public record TripleChain(
    @Description("masses in each chain; the order is 6 times this, and 2 more") int cells,
    @Description("the factor of M + K in the damping") double damping,
    @Description("the constant of the three dampers") double damper)
    implements Benchmark {
  private static final List<Double> MASSES = List.of(1.0, 2.0, 3.0);
  private static final List<Double> SPRINGS = List.of(10.0, 20.0, 1.0);
  private static final double COMMON_MASS = 10;
  private static final double COMMON_SPRING = 50;

  public TripleChain {
    Require.atLeast("cells", cells, 1);
    Require.atLeast("damping", damping, 0);
    Require.atLeast("damper", damper, 0);
  }

  public TripleChain() {
    this(50, 0.002, 5);
  }

  @Override
  public double order() {
    return 6.0 * cells + 2;
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public LtiSystem build() {
    int common = 3 * cells;
    SparseMatrix.Builder springs = new SparseMatrix.Builder(common + 1, common + 1);
    springs.add(
        common, common, COMMON_SPRING + SPRINGS.stream().mapToDouble(spring -> spring).sum());
    for (int i = 0; i < common; i++) {
      double spring = SPRINGS.get(i / cells);
      int next = (i + 1) % cells == 0 ? common : i + 1;
      springs.add(i, i, 2 * spring);
      springs.add(i, next, -spring);
      springs.add(next, i, -spring);
    }
    Matrix stiffness = springs.build().compact();
    Matrix mass =
        SparseMatrix.ofDiagonal(
            Vectors.of(common + 1, i -> i < common ? MASSES.get(i / cells) : COMMON_MASS));
    Matrix dampers =
        SparseMatrix.ofDiagonal(
            Vectors.of(common + 1, i -> i == 0 || i == cells - 1 || i == 2 * cells ? damper : 0));
    return PhysicalForms.secondOrder(
            mass,
            dampers.plus(damping, mass.plus(stiffness)),
            stiffness,
            Matrix.of(common + 1, 1, (i, port) -> 1))
        .system();
  }

  /** From below the first mode of the slowest chain to beyond the first few of the fastest. */
  @Override
  public Optional<Excitation> excitation() {
    return Optional.of(
        Excitation.between(1, 0.3 / cells, Math.min(8, 50.0 / cells)).withOrderUpTo(40, order()));
  }
}
