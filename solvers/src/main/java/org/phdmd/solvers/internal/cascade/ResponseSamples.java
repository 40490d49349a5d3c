package org.phdmd.solvers.internal.cascade;

import java.util.Optional;
import java.util.function.IntFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * A response at weighted frequencies, to be matched by a cascade.
 *
 * @param weights of the squared errors
 * @param wanted as {@link FrequencyResponse#weighted} gives it
 * @param whole false if it is only the strictly proper part
 * @param skewWeight the factor of the errors' skew part
 * @param factors further ones on each of the wanted values, which include them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ResponseSamples(
    double[] frequencies,
    double[] weights,
    Matrix wanted,
    boolean whole,
    double skewWeight,
    Optional<Matrix> factors) {
  /** The Jacobian is computed in pieces of at most this many numbers, unless it is kept whole. */
  private static final int PIECE = 1 << 19;

  /** The Jacobian is kept whole if it takes at most this share of the memory. */
  private static final double KEPT_SHARE = 0.25;

  /** With the same weight on all entries of a frequency. */
  public ResponseSamples(
      double[] frequencies, double[] weights, Matrix wanted, boolean whole, double skewWeight) {
    this(frequencies, weights, wanted, whole, skewWeight, Optional.empty());
  }

  /** The factor of the error in one entry, at the frequency with that index. */
  private double weight(int k, int entry) {
    int m = wanted.rows();
    return Math.sqrt(weights[k])
        * (factors.isEmpty() ? 1 : factors.get().get(entry % m, 2 * (k * m + entry / m)));
  }

  /**
   * The weighted errors as a column: by frequency, input and output, each with its real and
   * imaginary part.
   */
  public Matrix errors(Cascade at) {
    int m = wanted.rows();
    CascadeResponse response = new CascadeResponse(at);
    return Matrix.build(
        2 * m * m * frequencies.length,
        1,
        errors -> {
          for (int k = 0; k < frequencies.length; k++) {
            response.moveTo(0, frequencies[k], false);
            for (int entry = 0; entry < m * m; entry++) {
              double weight = weight(k, entry);
              Complex value = response.value(entry % m, entry / m);
              int column = 2 * (k * m + entry / m);
              errors[2 * (k * m * m + entry)] =
                  wanted.get(entry % m, column)
                      - weight
                          * (value.getReal()
                              + (whole ? response.feedthrough(entry % m, entry / m) : 0));
              errors[2 * (k * m * m + entry) + 1] =
                  wanted.get(entry % m, column + 1) - weight * value.getImaginary();
            }
            weighSkew(errors, 2 * k * m * m, 2);
          }
        });
  }

  /** Weights the skew part of one frequency's entries, each of which has that length. */
  private void weighSkew(double[] values, int first, int length) {
    int m = wanted.rows();
    for (int entry = 0; entry < m * m && skewWeight != 1; entry++) {
      int own = first + entry * length;
      int mirrored = first + (entry / m + entry % m * m) * length;
      for (int i = 0; i < length && own < mirrored; i++) {
        double extra = (skewWeight - 1) * (values[own + i] - values[mirrored + i]) / 2;
        values[own + i] += extra;
        values[mirrored + i] -= extra;
      }
    }
  }

  /** The transposed Jacobian for a range of frequencies. */
  private Matrix derivatives(Cascade at, int from, int count) {
    int m = wanted.rows();
    int unknowns = at.unknowns();
    int taken = Math.min(count, frequencies.length - from);
    CascadeResponse response = new CascadeResponse(at);
    return Matrix.build(
        unknowns,
        2 * m * m * taken,
        entries -> {
          for (int k = 0; k < taken; k++) {
            response.moveTo(0, frequencies[from + k], true);
            for (int entry = 0; entry < m * m; entry++) {
              Complex weight = new Complex(weight(from + k, entry));
              Complex direct = whole ? weight : Complex.ZERO;
              int offset = 2 * (k * m * m + entry) * unknowns;
              response.derivatives(entry % m, entry / m, weight, direct, entries, offset);
            }
            weighSkew(entries, 2 * k * m * m * unknowns, 2 * unknowns);
          }
        });
  }

  /** The least memory for a step: one frequency's Jacobian, and the normal equations. */
  public static double bytes(int ports, double unknowns) {
    return (4.0 * ports * ports + 8 * unknowns) * unknowns * Double.BYTES;
  }

  public Cost.Linearisation linearise(Cascade at) {
    int unknowns = at.unknowns();
    int rows = 2 * wanted.rows() * wanted.rows();
    Memory.require(
        bytes(wanted.rows(), unknowns),
        "a search over " + Words.signals(at.n, wanted.rows(), wanted.rows()));
    boolean keeps =
        (double) rows * frequencies.length * unknowns * Double.BYTES
            <= Math.min(Integer.MAX_VALUE, KEPT_SHARE * Memory.limit());
    // A piece is at least as wide as it is high, or summing the products would dominate.
    int count = keeps ? frequencies.length : Math.max(PIECE / unknowns, unknowns) / rows + 1;
    IntFunction<Matrix> pieces = from -> derivatives(at, from, count);
    Matrix errors = errors(at);
    Matrix first = pieces.apply(0);
    Matrix hessian = first.timesTranspose(first);
    Matrix gradient = gradient(first, errors, 0);
    for (int from = count; from < frequencies.length; from += count) {
      Matrix piece = pieces.apply(from);
      hessian = hessian.plus(piece.timesTranspose(piece));
      gradient = gradient.plus(gradient(piece, errors, from * rows));
    }
    return new Cost.Linearisation(
        hessian,
        gradient,
        other -> {
          Matrix others = errors(other);
          Matrix sum = gradient(first, others, 0);
          for (int from = count; from < frequencies.length; from += count) {
            sum = sum.plus(gradient(pieces.apply(from), others, from * rows));
          }
          return sum;
        });
  }

  private static Matrix gradient(Matrix piece, Matrix errors, int first) {
    return piece.times(errors.rowRange(first, first + piece.columns()));
  }
}
