package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * The responses X of some states, and of D if it is unknown, in the layout of {@link
 * Mode#responses}. The response of a model with those states is X times its Cᵀ above its Dᵀ.
 */
interface Responses {
  Matrix times(Matrix solution);

  Matrix transposeTimes(Matrix values);

  /** XᵀWX, for a weight on each row. */
  Matrix gram(double[] weights);

  /** Responses that are stored whole. */
  record Dense(Matrix columns) implements Responses {
    @Override
    public Matrix times(Matrix solution) {
      return columns.times(solution);
    }

    @Override
    public Matrix transposeTimes(Matrix values) {
      return columns.transposeTimes(values);
    }

    @Override
    public Matrix gram(double[] weights) {
      if (Arrays.stream(weights).allMatch(weight -> weight == 1)) {
        return columns.transposeTimes(columns);
      }
      int[] rows = IntStream.range(0, weights.length).filter(row -> weights[row] > 0).toArray();
      double[] roots = Vectors.of(rows.length, k -> Math.sqrt(weights[rows[k]]));
      Matrix scaled =
          Matrix.of(rows.length, columns.columns(), (k, j) -> roots[k] * columns.get(rows[k], j));
      return scaled.transposeTimes(scaled);
    }
  }
}
