package org.phdmd.models.systems;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * mᵢq̈ᵢ = kᵢ₋₁(qᵢ₋₁ − qᵢ) − kᵢ(qᵢ − qᵢ₊₁) − cᵢq̇ᵢ + uᵢ, with state (q₁, p₁, q₂, p₂, …). The last
 * spring and each damper act against the ground. Port k is a force on mass k, with its velocity as
 * output.
 *
 * <p>Morandin, Nicodemus, Unger, SIAM J. Sci. Comput. 45(4), 2023, section 4.1.
 */
public record MassSpringDamper(
    @Description("number of masses; the order is twice this") int cells,
    @Description("number of forces, on the first masses") int ports,
    @Description("a number, or one per cell") List<Double> mass,
    @Description("stiffness: a number, or one per cell") List<Double> spring,
    @Description("damping: a number, or one per cell") List<Double> damper)
    implements Benchmark {
  public MassSpringDamper {
    Require.atLeast("cells", cells, 1);
    Require.option(
        ports >= 0 && ports <= cells,
        "ports",
        "must be from 0 to the number of cells, " + cells + ", but is " + ports);
    mass = Cells.check("mass", mass, cells, false);
    spring = Cells.check("spring", spring, cells, false);
    damper = Cells.check("damper", damper, cells, true);
  }

  /** The paper's first experiment. */
  public MassSpringDamper() {
    this(3, 1);
  }

  /** With the paper's masses, springs and dampers. */
  public MassSpringDamper(int cells, int ports) {
    this(cells, ports, List.of(4.0), List.of(4.0), List.of(1.0));
  }

  @Override
  public double order() {
    return 2.0 * cells;
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public PortHamiltonianSystem build() {
    int n = 2 * cells;
    Matrix q =
        Cells.banded(
            n,
            (i, j) -> {
              if (i % 2 == 1 || j % 2 == 1) {
                return i == j ? 1 / Cells.at(mass, i / 2) : 0;
              }
              if (i == j) {
                return Cells.at(spring, i / 2) + (i > 0 ? Cells.at(spring, i / 2 - 1) : 0);
              }
              return Math.abs(i - j) == 2 ? -Cells.at(spring, Math.min(i, j) / 2) : 0;
            });
    return Cells.system(
        q,
        Cells.banded(n, (i, j) -> i / 2 == j / 2 ? j - i : 0),
        SparseMatrix.ofDiagonal(Vectors.of(n, i -> i % 2 == 1 ? Cells.at(damper, i / 2) : 0)),
        Matrix.of(n, ports, (i, k) -> i == 2 * k + 1 ? 1 : 0));
  }

  @Override
  public Optional<Excitation> excitation() {
    return Optional.of(
        Cells.excitation(
            ports, cells, 2 * Math.sqrt(Collections.max(spring) / Collections.min(mass)), order()));
  }
}
