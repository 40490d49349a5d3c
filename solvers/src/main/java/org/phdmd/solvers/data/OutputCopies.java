package org.phdmd.solvers.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Sampling;

/**
 * Algebraic variables that are second measurements of outputs, as the current of a source is. A
 * weighted mean of the two has less noise than the output, which matters where a large term in s
 * sets the size of that noise.
 *
 * @param copies at most one for each output
 */
record OutputCopies(List<Copy> copies) {
  /** A state copies an output if they differ, up to sign, by white noise above this share. */
  private static final double LEAST_NOISE = 1e-9;

  /** The noise must also be below this share of the output's size. */
  private static final double MOST_NOISE = 0.3;

  /** The output gains weight·(sign·state + offset − output). */
  private record Copy(int output, int state, double sign, double offset, double weight) {}

  /** Looks for copies among the algebraic states, which are left out of the fit. */
  static OutputCopies of(Excerpts data, int[] algebraic) {
    Matrix states = data.givenStates();
    Matrix outputs = data.outputs();
    List<Copy> copies = new ArrayList<>();
    for (int output = 0; output < outputs.rows() && states.rows() > 0; output++) {
      double[] own = outputs.row(output);
      for (int state : algebraic) {
        double[] other = states.row(state);
        double sign = Math.signum(Vectors.dot(own, other));
        double offset =
            IntStream.range(0, own.length)
                .mapToDouble(k -> own[k] - sign * other[k])
                .average()
                .orElseThrow();
        double[] difference = Vectors.of(own.length, k -> own[k] - sign * other[k] - offset);
        double share = Vectors.norm(difference) / Vectors.norm(own);
        if (share > LEAST_NOISE && share < MOST_NOISE && data.isWhite(difference)) {
          // The best weight is the share of the difference's variance that the output's own noise
          // makes.
          Matrix noise =
              data.residuals(Matrix.ofRows(own, difference), data.rates(Sampling.MIDPOINT));
          double weight =
              Vectors.dot(noise.row(0), noise.row(1)) / Vectors.dot(noise.row(1), noise.row(1));
          copies.add(new Copy(output, state, sign, offset, weight > 0 ? Math.min(1, weight) : 0));
          break;
        }
      }
    }
    return new OutputCopies(copies);
  }

  /** What is to be added to the outputs of a block, p×k. */
  Matrix corrections(Trajectory block) {
    int p = block.outputCount();
    return Matrix.build(
        p,
        block.size(),
        entries -> {
          for (Copy copy : copies) {
            for (int k = 0; k < block.size(); k++) {
              entries[copy.output + k * p] =
                  copy.weight
                      * (copy.sign * block.states().get(copy.state, k)
                          + copy.offset
                          - block.outputs().get(copy.output, k));
            }
          }
        });
  }
}
