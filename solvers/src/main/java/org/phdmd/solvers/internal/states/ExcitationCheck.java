package org.phdmd.solvers.internal.states;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Autocorrelation;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import org.phdmd.solvers.internal.trust.Evidence.PoorInput;

/**
 * Finds an input that the states and the other inputs explain up to noise. The covariance would
 * miss it, since it takes the noise and the rounding of a logged input for excitation.
 */
final class ExcitationCheck {
  private static final double ROUND_OFF = 1e-11;

  private ExcitationCheck() {}

  static Optional<PoorInput> of(List<Trajectory> runs, Optimum free, Dataset names) {
    Function<Role, Matrix> joined =
        role -> Matrix.beside(runs.stream().map(role::in).toArray(Matrix[]::new));
    Matrix inputs = joined.apply(Role.INPUTS);
    Matrix states = joined.apply(Role.STATES);
    Matrix known =
        Surroundings.signals(
            joined.apply(Role.DISTURBANCES), free.estimate().origin().surroundings().hasOffsets());
    double[] errors = free.errors();
    Arrays.sort(errors);
    double noise = errors[errors.length / 2];
    for (int j = 0; j < inputs.rows(); j++) {
      Matrix input = inputs.rowRange(j, j + 1);
      Matrix others =
          Matrix.above(inputs.rowRange(0, j), inputs.rowRange(j + 1, inputs.rows()), known);
      if (explain(Matrix.above(states, others), input, noise)) {
        PoorInput.Kind kind = PoorInput.Kind.FOLLOWS_STATES;
        if (input.maxAbs() == 0) {
          kind = PoorInput.Kind.ZERO;
        } else if (explain(others, input, noise)) {
          kind = PoorInput.Kind.FOLLOWS_OTHER_INPUTS;
        } else if (isSteadySine(runs.get(0).inputs().rowRange(j, j + 1))) {
          kind = PoorInput.Kind.STEADY_SINE;
        }
        return Optional.of(new PoorInput(names.channel(Role.INPUTS, j).name(), kind));
      }
    }
    return Optional.empty();
  }

  /** Whether the regressors leave only round-off or noise of the input. */
  private static boolean explain(Matrix regressors, Matrix input, double noise) {
    Matrix left = LeastSquares.residual(input, regressors);
    Autocorrelation correlation = new Autocorrelation();
    correlation.add(left.times(1 / Math.max(Double.MIN_NORMAL, input.maxAbs())).row(0), true);
    double most = Math.min(Thresholds.INDEPENDENT_INPUT, Thresholds.INPUT_NOISE * noise);
    return left.norm() <= ROUND_OFF * input.norm()
        || (left.norm() <= most * input.norm()
            && correlation.at(1) < Thresholds.SIGNAL_AUTOCORRELATION);
  }

  /**
   * For a sine that does not decay, u(k + lag) + u(k − lag) is a multiple of u(k) plus a constant.
   */
  private static boolean isSteadySine(Matrix input) {
    int count = input.columns();
    return IntStream.of(count / 20, count / 7)
        .allMatch(
            lag -> {
              Matrix middle = input.columnRange(lag, count - lag);
              Matrix sum =
                  input.columnRange(2 * lag, count).plus(input.columnRange(0, count - 2 * lag));
              return LeastSquares.residual(sum, Surroundings.signals(middle, true)).norm()
                  <= Thresholds.STEADY_SINE * middle.norm();
            });
  }
}
