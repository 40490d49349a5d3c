package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.analysis.interpolation.LinearInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * How far a response turns clockwise as the frequency rises. A stable model needs a pole for each
 * half turn, so this tells how many a delay takes, of which the first few gain nothing.
 */
final class Winding {
  /** The turn is averaged over this many neighbouring steps of the frequency. */
  private static final int WINDOW = 12;

  /** Values count as noise where their correlation between neighbours is below this. */
  private static final double COHERENT = 0.6;

  /** Values count for little where they are below this share of their root mean square. */
  private static final double FAINT = 0.03;

  /** This share of the poles is spread evenly over the frequencies, wherever the turns are. */
  private static final double EVEN_SHARE = 0.15;

  private final double[] frequencies;

  /** The half turns up to each frequency. */
  private final double[] halfTurns;

  private Winding(double[] frequencies, double[] halfTurns) {
    this.frequencies = frequencies;
    this.halfTurns = halfTurns;
  }

  /** That of some entries together, as {@link WeightedResponse#byEntries} has them. */
  static Winding of(double[] frequencies, Matrix entries) {
    int size = frequencies.length;
    double faint = Math.pow(FAINT * entries.norm(), 2) / size;
    double[] halfTurns = new double[size];
    for (int from = 0; from < size - 1; from += WINDOW) {
      int to = Math.min(size - 1, from + WINDOW);
      Matrix here = entries.rowRange(2 * from, 2 * to);
      Matrix next = entries.rowRange(2 * from + 2, 2 * to + 2);
      Complex product = correlation(here, next);
      double power = here.norm() * next.norm();
      double turn =
          product.norm() > COHERENT * power
              ? Math.max(0, -product.getArgument()) * power / (power + faint * (to - from))
              : 0;
      for (int k = from; k < to; k++) {
        halfTurns[k + 1] = halfTurns[k] + turn / Math.PI;
      }
    }
    return new Winding(frequencies, halfTurns);
  }

  /** The sum over the inputs, since each of them needs states of its own for its delay. */
  static Winding ofStates(WeightedResponse target) {
    Matrix entries = WeightedResponse.byEntries(target.values);
    double[] sum = new double[target.size];
    for (int j = 0; j < target.m; j++) {
      Vectors.addMultiple(
          sum,
          1,
          of(target.frequencies, entries.columnRange(j * target.m, (j + 1) * target.m)).halfTurns);
    }
    return new Winding(target.frequencies, sum);
  }

  /** Σ conj(a)·b, for values whose real and imaginary parts alternate down each column. */
  static Complex correlation(Matrix a, Matrix b) {
    Matrix turned =
        Matrix.of(b.rows(), b.columns(), (i, j) -> i % 2 == 0 ? b.get(i + 1, j) : -b.get(i - 1, j));
    return new Complex(a.dot(b), a.dot(turned));
  }

  int halfTurns() {
    return (int) Math.round(halfTurns[halfTurns.length - 1]);
  }

  /** The highest frequency up to which there are at most so many half turns. */
  double reach(double count) {
    return frequencies[(int) Arrays.stream(halfTurns).filter(own -> own <= count).count() - 1];
  }

  /** So many poles, as pairs that are dense where the response turns fast. */
  List<Complex> poles(int count) {
    int last = frequencies.length - 1;
    double[] shares =
        Vectors.of(
            last + 1,
            k -> (1 - EVEN_SHARE) * halfTurns[k] / halfTurns[last] + EVEN_SHARE * k / last);
    PolynomialSplineFunction frequency = new LinearInterpolator().interpolate(shares, frequencies);
    int pairs = count / 2;
    List<Complex> poles = new ArrayList<>();
    for (int k = 0; k < pairs; k++) {
      double low = frequency.value(shares[last] * k / pairs);
      double high = frequency.value(Math.min(shares[last], shares[last] * (k + 1) / pairs));
      if (high > low) {
        poles.add(new Complex(low - high, (low + high) / 2));
      }
    }
    while (Mode.states(poles.stream().map(Mode::of).toList()) < count) {
      poles.add(new Complex(-frequencies[last] / (poles.size() + 1)));
    }
    return poles;
  }
}
