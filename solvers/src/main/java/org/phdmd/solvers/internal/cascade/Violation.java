package org.phdmd.solvers.internal.cascade;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.system.LtiSystem;

/**
 * How far G + Gᴴ of a stable system is from semidefinite, on a grid that is dense at its poles.
 *
 * @param depth minus the least eigenvalue of (G + Gᴴ)/2, or 0
 * @param distance about the H2 distance to the nearest passive system of any order with the same D.
 *     The Hermitian part of a strictly proper error has half its square, and must at least cancel
 *     what is negative.
 */
public record Violation(double depth, double distance) {
  /** The grid has this many nodes for each pair of poles, and at least {@link #FEWEST_NODES}. */
  private static final int DENSITY = 12;

  private static final int FEWEST_NODES = 400;

  public static Violation of(LtiSystem system) {
    Analysis analysis = Analysis.of(system);
    int m = system.inputCount();
    Quadrature rule =
        Quadrature.of(analysis.poles(), Math.max(DENSITY, 2 * FEWEST_NODES / system.order()));
    FrequencyResponse response = analysis.response(rule.frequencies());
    List<List<Complex>> values =
        IntStream.range(0, m * m).mapToObj(entry -> response.values(entry % m, entry / m)).toList();
    double depth = 0;
    double square = 0;
    for (int k = 0; k < rule.size(); k++) {
      int node = k;
      Matrix re = Matrix.of(m, m, (i, j) -> values.get(i + j * m).get(node).getReal());
      Matrix im = Matrix.of(m, m, (i, j) -> values.get(i + j * m).get(node).getImaginary());
      // The real form has each eigenvalue twice.
      for (double value : SymmetricEigen.of(Matrix.blocks(re, im.times(-1), im, re)).values()) {
        depth = Math.max(depth, -value);
        square += value < 0 ? rule.weights()[k] * value * value : 0;
      }
    }
    return new Violation(depth, Math.sqrt(square));
  }
}
