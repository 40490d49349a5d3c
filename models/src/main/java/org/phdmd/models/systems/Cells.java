package org.phdmd.models.systems;

import java.util.List;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.system.PortHamiltonianSystem;

/** Parameters of a chain that are given once for all cells, or once per cell. */
final class Cells {
  private Cells() {}

  static List<Double> check(String key, List<Double> values, int cells, boolean zeroAllowed) {
    Require.option(
        values.size() == 1 || values.size() == cells,
        key,
        "must be one number or a list of " + cells + ", one per cell, but has " + values.size());
    for (double value : values) {
      if (zeroAllowed) {
        Require.atLeast(key, value, 0);
      } else {
        Require.positive(key, value);
      }
    }
    return List.copyOf(values);
  }

  static double at(List<Double> values, int cell) {
    return values.get(values.size() == 1 ? 0 : cell);
  }

  /** With those entries up to two places from the diagonal, and no others. */
  static Matrix banded(int n, Matrix.Entries entries) {
    SparseMatrix.Builder band = new SparseMatrix.Builder(n, n);
    for (int j = 0; j < n; j++) {
      for (int i = Math.max(0, j - 2); i < Math.min(n, j + 3); i++) {
        band.add(i, j, entries.at(i, j));
      }
    }
    return band.build().compact();
  }

  /** ẋ = (J − R)Qx + Gu, y = GᵀQx. */
  static PortHamiltonianSystem system(Matrix q, Matrix j, Matrix r, Matrix g) {
    Matrix none = Matrix.zeros(g.columns(), g.columns());
    return PortHamiltonianSystem.fromDescriptor(
        SparseMatrix.ofIdentity(q.rows()),
        q,
        j,
        r,
        g,
        Matrix.zeros(g.rows(), g.columns()),
        none,
        none);
  }

  /**
   * For a chain of so many cells whose waves pass below that angular frequency, and so many states
   * that store energy.
   */
  static Excitation excitation(int ports, int cells, double cutoff, double states) {
    return Excitation.between(ports, cutoff / (4 * Math.min(Math.max(cells, 10), 50)), 1.5 * cutoff)
        .withOrderUpTo(20, states);
  }
}
