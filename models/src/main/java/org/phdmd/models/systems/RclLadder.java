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
 * ẋ = (J − R)Qx + Gu, y = GᵀQx for a ladder of capacitors, inductors and resistors, with state (q₁,
 * φ₁, q₂, φ₂, …). The first port is a current into the first capacitor, the second a voltage on the
 * last inductor.
 *
 * <p>Polyuga and van der Schaft, 2010.
 */
public record RclLadder(
    @Description("number of sections; the order is twice this") int cells,
    @Description("0, 1 or 2") int ports,
    @Description("a number, or one per cell") List<Double> resistance,
    @Description("a number, or one per cell") List<Double> capacitance,
    @Description("a number, or one per cell") List<Double> inductance,
    @Description("resistance at the end of the ladder") double load)
    implements Benchmark {
  public RclLadder {
    Require.atLeast("cells", cells, 1);
    Require.option(ports >= 0 && ports <= 2, "ports", "must be 0, 1 or 2, but is " + ports);
    resistance = Cells.check("resistance", resistance, cells, true);
    capacitance = Cells.check("capacitance", capacitance, cells, false);
    inductance = Cells.check("inductance", inductance, cells, false);
    Require.atLeast("load", load, 0);
  }

  public RclLadder() {
    this(50, 1);
  }

  public RclLadder(int cells, int ports) {
    this(cells, ports, List.of(0.2), List.of(1.0), List.of(1.0), 0.4);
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
    return Cells.system(
        SparseMatrix.ofDiagonal(
            Vectors.of(n, i -> 1 / Cells.at(i % 2 == 0 ? capacitance : inductance, i / 2))),
        Cells.banded(n, (i, j) -> Math.abs(i - j) == 1 ? i - j : 0),
        SparseMatrix.ofDiagonal(
            Vectors.of(
                n, i -> i % 2 == 0 ? 0 : Cells.at(resistance, i / 2) + (i == n - 1 ? load : 0))),
        Matrix.of(n, ports, (i, k) -> i == k * (n - 1) ? 1 : 0));
  }

  @Override
  public Optional<Excitation> excitation() {
    return Optional.of(
        Cells.excitation(
            ports,
            cells,
            2 / Math.sqrt(Collections.min(inductance) * Collections.min(capacitance)),
            order()));
  }
}
