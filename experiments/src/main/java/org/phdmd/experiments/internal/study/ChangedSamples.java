package org.phdmd.experiments.internal.study;

import java.util.function.BiFunction;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.models.signals.Noise;

/**
 * Samples that are too many to hold, and so are changed as they are read.
 *
 * @param change is given a block and the number of its first sample
 */
record ChangedSamples(
    Samples samples, boolean hasDerivatives, BiFunction<Trajectory, Integer, Trajectory> change)
    implements SampleView {
  /** More numbers than this are not held. */
  static final long MOST_HELD = 1 << 26;

  static boolean areHeld(Samples samples) {
    return samples instanceof Trajectory
        || (long) samples.stateCount() * samples.size() <= MOST_HELD;
  }

  /** Those that can be held are changed at once. */
  static Samples of(
      Samples samples,
      boolean addsDerivatives,
      BiFunction<Trajectory, Integer, Trajectory> change) {
    return areHeld(samples)
        ? change.apply(samples.read(0, samples.size()), 0)
        : new ChangedSamples(samples, addsDerivatives || samples.hasDerivatives(), change);
  }

  /**
   * With noise of those deviations on the states and outputs. Where they are not held, each sample
   * has a seed of its own, so that it is the same in any block.
   */
  static Samples noisy(Samples clean, double[] deviations, long seed) {
    return of(
        clean,
        false,
        (block, first) ->
            areHeld(clean)
                ? Noise.add(block, deviations, seed)
                : Noise.addBySample(block, first, deviations, seed));
  }

  @Override
  public Trajectory read(int from, int to) {
    return change.apply(samples.read(from, to), from);
  }
}
