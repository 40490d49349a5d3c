package org.phdmd.core.linalg;

import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.numeric.Vectors;

/**
 * The phase of Π(s − pole) at s = iω, which rises from 0 to Nπ/2. It is the scale on which a
 * function with those N poles can change.
 */
public final class AllPass {
  /** A pole counts as damped by at least this, relative to its modulus. */
  private static final double LEAST_DAMPING = 1e-13;

  private final List<Complex> poles;
  private final double[] rates;
  private final double[] turns;

  /**
   * For poles in the left half-plane, with both of each pair, and repeated as often as they count.
   */
  public AllPass(List<Complex> poles) {
    this.poles = poles;
    List<Complex> upper = poles.stream().filter(pole -> pole.getImaginary() >= 0).toList();
    rates =
        Vectors.of(
            upper.size(),
            k ->
                Math.max(
                    -upper.get(k).getReal(),
                    Math.max(Double.MIN_NORMAL, LEAST_DAMPING * upper.get(k).norm())));
    turns = Vectors.of(upper.size(), k -> upper.get(k).getImaginary());
  }

  /**
   * The product is kept in the upper half-plane, and its half turns are counted, which saves an arc
   * tangent for each pole.
   */
  public double phase(double omega) {
    double re = 1;
    double im = 0;
    int halves = 0;
    for (int k = 0; k < rates.length; k++) {
      double a = rates[k];
      double c = turns[k] == 0 ? a : a * a + (turns[k] - omega) * (turns[k] + omega);
      double s = turns[k] == 0 ? omega : 2 * a * omega;
      double real = re * c - im * s;
      double imaginary = re * s + im * c;
      double scale = (imaginary < 0 ? -1 : 1) / (Math.abs(real) + Math.abs(imaginary));
      halves += imaginary < 0 ? 1 : 0;
      re = real * scale;
      im = imaginary * scale;
    }
    return halves * Math.PI + Math.atan2(Math.abs(im), re);
  }

  /** The derivative of the phase. */
  public double delay(double omega) {
    double sum = 0;
    for (int k = 0; k < rates.length; k++) {
      double a = rates[k];
      double below = omega - turns[k];
      double above = omega + turns[k];
      sum += a / (a * a + below * below) + (turns[k] == 0 ? 0 : a / (a * a + above * above));
    }
    return sum;
  }

  /**
   * The frequencies at which the phase has ascending values, to within so many radians. The last is
   * at least a radian short of the end.
   */
  public double[] reach(double[] targets, double tolerance) {
    double[] marks =
        DoubleStream.concat(DoubleStream.of(0), poles.stream().mapToDouble(Complex::norm))
            .sorted()
            .distinct()
            .toArray();
    double[] phases = Vectors.map(marks, this::phase);
    double[] frequencies = new double[targets.length];
    int mark = 0;
    for (int j = 0; j < targets.length; j++) {
      while (mark + 1 < marks.length && phases[mark + 1] < targets[j]) {
        mark++;
      }
      // Beyond 2N times the largest pole, less than a radian is left.
      double high = mark + 1 < marks.length ? marks[mark + 1] : 2.0 * poles.size() * marks[mark];
      frequencies[j] =
          targets[j] == 0
              ? 0
              : reach(
                  targets[j],
                  Math.max(marks[mark], j > 0 ? frequencies[j - 1] : 0),
                  high,
                  tolerance);
    }
    return frequencies;
  }

  /** Newton's method within a bracket, which halves it at least every third step. */
  private double reach(double target, double from, double to, double tolerance) {
    double low = from;
    double high = to;
    double omega = (low + high) / 2;
    for (int step = 1; high - low > 4 * Math.ulp(high); step++) {
      double miss = phase(omega) - target;
      if (!(Math.abs(miss) > tolerance)) {
        break;
      }
      low = miss < 0 ? omega : low;
      high = miss > 0 ? omega : high;
      double next = omega - miss / delay(omega);
      omega =
          next > low && next < high && (step < 8 || step % 3 > 0)
              ? next
              : low > 0 ? Math.sqrt(low) * Math.sqrt(high) : high / 8;
    }
    return omega;
  }
}
