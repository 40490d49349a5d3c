package org.phdmd.models.signals;

import java.util.Arrays;
import java.util.List;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.formula.Formula;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** An input u(t) with one value per port. */
@FunctionalInterface
public interface Signal {
  /** The m values at one time. */
  double[] at(double time);

  /** The values at k times, m×k. */
  default Matrix sample(double[] times) {
    int ports = at(times[0]).length;
    return Matrix.build(
        ports,
        times.length,
        entries -> {
          for (int k = 0; k < times.length; k++) {
            System.arraycopy(at(times[k]), 0, entries, k * ports, ports);
          }
        });
  }

  /**
   * The times from {@code from} to {@code to}, ascending, at which the signal may jump, kink or
   * have a narrow peak. An adaptive integrator ends a step at each, and could pass over a short
   * pulse without them.
   */
  default double[] breakpoints(double from, double to) {
    return new double[0];
  }

  /**
   * From a formula in t for each port. Besides + − * / ^ and the usual functions there are pi, e,
   * min, max, sign, step(t), and sawtooth(t, period) and square(t, period), both from −1 to 1. To
   * excite a system there are binary(t, hold, seed), multisine(t, low, high, count, seed) and
   * chirp(t, low, high, duration), with frequencies in Hz.
   *
   * @throws InvalidInputException if a formula is malformed; a value that is not finite is refused
   *     when it arises
   */
  static Signal of(String... formulas) {
    List<Formula> parsed = Arrays.stream(formulas).map(Formula::new).toList();
    return new Signal() {
      @Override
      public double[] at(double time) {
        return Vectors.of(parsed.size(), port -> parsed.get(port).at(time));
      }

      @Override
      public double[] breakpoints(double from, double to) {
        return parsed.stream()
            .flatMapToDouble(formula -> formula.breakpoints(from, to))
            .sorted()
            .toArray();
      }
    };
  }
}
