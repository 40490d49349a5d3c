package org.phdmd.solvers.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;

/**
 * Compresses large data whose T has low numerical rank, as simulations of fine meshes give, at a
 * cost linear in that rank. With W an orthonormal basis of the rows of T, the problem shrinks to (T
 * W, Z W).
 */
final class LowRankCompression {
  /**
   * T may lose this much, relative to the rank tolerance, which moves the kept singular values by
   * under 1e-4 of the cut.
   */
  private static final double BELOW_CUT = 1e-2;

  /** And never more than this, relative to its norm. */
  private static final double MOST_LOST = 1e-14;

  private static final int NARROW_SKETCH = 176;

  private LowRankCompression() {}

  /** Empty if the rank is not low, or the data are too long to hold. */
  static Optional<CompressedData> of(
      List<Samples> trajectories,
      Scheme scheme,
      UnaryOperator<Matrix> weigh,
      double rankTolerance,
      List<String> warnings) {
    Samples first = trajectories.get(0);
    int height = first.stateCount() + first.inputCount();
    long columns = scheme.columnCount(trajectories);
    if (first.inputCount() != first.outputCount()
        || 8.0 * Double.BYTES * height * columns > Memory.limit()) {
      return Optional.empty();
    }
    List<Matrix> ts = new ArrayList<>();
    List<Matrix> zs = new ArrayList<>();
    scheme.forEach(
        trajectories,
        x -> x,
        block -> {
          ts.add(Matrix.above(block.states(), block.inputs()));
          zs.add(Matrix.above(weigh.apply(block.derivatives()), block.outputs().times(-1)));
        });
    for (int width = NARROW_SKETCH; 2 * width <= Math.min(height, columns); width *= 2) {
      Matrix probes = RandomRange.probes(height, width);
      Matrix sketch =
          Matrix.above(ts.stream().map(t -> t.transposeTimes(probes)).toArray(Matrix[]::new));
      Optional<Matrix> rows =
          sketch.maxAbs() == 0
              ? Optional.empty()
              : RandomRange.basis(sketch, Math.min(MOST_LOST, BELOW_CUT * rankTolerance));
      if (rows.isPresent()) {
        return Optional.of(project(ts, zs, rows.get(), rankTolerance, warnings));
      }
    }
    return Optional.empty();
  }

  private static CompressedData project(
      List<Matrix> ts, List<Matrix> zs, Matrix basis, double rankTolerance, List<String> warnings) {
    List<Matrix> parts = new ArrayList<>();
    Matrix t = Matrix.zeros(ts.get(0).rows(), basis.columns());
    Matrix z = t;
    int start = 0;
    for (int k = 0; k < ts.size(); k++) {
      Matrix part = basis.rowRange(start, start + ts.get(k).columns());
      start += part.rows();
      parts.add(part);
      t = t.plus(ts.get(k).times(part));
      z = z.plus(zs.get(k).times(part));
    }
    Matrix unit = t.times(1 / t.norm());
    double rest = 0;
    double weightedRest = 0;
    for (int k = 0; k < zs.size(); k++) {
      Matrix other = zs.get(k).minus(z.timesTranspose(parts.get(k)));
      rest = Math.hypot(rest, other.norm());
      weightedRest = Math.hypot(weightedRest, unit.transposeTimes(other).norm());
    }
    return new CompressedData(t, z, rest, weightedRest, new double[0], rankTolerance, warnings);
  }
}
