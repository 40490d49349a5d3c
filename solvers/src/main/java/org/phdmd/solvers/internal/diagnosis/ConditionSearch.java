package org.phdmd.solvers.internal.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.likelihood.Estimate;
import org.phdmd.solvers.internal.likelihood.GaussNewton;
import org.phdmd.solvers.internal.likelihood.Measurements;
import org.phdmd.solvers.internal.likelihood.NoiseModel;
import org.phdmd.solvers.internal.likelihood.Optimum;

/**
 * Finds the sampling, offsets and delay of an experiment, by the most likely model under each. The
 * models are free, so that neither a wrong H nor a wrong sign passes for one of these.
 */
final class ConditionSearch {
  private static final int MOST_STEPS = 30;
  private static final List<Integer> SMOOTHINGS = List.of(1, 7, 31);

  /**
   * The χ² by which a held or straight input must beat a smooth one, and by which the midpoint rule
   * must: measured data never come from it.
   */
  private static final double OTHER_SAMPLING = 9;

  private static final double MIDPOINT_RULE = 25;

  /** A delay is kept to so many digits, so that it can be typed. */
  private static final int DELAY_DIGITS = 4;

  private final Excerpt excerpt;
  private final Conditions given;
  private final Set<Aspect> open;
  private final DoubleConsumer progress;
  private final Experiment blind;
  private final double step;
  private final int lag;
  private final Measurements data;
  private final Map<Aspect, Evidence> evidence = new EnumMap<>(Aspect.class);

  /**
   * What was found.
   *
   * @param conditions all set
   * @param free the most likely model under them
   * @param evidence for each aspect in which they differ from the given ones, or from the simplest
   */
  record Explanation(Conditions conditions, Optimum free, Map<Aspect, Evidence> evidence) {}

  /** An open aspect keeps its given value unless the data speak against it. */
  ConditionSearch(Excerpt excerpt, Conditions given, Set<Aspect> open, DoubleConsumer progress) {
    this.excerpt = excerpt;
    this.given = given;
    this.open = open;
    this.progress = progress;
    blind = excerpt.experiment.withoutHamiltonian();
    step =
        excerpt.runs().stream()
            .max(Comparator.comparingInt(Samples::size))
            .orElseThrow()
            .steps()
            .mean();
    lag = open.contains(Aspect.DELAY) ? DelayScreen.lag(excerpt.runs()) : 0;
    data = measurements(Math.max(given.delay().orElse(0), lag > 0 ? (lag + 1) * step : 0));
  }

  private Measurements measurements(double delay) {
    return new Measurements(blind.data().trajectories(), x -> x, delay);
  }

  /** A model that was fitted in the coordinates of the excerpt is one more start. */
  Explanation run(Optional<Model> fitted) {
    boolean offsets = open.contains(Aspect.OFFSETS) || given.offsets().orElse(false);
    Sampling first = given.sampling().orElse(Sampling.CONTINUOUS);
    Optimum best =
        fit(
            Conditions.open()
                .withSampling(first)
                .withOffsets(offsets)
                .withDelay(given.delay().orElse(0)),
            fitted
                .filter(model -> !model.system().isDiscrete())
                .map(model -> Estimate.of(model, data).freed()),
            false);
    best = bestSampling(best, false);
    if (open.contains(Aspect.DELAY) && blind.data().inputCount() > 0) {
      best = bestDelay(best);
    }
    if (offsets && !given.offsets().orElse(false)) {
      Optimum without =
          fit(conditions(best).withOffsets(false), Optional.of(best.estimate()), false);
      best =
          prefer(without, best, Aspect.OFFSETS, Evidence.chance(data.sizes().length))
              ? best
              : without;
    }
    Measurements all = measurements(best.estimate().delay());
    if (all.count() != data.count()) {
      best =
          search(all).from(Estimate.of(best.estimate().model(), all), GaussNewton.Start.FAR, false);
    }
    return new Explanation(conditions(best), best, evidence);
  }

  private boolean prefer(Optimum simpler, Optimum richer, Aspect aspect, double chance) {
    Evidence found = Evidence.of(simpler, richer);
    if (found.exceeds(chance)) {
      evidence.put(aspect, found);
    }
    return found.exceeds(chance);
  }

  /**
   * Without inputs, every sampling fits equally well, each with other poles, and the true one is
   * continuous.
   */
  private Optimum bestSampling(Optimum incumbent, boolean freeDelay) {
    if (!open.contains(Aspect.SAMPLING)
        || blind.data().inputCount() + blind.data().disturbanceCount() == 0) {
      return incumbent;
    }
    Optimum best = incumbent;
    double lead = 0;
    for (Sampling sampling : Sampling.values()) {
      if (sampling != incumbent.estimate().origin().sampling()
          && !(freeDelay && sampling == Sampling.MIDPOINT)) {
        double delay = incumbent.estimate().delay();
        // Holding an input delays it by half a step.
        Estimate start =
            incumbent
                .estimate()
                .under(
                    sampling,
                    freeDelay && sampling == Sampling.HELD ? Math.max(0, delay - step / 2) : delay);
        Optimum rival = search(data).against(best).from(start, GaussNewton.Start.FAR, freeDelay);
        Evidence found = Evidence.of(incumbent, rival);
        double chance = sampling == Sampling.MIDPOINT ? MIDPOINT_RULE : OTHER_SAMPLING;
        if (found.exceeds(chance) && rival.noise().gainOver(incumbent.noise(), 0) - chance > lead) {
          lead = rival.noise().gainOver(incumbent.noise(), 0) - chance;
          best = rival;
          evidence.put(Aspect.SAMPLING, found);
        }
      }
    }
    return best;
  }

  private Optimum bestDelay(Optimum incumbent) {
    Optimum near = search(data).from(incumbent.estimate(), GaussNewton.Start.NEAR, true);
    if (lag == 0 && !Evidence.of(incumbent, near).exceeds(Evidence.chance(1))) {
      return incumbent;
    }
    Map<Aspect, Evidence> before = new EnumMap<>(evidence);
    evidence.remove(Aspect.SAMPLING);
    Conditions smooth =
        conditions(incumbent).withSampling(given.sampling().orElse(Sampling.CONTINUOUS));
    double nearDelay =
        near.estimate().delay()
            + (conditions(near).sampling().equals(Optional.of(Sampling.HELD))
                    && given.sampling().isEmpty()
                ? step / 2
                : 0);
    Optimum delayed =
        DoubleStream.of(nearDelay, lag * step)
            .distinct()
            .mapToObj(delay -> fit(smooth.withDelay(delay), Optional.of(near.estimate()), true))
            .min((one, other) -> Double.compare(other.noise().gainOver(one.noise(), 0), 0))
            .orElseThrow();
    Optimum settled = rounded(bestSampling(delayed, true));
    if (settled.estimate().delay() != incumbent.estimate().delay()
        && prefer(incumbent, settled, Aspect.DELAY, Evidence.chance(1))) {
      return settled;
    }
    evidence.clear();
    evidence.putAll(before);
    return incumbent;
  }

  /** A whole number of steps, unless the data show otherwise. */
  private Optimum rounded(Optimum delayed) {
    DoubleFunction<Optimum> fixed =
        delay ->
            search(data)
                .from(
                    delayed.estimate().under(delayed.estimate().origin().sampling(), delay),
                    GaussNewton.Start.FAR,
                    false);
    double delay = delayed.estimate().delay();
    Optimum whole =
        fixed.apply(
            Double.parseDouble(Words.number(Math.rint(delay / step) * step, 2 * DELAY_DIGITS)));
    return Evidence.of(whole, delayed).exceeds(OTHER_SAMPLING)
        ? fixed.apply(Double.parseDouble(Words.number(delay, DELAY_DIGITS)))
        : whole;
  }

  private static Conditions conditions(Optimum optimum) {
    Model origin = optimum.estimate().origin();
    return Conditions.open()
        .withSampling(origin.sampling())
        .withOffsets(origin.surroundings().hasOffsets())
        .withDelay(optimum.estimate().delay());
  }

  private GaussNewton search(Measurements samples) {
    return new GaussNewton(samples, ModelClass.GIVEN_ENERGY, MOST_STEPS, progress);
  }

  /** From the likeliest of some least-squares fits and of an earlier estimate. */
  private Optimum fit(Conditions conditions, Optional<Estimate> earlier, boolean freeDelay) {
    Experiment experiment = blind.withConditions(conditions);
    List<Estimate> starts = new ArrayList<>();
    int longest = excerpt.runs().stream().mapToInt(Samples::size).max().orElseThrow();
    for (int smoothing : SMOOTHINGS) {
      if (smoothing == 1 || 8 * smoothing < longest - lag) {
        Estimate plain =
            Estimate.of(
                Estimator.of(
                        new OperatorInference(
                            new DataOptions()
                                .withSmoothing(smoothing)
                                .withScaling(DataOptions.Scaling.BALANCED)))
                    .estimate(experiment)
                    .model(),
                data);
        starts.addAll(Stream.of(plain, plain.stabilised()).distinct().toList());
      }
    }
    earlier
        .map(
            known ->
                known
                    .withOffsets(conditions.offsets().orElseThrow())
                    .under(conditions.sampling().orElseThrow(), conditions.delay().orElseThrow()))
        .ifPresent(starts::add);
    Estimate best = starts.get(0);
    Optional<NoiseModel> least = Optional.empty();
    for (Estimate start : starts) {
      Optional<NoiseModel> noise = NoiseModel.of(start, data);
      if (noise.isPresent() && (least.isEmpty() || noise.get().gainOver(least.get(), 0) > 0)) {
        best = start;
        least = noise;
      }
    }
    return search(data).from(best, GaussNewton.Start.FAR, freeDelay);
  }
}
