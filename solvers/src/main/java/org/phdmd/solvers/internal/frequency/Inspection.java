package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Outliers;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * What the poles of an unconstrained fit, and the errors that it leaves, show of a response:
 * outliers, resonances that rest on one frequency, a noise floor, and drift. Immutable.
 */
final class Inspection {
  /** At most this many frequencies in a row are outliers. */
  private static final int LONGEST_RUN = 3;

  private static final int MOST_PASSES = 4;
  private static final int FEWEST_FREQUENCIES = 12;

  /** The narrowest resonances are tested, up to this sum of frequencies × poles². */
  private static final double BUDGET = 2e8;

  /** A larger model is not tested for drift: it is no spectrum with a slow low end. */
  private static final int MOST_POLES_WITH_DRIFT = 60;

  private final WeightedResponse target;
  private final List<Complex> poles;

  /** The frequencies that are left out of the regressions here. */
  private final BitSet suspects = new BitSet();

  private double[] evenNoise;
  private final BitSet outliers = new BitSet();
  private final double[] factors;
  private final PointErrors errors;
  final Optional<Drift> drift;

  /** With {@code relative}, the weights may be corrected for a noise floor. */
  Inspection(WeightedResponse target, List<Complex> fitted, boolean relative) {
    this.target = target;
    poles = new ArrayList<>(fitted);
    evenNoise = Vectors.of(target.size, k -> 1);
    // A model with more poles than frequencies leaves too little to judge the noise by.
    boolean testable = target.size >= Math.max(FEWEST_FREQUENCIES, states(poles));
    if (testable) {
      dropUnsupported();
      evenNoise = relative ? NoiseFloor.factors(target, errors(poles, suspects)) : evenNoise;
    }
    errors = testable ? findOutliers() : errors(poles, suspects);
    factors = evenNoise.clone();
    // A false resonance that was no outlier fitted noise, which then gets the weight of usual
    // noise.
    suspects.stream().forEach(k -> factors[k] *= Math.min(1, errors.noiseAt(k) / errors.norms[k]));
    int[] kept = IntStream.range(0, target.size).filter(k -> !outliers.get(k)).toArray();
    drift =
        testable && states(poles) <= MOST_POLES_WITH_DRIFT
            ? Drift.of(target.reweighted(factors).where(k -> !outliers.get(k)), poles)
            : Optional.empty();
    drift.ifPresent(
        own -> IntStream.range(0, kept.length).forEach(k -> factors[kept[k]] *= own.factor(k)));
  }

  private static int states(List<Complex> poles) {
    return Mode.states(poles.stream().map(Mode::of).toList());
  }

  private double[] counted(BitSet without) {
    return Vectors.of(target.size, k -> without.get(k) ? PointErrors.LEFT_OUT : 1);
  }

  /** The errors at all frequencies, where the noise is even, of a fit without some of them. */
  private PointErrors errors(List<Complex> own, BitSet without) {
    return PointErrors.of(target.reweighted(evenNoise), own, counted(without));
  }

  /**
   * A resonance that is narrower than the spacing of the frequencies can fit any value at the
   * nearest one. A true resonance also shows in its flanks, so it must gain more than noise without
   * that frequency.
   */
  private void dropUnsupported() {
    ToDoubleFunction<Complex> width = pole -> -pole.getReal() / target.gap(pole.getImaginary());
    List<Complex> narrow =
        poles.stream()
            .filter(pole -> pole.getImaginary() > 0 && width.applyAsDouble(pole) < 1)
            .sorted(Comparator.comparingDouble(width))
            .limit((long) (BUDGET / target.size / Math.pow(states(poles) + 1, 2)))
            .toList();
    for (Complex pole : narrow) {
      int nearest = nearest(pole);
      // Two such resonances may cancel each other's flanks, so neighbours are tested together too.
      List<Complex> group =
          narrow.stream()
              .filter(other -> poles.contains(other) && Math.abs(nearest(other) - nearest) <= 1)
              .toList();
      if (poles.contains(pole) && !dropped(List.of(pole)) && group.size() > 1) {
        dropped(group);
      }
    }
  }

  private boolean dropped(List<Complex> group) {
    BitSet without = (BitSet) suspects.clone();
    group.forEach(pole -> without.set(nearest(pole)));
    List<Complex> others = poles.stream().filter(pole -> !group.contains(pole)).toList();
    PointErrors with = errors(poles, without);
    int values = 2 * target.m * target.m;
    double variance = Math.pow(with.noiseAt(nearest(group.get(0))), 2) / values;
    double gain =
        (errors(others, without).square(counted(without)) - with.square(counted(without)))
            / variance;
    boolean unsupported = gain < Significance.STRICT.threshold(group.size() * (values + 2));
    if (unsupported) {
      poles.removeAll(group);
      suspects.or(without);
    }
    return unsupported;
  }

  private int nearest(Complex pole) {
    return IntStream.range(0, target.size)
        .boxed()
        .min(Comparator.comparingDouble(k -> Math.abs(target.frequencies[k] - pole.getImaginary())))
        .orElseThrow();
  }

  /** An outlier pulls a fit towards itself, so each suspect is judged by a fit without it. */
  private PointErrors findOutliers() {
    BitSet without = (BitSet) suspects.clone();
    PointErrors left = errors(poles, without);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      int before = without.cardinality();
      for (int k = 0; k < target.size; k++) {
        if (standsOut(left, k, Thresholds.OUTLIER_TO_NOISE / 2)
            && left.norms[k] >= beside(left, k, without)) {
          without.set(k);
        }
      }
      if (without.cardinality() == before) {
        break;
      }
      left = errors(poles, without);
    }
    for (int from = without.nextSetBit(0);
        from >= 0;
        from = without.nextSetBit(without.nextClearBit(from))) {
      int to = without.nextClearBit(from);
      // A resonance that the model lacks stands out too, but its errors fall off gradually.
      double flank = Math.max(beside(left, from, without), beside(left, to - 1, without));
      for (int k = from; k < to && to - from <= LONGEST_RUN; k++) {
        outliers.set(
            k,
            standsOut(left, k, Thresholds.OUTLIER_TO_NOISE)
                && left.norms[k] > Thresholds.JUMP_TO_NEIGHBOURS * flank);
      }
    }
    return left;
  }

  private boolean standsOut(PointErrors left, int k, double timesNoise) {
    return left.norms[k] > Thresholds.LEAST_JUMP * target.scale() * evenNoise[k]
        && left.norms[k] > timesNoise * left.noiseAt(k);
  }

  /** The larger error of a frequency's two neighbours, unless they are left out. */
  private double beside(PointErrors left, int k, BitSet without) {
    return IntStream.of(k - 1, k + 1)
        .filter(other -> other >= 0 && other < target.size && !without.get(other))
        .mapToDouble(other -> left.norms[other])
        .max()
        .orElse(0);
  }

  /** The indices of the outliers. */
  BitSet outliers() {
    return (BitSet) outliers.clone();
  }

  /** The factor on each weight for the noise floor, for false resonances and for drift. */
  double[] factors() {
    return factors.clone();
  }

  /** How far the value at a frequency is from the others' model, relative to the data. */
  double deviation(int k) {
    return errors.norms[k] / evenNoise[k] / target.scale();
  }

  /** The share of the squared errors that the outliers make. */
  double outlierShare() {
    return outliers.isEmpty()
        ? 0
        : 1 - errors.square(counted(outliers)) / errors.square(counted(new BitSet()));
  }

  /** A note that names the first few outliers, and says whether they were left out. */
  Optional<Diagnostic> outlierNote(boolean dropped) {
    FrequencyData data = target.data;
    Stream<String> places =
        outliers.stream()
            .mapToObj(
                k ->
                    data.origins().get(k)
                        + ", at "
                        + data.unit().spell(data.frequencies()[k])
                        + ", "
                        + (deviation(k) < Thresholds.MOST_OF_IT
                            ? "is off by " + Words.percent(deviation(k))
                            : "is far off"));
    return Outliers.note(places.toList(), outliers.cardinality(), dropped);
  }
}
