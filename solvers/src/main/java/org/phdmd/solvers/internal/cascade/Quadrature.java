package org.phdmd.solvers.internal.cascade;

import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.numeric.Vectors;

/**
 * Frequencies and weights for which Σ w·|f(iω)|² is exactly the squared H2 norm of each real,
 * strictly proper f with given poles. The nodes are where the all-pass with those poles takes one
 * value, and the weights are one over its group delay (Clark, J. Anal. Math. 25, 1972). N poles
 * need N/2 nodes, however sharp their resonances are.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Quadrature(double[] frequencies, double[] weights) {
  /** A pole counts as damped by at least this, relative to its modulus. */
  private static final double LEAST_DAMPING = 1e-13;

  /** The error of a node's phase, in radians, which is about the relative error of the rule. */
  private static final double PHASE_TOLERANCE = 1e-10;

  /**
   * For poles in the left half-plane, with both of each pair, and repeated as often as they count.
   */
  public static Quadrature of(List<Complex> poles) {
    AllPass pass = new AllPass(poles);
    int count = (poles.size() + 1) / 2;
    double[] marks =
        DoubleStream.concat(DoubleStream.of(0), poles.stream().mapToDouble(Complex::norm))
            .sorted()
            .distinct()
            .toArray();
    double[] phases = Vectors.map(marks, pass::phase);
    double[] frequencies = new double[count];
    double[] weights = new double[count];
    int mark = 0;
    for (int j = 0; j < count; j++) {
      double target = Math.PI * (poles.size() % 2 == 0 ? j + 0.5 : j);
      while (mark + 1 < marks.length && phases[mark + 1] < target) {
        mark++;
      }
      // Beyond 2N times the largest pole, less than a radian is left.
      double high = mark + 1 < marks.length ? marks[mark + 1] : 2.0 * poles.size() * marks[mark];
      frequencies[j] =
          target == 0
              ? 0
              : pass.reach(target, Math.max(marks[mark], j > 0 ? frequencies[j - 1] : 0), high);
      weights[j] = (target == 0 ? 0.5 : 1) / pass.delay(frequencies[j]);
    }
    return new Quadrature(frequencies, weights);
  }

  public int size() {
    return frequencies.length;
  }

  /** The phase of Π(s − pole) at s = iω, which rises from 0. */
  private static final class AllPass {
    private final double[] rates;
    private final double[] turns;

    AllPass(List<Complex> poles) {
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
     * The product is kept in the upper half-plane, and its half turns are counted, which saves an
     * arc tangent for each pole.
     */
    double phase(double omega) {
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

    double delay(double omega) {
      double sum = 0;
      for (int k = 0; k < rates.length; k++) {
        double a = rates[k];
        double below = omega - turns[k];
        double above = omega + turns[k];
        sum += a / (a * a + below * below) + (turns[k] == 0 ? 0 : a / (a * a + above * above));
      }
      return sum;
    }

    /** Newton's method within a bracket, which halves it at least every third step. */
    double reach(double target, double from, double to) {
      double low = from;
      double high = to;
      double omega = (low + high) / 2;
      for (int step = 1; high - low > 4 * Math.ulp(high); step++) {
        double miss = phase(omega) - target;
        if (!(Math.abs(miss) > PHASE_TOLERANCE)) {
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
}
