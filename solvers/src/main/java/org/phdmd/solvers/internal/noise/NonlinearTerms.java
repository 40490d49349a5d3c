package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Tests whether what a noise model takes for an unknown force is a nonlinear spring or damper. Such
 * a force would reach the prediction errors through the poles of the predictor, so they are
 * regressed on powers and signs of the plant's motion, filtered by each of those poles.
 */
final class NonlinearTerms {
  /** The terms are made of at most so many signals, which are the last ones. */
  private static final int MOST_SIGNALS = 6;

  /** At most so many poles are used, the slowest first. */
  private static final int MOST_POLES = 5;

  /** The integral of a signal forgets this share at each sample. */
  private static final double LEAK = 0.02;

  private NonlinearTerms() {}

  /** The share of the prediction errors that the terms explain; 0 unless it is significant. */
  static double share(Prediction<?> model, Traces traces, int firstOutput) {
    Matrix motion = motions(traces.motion, firstOutput == 0);
    List<Complex> poles =
        model.predictor.modes().poles().stream()
            .filter(pole -> pole.getImaginary() >= 0)
            .sorted(Comparator.comparingDouble(pole -> -pole.norm()))
            .limit(MOST_POLES)
            .toList();
    Function<Matrix, LagRegression.Group> filtered =
        terms ->
            new LagRegression.Group(
                Matrix.above(
                    poles.stream()
                        .map(pole -> NoisePoles.filtered(terms, traces.ages, pole))
                        .toArray(Matrix[]::new)),
                0,
                0);
    return new LagRegression(
            traces.ages,
            traces.errors,
            filtered.apply(Surroundings.signals(motion, true)),
            filtered.apply(of(motion)))
        .share(2, Significance.STRICT);
  }

  /**
   * The signals on which a law may act. Without states, those include each output's integral and
   * change, since a spring acts on the integral of a velocity, and friction on the change of a
   * position.
   */
  static Matrix motions(Matrix signals, boolean withoutStates) {
    int most = withoutStates ? MOST_SIGNALS / 2 : MOST_SIGNALS;
    List<double[]> rows = new ArrayList<>();
    for (int i = Math.max(0, signals.rows() - most); i < signals.rows(); i++) {
      double[] values = signals.row(i);
      rows.add(values);
      if (withoutStates) {
        rows.add(Vectors.of(values.length, k -> values[k] - values[Math.max(0, k - 1)]));
        double[] sums = Vectors.centred(values);
        IntStream.range(1, sums.length).forEach(k -> sums[k] += (1 - LEAK) * sums[k - 1]);
        rows.add(sums);
      }
    }
    return Matrix.ofRows(rows.toArray(double[][]::new));
  }

  /** The square, the cube and the sign of each row. */
  static Matrix of(Matrix signals) {
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < signals.rows(); i++) {
      double[] centred = Vectors.centred(signals.row(i));
      rows.add(Vectors.map(centred, value -> value * value));
      rows.add(Vectors.map(centred, value -> value * value * value));
      rows.add(Vectors.map(signals.row(i), Math::signum));
    }
    return Matrix.ofRows(rows.toArray(double[][]::new));
  }
}
