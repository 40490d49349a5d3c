package org.phdmd.solvers.internal.states;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.noise.Prediction;

/**
 * The Gaussian noise that best explains some residuals. Each state has noise of its own. An output
 * or a sensor may share that of the states, as it does where it is a copy of one; counted as
 * independent, a copy would pass for a second measurement.
 */
public final class ChannelNoise {
  /** The least noise of a channel relative to the typical one, which bounds the weights. */
  private static final double LEAST_NOISE_RATIO = 1e-3;

  /** An output keeps at least this share of its noise when that of the states is taken out. */
  private static final double LEAST_OWN = 1e-3;

  /** Relative noise below this is round-off. */
  private static final double ROUND_OFF = 1e-13;

  /** The covariance of the residuals, each divided by its channel's size. */
  private final Matrix covariance;

  private final double[] sizes;
  private final int states;
  private final long count;

  private ChannelNoise(Matrix covariance, double[] sizes, int states, long count) {
    this.covariance = covariance;
    this.sizes = sizes;
    this.states = states;
    this.count = count;
  }

  /** The noise in an estimate's residuals; empty if its simulation overflows. */
  public static Optional<ChannelNoise> of(Estimate estimate, Measurements data) {
    double[] sizes = data.sizes();
    Matrix[] sum = {Matrix.zeros(sizes.length, sizes.length)};
    try {
      data.simulate(
          estimate,
          block -> {
            Matrix relative = block.residuals().scaleRows(Vectors.reciprocals(sizes));
            sum[0] = sum[0].plus(1.0 / data.count(), relative.timesTranspose(relative));
          });
    } catch (ComputationException singularStep) {
      return Optional.empty();
    }
    return Vectors.isSafeSquare(1 + sum[0].maxAbs())
        ? Optional.of(new ChannelNoise(sum[0], sizes, estimate.order(), data.count()))
        : Optional.empty();
  }

  /** The noise that a noise model leaves, which is that of its prediction errors. */
  static ChannelNoise of(Prediction<?> prediction) {
    return new ChannelNoise(
        prediction.covariance(),
        prediction.data.sizes(),
        prediction.plant.order(),
        prediction.data.count());
  }

  /** Each channel's root mean square residual, in its own units. */
  public double[] deviations() {
    return Vectors.of(sizes.length, i -> sizes[i] * Math.sqrt(covariance.get(i, i)));
  }

  /** The median over the channels of the residual relative to the channel. */
  public double typical() {
    double[] variances = Vectors.of(sizes.length, i -> covariance.get(i, i));
    Arrays.sort(variances);
    return Math.sqrt(variances[sizes.length / 2]);
  }

  boolean isRoundOff() {
    return Math.sqrt(covariance.maxAbs()) <= ROUND_OFF;
  }

  /** The least relative noise that a channel is given. */
  double floor() {
    return Math.max(ROUND_OFF, LEAST_NOISE_RATIO * typical());
  }

  /** The gain in χ² over another model. Relative noise below the floor counts as the floor. */
  public double gainOver(ChannelNoise other, double leastFloor) {
    double floor = Math.max(leastFloor, Math.min(floor(), other.floor()));
    return 2.0 * count * (logWeight(floor) - other.logWeight(floor));
  }

  private double logWeight(double floor) {
    Matrix weights = relativeWeights(floor);
    return IntStream.range(0, weights.rows()).mapToDouble(i -> Math.log(weights.get(i, i))).sum();
  }

  /** The lower triangular W that makes the residuals' entries independent with variance 1. */
  Matrix weights() {
    return relativeWeights(floor()).scaleColumns(Vectors.reciprocals(sizes));
  }

  private Matrix relativeWeights(double floor) {
    int all = sizes.length;
    double[] variances = Vectors.of(all, i -> covariance.get(i, i) + floor * floor);
    // The ridge keeps the shares bounded where the states' residuals are dependent, as those of a
    // wrong model are.
    Matrix ofStates =
        covariance
            .block(0, states, 0, states)
            .plus(
                Matrix.diagonal(
                    Vectors.of(states, i -> floor * floor + LEAST_OWN * LEAST_OWN * variances[i])));
    Matrix cross = covariance.block(0, states, states, all);
    Matrix shares = ofStates.solve(cross);
    Matrix explained = shares.transposeTimes(cross);
    IntToDoubleFunction unexplained =
        i -> (1 + LEAST_OWN * LEAST_OWN) * variances[i] - explained.get(i - states, i - states);
    double[] own =
        Vectors.of(
            all, i -> 1 / Math.sqrt(i < states ? variances[i] : unexplained.applyAsDouble(i)));
    return Matrix.blocks(
            Matrix.identity(states),
            Matrix.zeros(states, all - states),
            shares.transpose().times(-1),
            Matrix.identity(all - states))
        .scaleRows(own);
  }
}
