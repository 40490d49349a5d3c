package org.phdmd.solvers.internal.cascade;

import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * A strictly proper response at weighted frequencies, to be matched by a cascade.
 *
 * @param wanted as {@link FrequencyResponse#weighted} gives it
 */
record ResponseSamples(Quadrature rule, Matrix wanted) {
  /**
   * The weighted errors as a column: by frequency, input and output, each with its real and
   * imaginary part.
   */
  Matrix errors(Cascade at) {
    int m = at.ports().inputs();
    CascadeResponse response = new CascadeResponse(at);
    return Matrix.build(
        2 * m * m * rule.size(),
        1,
        errors -> {
          for (int k = 0; k < rule.size(); k++) {
            response.moveTo(0, rule.frequencies()[k], false);
            double weight = Math.sqrt(rule.weights()[k]);
            for (int entry = 0; entry < m * m; entry++) {
              Complex value = response.value(entry % m, entry / m);
              int column = 2 * (k * m + entry / m);
              errors[2 * (k * m * m + entry)] =
                  wanted.get(entry % m, column) - weight * value.getReal();
              errors[2 * (k * m * m + entry) + 1] =
                  wanted.get(entry % m, column + 1) - weight * value.getImaginary();
            }
          }
        });
  }

  Cost.Linearisation linearise(Cascade at) {
    int m = at.ports().inputs();
    int unknowns = at.unknowns();
    Memory.require(
        (2.0 * m * m * rule.size() + 6.0 * unknowns) * unknowns * Double.BYTES,
        "a search over " + Words.signals(at.n, m, m));
    CascadeResponse response = new CascadeResponse(at);
    Matrix transposed =
        Matrix.build(
            unknowns,
            2 * m * m * rule.size(),
            entries -> {
              for (int k = 0; k < rule.size(); k++) {
                response.moveTo(0, rule.frequencies()[k], true);
                for (int entry = 0; entry < m * m; entry++) {
                  response.derivatives(
                      entry % m,
                      entry / m,
                      new Complex(Math.sqrt(rule.weights()[k])),
                      Complex.ZERO,
                      entries,
                      2 * (k * m * m + entry) * unknowns);
                }
              }
            });
    return new Cost.Linearisation(
        transposed.timesTranspose(transposed),
        transposed.times(errors(at)),
        other -> transposed.times(errors(other)));
  }
}
