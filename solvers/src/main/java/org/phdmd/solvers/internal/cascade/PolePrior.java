package org.phdmd.solvers.internal.cascade;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;

/**
 * A weak prior against poles that the data cannot show. A mode that only fits noise would otherwise
 * end undamped or infinitely fast, with an H2 norm to match.
 *
 * @param resolution the least decay rate that the data can tell, at each angular frequency
 * @param fastest the highest angular frequency that they hold
 * @param variance that of one entry of the errors to which it is added
 */
public record PolePrior(DoubleUnaryOperator resolution, double fastest, double variance) {
  /** The χ² that is added for each factor e by which a pole is too slow or too fast. */
  private static final double WEIGHT = 2;

  /** What the prior adds to the sum of squares. */
  public double value(Cascade at) {
    return Math.pow(root(at.poles()), 2);
  }

  private double root(List<Complex> poles) {
    double sum = 0;
    for (Complex pole : poles) {
      sum +=
          Math.log1p(-resolution.applyAsDouble(Math.abs(pole.getImaginary())) / pole.getReal())
              + Math.log1p(Math.pow(pole.norm() / fastest, 2)) / 2;
    }
    return Math.sqrt(WEIGHT * variance * sum);
  }

  /** The prior as further residuals, one for each block of poles. */
  public Matrix errors(Cascade at) {
    return Matrix.of(at.blocks(), 1, (block, j) -> -root(at.poles(block)));
  }

  /** The transposed Jacobian that belongs to those residuals. */
  public Matrix derivatives(Cascade at) {
    return Matrix.build(
        at.unknowns(),
        at.blocks(),
        entries -> {
          for (int block = 0; block < at.blocks(); block++) {
            System.arraycopy(
                at.gradient(block, this::root), 0, entries, block * at.unknowns(), at.unknowns());
          }
        });
  }
}
