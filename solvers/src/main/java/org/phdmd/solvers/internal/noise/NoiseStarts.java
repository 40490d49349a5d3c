package org.phdmd.solvers.internal.noise;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.statistics.LeastSquares;

/** Starts for the Kalman gain of a plant, which is how an unknown force enters its noise. */
public final class NoiseStarts {
  /** The size of a state's motion is judged over so many samples. */
  private static final int HORIZON = 32;

  /** The sizes of a force that are tried: the variance that it causes, over that of the sensors. */
  private static final double[] FORCES = {1e-4, 1e-2, 0.3, 10, 1e3};

  private static final int MOST_DOUBLINGS = 30;

  /** States are matched by their outputs over so many samples for each state, with this cut. */
  private static final int SAMPLES_PER_STATE = 8;

  private static final double UNSEEN = 1e-7;

  private NoiseStarts() {}

  /**
   * The best steady Kalman filter for a force that moves all states alike. Each has a stable
   * predictor, and the search then finds where the force acts.
   */
  static <P extends Plant<P>> Optional<Prediction<P>> withForce(Prediction<P> at) {
    SampledPlant plant = at.predictor.sampled;
    // The errors without a force say little of the sensors' noise, and their changes say more.
    Matrix errors = at.traces().errors;
    int count = errors.columns();
    double[] weights =
        Vectors.map(
            errors.columnRange(1, count).minus(errors.columnRange(0, count - 1)).rowNorms(),
            norm -> 1 / Math.hypot(norm / Math.sqrt(count), at.data.floor()));
    Matrix c = plant.c().scaleRows(weights);
    double[] sizes = Predictor.visibility(plant.transition, c, HORIZON);
    double[] units = Vectors.reciprocals(sizes);
    Matrix a = plant.transition.scaleRows(sizes).scaleColumns(units);
    return Best.of(
        Arrays.stream(FORCES)
            .mapToObj(force -> kalmanGain(a, c.scaleColumns(units), force))
            .map(gain -> at.noise.withForce(gain.scaleRows(units).scaleColumns(weights)))
            .flatMap(noise -> Prediction.of(at.plant, noise, at.data).stream())
            .toList(),
        Prediction::score);
  }

  /** For sensors of variance 1 and that variance on each state, by the doubling algorithm. */
  private static Matrix kalmanGain(Matrix a, Matrix c, double force) {
    Matrix identity = Matrix.identity(a.rows());
    Matrix power = a.transpose();
    Matrix information = c.transposeTimes(c);
    Matrix spread = identity.times(force);
    for (int k = 0; k < MOST_DOUBLINGS && power.norm() > 1e-4; k++) {
      Matrix middle = identity.plus(information.times(spread));
      Matrix solved = middle.solve(power);
      information = information.plus(power.times(middle.solve(information)).timesTranspose(power));
      spread = spread.plus(power.transposeTimes(spread.times(solved))).sym();
      power = power.times(solved);
    }
    Matrix seen = c.times(spread);
    return Matrix.identity(c.rows())
        .plus(seen.timesTranspose(c))
        .solve(seen.timesTranspose(a))
        .transpose();
  }

  /**
   * Another plant, of any order and in any coordinates, with the noise that is most like the known
   * one. The records may differ too.
   *
   * @throws ComputationException if the plant's simulation overflows
   */
  public static <P extends Plant<P>> Prediction<P> like(
      Prediction<?> known, P plant, Observed records) {
    Observed data = records.withFloor(known.data.floor());
    NoiseFilter noise = known.noise.inUnits(known.data.sizes(), data.sizes());
    Matrix none = Matrix.zeros(plant.order(), known.plant.order());
    NoiseFilter own = noise.inStates(none).withoutForce();
    Supplier<Prediction<P>> withoutForce =
        () -> Prediction.of(plant, own, data).orElseGet(() -> Prediction.white(plant, data));
    if (!noise.force()) {
      return withoutForce.get();
    }
    int samples = SAMPLES_PER_STATE * Math.max(plant.order(), known.plant.order());
    Matrix change =
        LeastSquares.coefficients(
                motions(new SampledPlant(known.plant, data), samples),
                motions(new SampledPlant(plant, data), samples),
                UNSEEN)
            .transpose();
    return Prediction.of(plant, noise.inStates(change), data)
        .or(() -> withForce(withoutForce.get()))
        .orElseGet(withoutForce);
  }

  /** The signals of the free motion from each state, as a row. */
  private static Matrix motions(SampledPlant plant, int samples) {
    Matrix all = plant.c();
    Matrix power = plant.transition;
    for (int length = 1; length < samples; length *= 2) {
      all = Matrix.above(all, all.times(power));
      power = power.times(power);
    }
    return all.transpose();
  }
}
