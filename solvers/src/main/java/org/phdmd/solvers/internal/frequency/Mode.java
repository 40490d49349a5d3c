package org.phdmd.solvers.internal.frequency;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * One state, or two for a pair of poles: the real and imaginary part of z with ż = pole·z + b·u.
 *
 * @param pole real, or the upper one of a pair
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Mode(Complex pole, double[] real, double[] imaginary) {
  /** The mode of a pole for one input, scaled so that its peak response is about 1. */
  static Mode of(Complex pole) {
    return new Mode(pole, new double[] {-pole.getReal()}, new double[1]);
  }

  int states() {
    return pole.getImaginary() == 0 ? 1 : 2;
  }

  static int states(List<Mode> modes) {
    return modes.stream().mapToInt(Mode::states).sum();
  }

  /** The index of each mode's first state, and then the number of all states. */
  static int[] places(List<Mode> modes) {
    int[] places = new int[modes.size() + 1];
    for (int k = 0; k < modes.size(); k++) {
      places[k + 1] = places[k] + modes.get(k).states();
    }
    return places;
  }

  /** The mode of a pole that is driven in a direction, scaled as {@link #of} is. */
  static Mode along(Complex pole, double[] real, double[] imaginary) {
    double norm = Math.hypot(Vectors.norm(real), Vectors.norm(imaginary));
    DoubleUnaryOperator scaled =
        entry -> norm > 0 ? -pole.getReal() * entry / norm : -pole.getReal();
    return new Mode(
        pole,
        Vectors.map(real, scaled),
        Vectors.map(imaginary, entry -> norm > 0 ? scaled.applyAsDouble(entry) : 0));
  }

  static Matrix a(List<Mode> modes) {
    int n = states(modes);
    return Matrix.build(
        n,
        n,
        entries -> {
          int i = 0;
          for (Mode mode : modes) {
            entries[i * (n + 1)] = mode.pole.getReal();
            if (mode.states() == 2) {
              entries[(i + 1) * (n + 1)] = mode.pole.getReal();
              entries[i * (n + 1) + 1] = mode.pole.getImaginary();
              entries[i * (n + 1) + n] = -mode.pole.getImaginary();
            }
            i += mode.states();
          }
        });
  }

  static Matrix b(List<Mode> modes, int inputs) {
    return modes.isEmpty()
        ? Matrix.zeros(0, inputs)
        : Matrix.ofRows(
            modes.stream()
                .flatMap(mode -> Stream.of(mode.real, mode.imaginary).limit(mode.states()))
                .toArray(double[][]::new));
  }

  /**
   * The weighted responses of the states, and then of each of m inputs if there is a feedthrough,
   * as columns. The rows are by frequency and input, each with its real and imaginary part.
   */
  static Matrix responses(
      List<Mode> modes, int m, double[] frequencies, double[] weights, boolean feedthrough) {
    int rows = 2 * m * frequencies.length;
    return Matrix.build(
        rows,
        states(modes) + (feedthrough ? m : 0),
        entries -> {
          int first = 0;
          for (Mode mode : modes) {
            mode.respond(frequencies, weights, entries, first, rows);
            first += mode.states() * rows;
          }
          for (int row = 0; row < rows && feedthrough; row += 2) {
            entries[first + row / 2 % m * rows + row] = weights[row / 2 / m];
          }
        });
  }

  private void respond(double[] frequencies, double[] weights, double[] out, int first, int rows) {
    int m = real.length;
    double rate = -pole.getReal();
    double turn = pole.getImaginary();
    for (int k = 0; k < frequencies.length; k++) {
      // Half the sum and half the difference of 1/(s − pole) and of the same for the conjugate.
      double below = frequencies[k] - turn;
      double above = frequencies[k] + turn;
      double one = weights[k] / (2 * (rate * rate + below * below));
      double other = weights[k] / (2 * (rate * rate + above * above));
      double sumRe = rate * (one + other);
      double sumIm = -below * one - above * other;
      double restRe = rate * (one - other);
      double restIm = above * other - below * one;
      for (int j = 0; j < m; j++) {
        int at = first + 2 * (k * m + j);
        out[at] = real[j] * sumRe - imaginary[j] * restIm;
        out[at + 1] = real[j] * sumIm + imaginary[j] * restRe;
        if (turn != 0) {
          out[at + rows] = imaginary[j] * sumRe + real[j] * restIm;
          out[at + rows + 1] = imaginary[j] * sumIm - real[j] * restRe;
        }
      }
    }
  }

  /**
   * Writes the derivatives by the pole of the columns that a single input with b = 1 would have.
   */
  void slope(double[] frequencies, double[] weights, double[] out, int first) {
    int rows = 2 * frequencies.length;
    double rate = -pole.getReal();
    for (int k = 0; k < frequencies.length; k++) {
      for (int side = -1; side <= 1; side += 2) {
        // Half of 1/(s − pole)², and of the same for the conjugate.
        double off = frequencies[k] - side * pole.getImaginary();
        double square = rate * rate + off * off;
        double re = weights[k] * (rate * rate - off * off) / (2 * square * square);
        double im = -weights[k] * rate * off / (square * square);
        out[first + 2 * k] += re;
        out[first + 2 * k + 1] += im;
        if (states() == 2) {
          out[first + rows + 2 * k] += side * im;
          out[first + rows + 2 * k + 1] -= side * re;
        }
      }
    }
  }
}
