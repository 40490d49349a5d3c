package org.phdmd.solvers.internal.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Surroundings;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.likelihood.Correlation;
import org.phdmd.solvers.internal.likelihood.Optimum;

/**
 * Finds an input that tells nothing of its own. The covariance alone would miss it, since it takes
 * the noise and rounding of a logged input for excitation.
 */
final class ExcitationCheck {
  /**
   * What the other signals leave of an input is only noise if it is at most so many times theirs,
   * and rough.
   */
  private static final double NOISE_MULTIPLE = 5;

  private static final double ROUGH = 0.5;

  /** An input of which more than this is left is its own, whatever the noise. */
  private static final double OWN = 0.3;

  private static final double ROUND_OFF = 1e-11;

  /** An input is one sine if the recurrence of a sine leaves at most this of it. */
  private static final double ONE_SINE = 0.05;

  private ExcitationCheck() {}

  static Optional<Diagnostic> of(List<Trajectory> runs, Optimum free, Dataset names) {
    Function<Role, Matrix> joined =
        role -> Matrix.beside(runs.stream().map(role::in).toArray(Matrix[]::new));
    Matrix inputs = joined.apply(Role.INPUTS);
    Matrix states = joined.apply(Role.STATES);
    Matrix known =
        Surroundings.signals(
            joined.apply(Role.DISTURBANCES), free.estimate().origin().surroundings().hasOffsets());
    double noise =
        Arrays.stream(free.residuals().errors())
            .sorted()
            .skip(free.residuals().errors().length / 2)
            .findFirst()
            .orElseThrow();
    for (int j = 0; j < inputs.rows(); j++) {
      Matrix input = inputs.rowRange(j, j + 1);
      Matrix others =
          Matrix.above(inputs.rowRange(0, j), inputs.rowRange(j + 1, inputs.rows()), known);
      Predicate<Matrix> explains =
          regressors -> isNoise(LeastSquares.residual(input, regressors), input, noise);
      if (explains.test(Matrix.above(states, others))) {
        String cause =
            input.maxAbs() == 0
                ? "is zero throughout"
                : explains.test(others)
                    ? "follows from the other inputs or is constant; drive it by a signal of its"
                        + " own"
                    : isOneSine(runs.get(0).inputs().row(j))
                        ? "is one sine, and the system is in its steady state; excite it over a"
                            + " band of frequencies"
                        : "follows from the states, as in a closed loop without a reference, or"
                            + " where a state is too fast for it; add an independent, faster"
                            + " signal to it";
        return Optional.of(
            Diagnostic.of(
                "excitation",
                "the data cannot fix the model, since the input "
                    + Words.quote(names.channel(Role.INPUTS, j).name())
                    + " "
                    + cause));
      }
    }
    return Optional.empty();
  }

  private static boolean isNoise(Matrix left, Matrix input, double noise) {
    Correlation correlation = new Correlation();
    correlation.add(left.times(1 / Math.max(Double.MIN_NORMAL, input.maxAbs())).row(0), true);
    return left.norm() <= ROUND_OFF * input.norm()
        || (left.norm() <= Math.min(OWN, NOISE_MULTIPLE * noise) * input.norm()
            && correlation.at(1) < ROUGH);
  }

  /** For any lag, u(k + lag) + u(k − lag) is then a multiple of u(k), plus a constant. */
  private static boolean isOneSine(double[] u) {
    Matrix row = Matrix.ofRows(u);
    return IntStream.of(u.length / 20, u.length / 7)
        .allMatch(
            lag -> {
              Matrix middle = row.columnRange(lag, u.length - lag);
              return LeastSquares.residual(
                          row.columnRange(2 * lag, u.length)
                              .plus(row.columnRange(0, u.length - 2 * lag)),
                          Surroundings.signals(middle, true))
                      .norm()
                  <= ONE_SINE * middle.norm();
            });
  }
}
