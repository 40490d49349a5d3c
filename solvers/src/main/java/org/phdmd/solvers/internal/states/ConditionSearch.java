package org.phdmd.solvers.internal.states;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.noise.InputNoise;
import org.phdmd.solvers.internal.noise.NoiseScreen;
import org.phdmd.solvers.internal.selection.Condition;
import org.phdmd.solvers.internal.selection.ConditionPolicy;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.states.LikelihoodSearch.Start;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Finds the sampling, offsets, delay and noise of an experiment with states, by the most likely
 * model under each. The models are unconstrained, so that neither a wrong H nor a wrong sign passes
 * for a condition.
 */
final class ConditionSearch extends ConditionPolicy<Optimum> {
  private static final int MOST_STEPS = 30;
  private static final List<Integer> SMOOTHINGS = List.of(1, 7, 31);

  /** A delay within a step is kept to so many digits, so that a user can type it. */
  private static final int DELAY_DIGITS = 4;

  final Excerpt excerpt;
  final Set<Condition> open;

  /** The most likely model under the conditions that were found. */
  final Optimum free;

  private final Conditions given;
  private final StageProgress progress;
  private final Experiment withoutEnergy;
  private final double step;
  private final int lag;
  private Measurements data;

  /** Whether the inputs react to the noise, as far as a noise model has been looked for. */
  private boolean inLoop;

  /** The model with which the noise model was chosen, which is not searched for again. */
  private @Nullable Optimum selected;

  private DoubleConsumer pass;

  /** The rivals of the model whose sampling is being chosen. */
  private final Map<Sampling, Optimum> underSampling = new ConcurrentHashMap<>();

  /** Whether the delay is an unknown of each refit. */
  private boolean freeDelay;

  /** An open condition keeps its given value unless the data speak against it. */
  ConditionSearch(
      Excerpt excerpt,
      Conditions given,
      Set<Condition> open,
      Optional<Model> fitted,
      StageProgress progress) {
    this.excerpt = excerpt;
    this.given = given;
    this.open = open;
    this.progress = progress;
    pass = progress.begin("fitting a model without constraints");
    withoutEnergy = excerpt.experiment.withoutHamiltonian();
    step = Best.longest(excerpt.runs()).steps().mean();
    lag = open.contains(Condition.DELAY) ? DelayScreen.lag(excerpt.runs()) : 0;
    double longestDelay = Math.max(given.delay().orElse(0), lag > 0 ? (lag + 1) * step : 0);
    data = new Measurements(withoutEnergy.data().trajectories(), x -> x, longestDelay);
    free = run(fitted.filter(model -> !model.system().isDiscrete()));
  }

  Hypothesis shown() {
    return hypothesis(free);
  }

  /** What each condition gains, where it differs from the given one or from the simplest. */
  Map<Condition, Comparison> gains() {
    return evidence;
  }

  private Optimum run(Optional<Model> fitted) {
    boolean offsets = open.contains(Condition.OFFSETS) || given.offsets().orElse(false);
    Hypothesis first = new Hypothesis(usualSampling(), given.delay().orElse(0), offsets, false);
    Optimum usual = fit(first, fitted.map(model -> Estimate.of(model, data).freed()));
    Optimum best = withNoiseModel(withSamplingAndDelay(usual), first);
    if (offsets && !given.offsets().orElse(false)) {
      best = chooseOffsets(best, data.sizes().length);
    }
    Measurements all = data.like(withoutEnergy.data().trajectories(), best.estimate().delay());
    return withoutController(
        all.count() == data.count()
            ? best
            : search(all).from(Estimate.of(best.estimate().model(), all), Start.FAR, false));
  }

  /** A controller that acts within the sample passes for a negative D, and so for activity. */
  private Optimum withoutController(Optimum best) {
    return StateNoise.takesControllerForFeedthrough(best)
        ? new LikelihoodSearch(best.data(), new ModelClass(false, true, false), MOST_STEPS, pass)
            .from(best.estimate().withoutFeedthrough(), Start.NEAR, false)
        : best;
  }

  private Optimum withSamplingAndDelay(Optimum usual) {
    Optimum best = bestSampling(usual);
    return open.contains(Condition.DELAY) && withoutEnergy.data().inputCount() > 0
        ? bestDelay(best)
        : best;
  }

  /**
   * The given optimum, unless a noise model explains what it leaves. Strong noise may have hidden
   * the sampling and the delay, so those are then chosen again. What a few POD modes leave is no
   * noise.
   */
  private Optimum withNoiseModel(Optimum white, Hypothesis first) {
    NoiseColour asked = NoiseScreen.wanted(given, NoiseColour.AUTO);
    boolean looks =
        open.contains(Condition.NOISE_MODEL) && excerpt.hasOwnStates && given.band().isEmpty();
    NoiseColour wanted =
        asked == NoiseColour.COLOURED ? asked : looks ? NoiseColour.AUTO : NoiseColour.WHITE;
    Measurements plain = data;
    Map<Condition, Comparison> before = new EnumMap<>(evidence);
    try {
      Optional<StateNoise> noise = StateNoise.of(white, wanted);
      if (noise.isEmpty()) {
        return StateNoise.hasNoisyInput(white) ? likeliestSampling(white) : white;
      }
      pass = progress.begin("choosing the noise model");
      inLoop = noise.get().isInLoop();
      Hypothesis likely = likely(hypothesis(white));
      Optimum found =
          noise
              .get()
              .select(
                  inLoop
                      ? regression(likely, 1).stabilised()
                      : white.estimate().under(likely.sampling(), likely.delay()));
      data = found.data();
      evidence.clear();
      selected = found;
      Optimum best = bestSampling(under(found, usualSampling()));
      best =
          open.contains(Condition.DELAY) && withoutEnergy.data().inputCount() > 0
              ? nearestDelay(best, first.delay())
              : best;
      if (!hypothesis(best).equals(likely)) {
        best = noise.get().select(best.estimate());
        data = best.data();
      }
      if (noise.get().accepts(best)) {
        return best;
      }
    } catch (ComputationException overflow) {
      if (wanted == NoiseColour.COLOURED) {
        throw overflow;
      }
    }
    data = plain;
    selected = null;
    evidence.clear();
    evidence.putAll(before);
    return white;
  }

  /**
   * What noise on an input causes is no misfit, so a significant gain is then enough for a
   * sampling.
   */
  private Optimum likeliestSampling(Optimum usual) {
    Optimum held = underSampling.get(Sampling.HELD);
    if (held == null
        || !evidence.isEmpty()
        || !compare(usual, held).isSignificant(Significance.STRICT, 1)) {
      return usual;
    }
    evidence.put(Condition.SAMPLING, compare(usual, held));
    return held;
  }

  /** The conditions under which the noise model is chosen, given those under white noise. */
  private Hypothesis likely(Hypothesis white) {
    boolean held =
        open.contains(Condition.SAMPLING)
            && !evidence.containsKey(Condition.SAMPLING)
            && (inLoop || hasStaircase());
    Hypothesis likely = held ? white.withSampling(Sampling.HELD) : white;
    if (!open.contains(Condition.DELAY)
        || (evidence.containsKey(Condition.DELAY) && !held && !inLoop)) {
      return likely;
    }
    // In a closed loop, both that model and the regression that suggests a lag are biased.
    return likely.withDelay(lag > 0 && !inLoop ? lag * step : given.delay().orElse(0));
  }

  /**
   * The best delay near that of a model with coloured noise, if that is clearly not the usual one.
   */
  private Optimum nearestDelay(Optimum start, double usual) {
    pass = progress.begin("testing for a delay");
    Optimum best = start;
    Optimum moved = search(data).from(start.estimate(), Start.NEAR, true);
    if (compare(start, moved).isClear(Significance.ORDINARY, 1)) {
      best = rounded(moved);
    }
    if (best.estimate().delay() == usual) {
      return best;
    }
    Estimate without = best.estimate().under(hypothesis(best).sampling(), usual);
    return choose(
        search(data).against(best).from(without, Start.NEAR, false), best, Condition.DELAY, 1);
  }

  /** With a delay of whole steps, or else of a few digits. */
  private Optimum rounded(Optimum delayed) {
    Optimum whole = roundDelay(delayed, step);
    return whole.equals(delayed)
        ? refit(
            delayed,
            hypothesis(delayed).withDelay(rounded(delayed.estimate().delay(), DELAY_DIGITS)),
            delayed)
        : whole;
  }

  private boolean hasStaircase() {
    Matrix inputs = Best.longest(excerpt.runs()).inputs();
    return IntStream.range(0, inputs.rows()).anyMatch(j -> InputNoise.isCommand(inputs.row(j)));
  }

  /** A controller is most often digital, and holds its output. */
  private Sampling usualSampling() {
    return given
        .sampling()
        .orElse(inLoop && open.contains(Condition.SAMPLING) ? Sampling.HELD : Sampling.CONTINUOUS);
  }

  /** Without inputs every sampling fits equally well, with other poles, so none is chosen. */
  private Optimum bestSampling(Optimum usual) {
    Dataset signals = withoutEnergy.data();
    List<Sampling> others =
        Stream.of(Sampling.values())
            .filter(each -> !freeDelay || each != Sampling.MIDPOINT)
            .toList();
    if (!open.contains(Condition.SAMPLING)
        || signals.inputCount() + signals.disturbanceCount() == 0) {
      return usual;
    }
    // Most of a search is passes over arrays in Java, so the rivals gain by running side by side.
    pass = progress.begin("testing the samplings" + (freeDelay ? ", with a delay" : ""));
    List<Sampling> rivals =
        others.stream().filter(each -> each != hypothesis(usual).sampling()).toList();
    Parallel.withSerialKernels(
        threads -> {
          Parallel.forEach(
              rivals,
              Math.min(threads, rivals.size()),
              each -> underSampling.put(each, under(usual, each)));
          return threads;
        });
    return chooseSampling(usual, others, best -> true);
  }

  private Optimum under(Optimum from, Sampling sampling) {
    if (selected != null
        && !freeDelay
        && hypothesis(selected).equals(hypothesis(from).withSampling(sampling))) {
      return selected;
    }
    // Holding an input delays it by half a step.
    double delay =
        from.estimate().delay() - (freeDelay && sampling == Sampling.HELD ? step / 2 : 0);
    return new LikelihoodSearch(data, ModelClass.GIVEN_ENERGY, MOST_STEPS, share -> {})
        .against(from)
        .from(from.estimate().under(sampling, Math.max(0, delay)), Start.FAR, freeDelay);
  }

  private Optimum bestDelay(Optimum incumbent) {
    pass = progress.begin("testing for a delay");
    Optimum near = search(data).from(incumbent.estimate(), Start.NEAR, true);
    if (lag == 0 && !compare(incumbent, near).isClear(Significance.ORDINARY, 1)) {
      return incumbent;
    }
    Map<Condition, Comparison> before = new EnumMap<>(evidence);
    evidence.remove(Condition.SAMPLING);
    Hypothesis smooth = hypothesis(incumbent).withSampling(usualSampling());
    boolean held = hypothesis(near).sampling() == Sampling.HELD && given.sampling().isEmpty();
    freeDelay = true;
    Optimum delayed =
        DoubleStream.of(near.estimate().delay() + (held ? step / 2 : 0), lag * step)
            .distinct()
            .mapToObj(delay -> fit(smooth.withDelay(delay), Optional.of(near.estimate())))
            .min((one, other) -> Double.compare(other.gainOver(one, 0), 0))
            .map(this::bestSampling)
            .orElseThrow();
    freeDelay = false;
    Optimum settled = rounded(delayed);
    if (settled.estimate().delay() != incumbent.estimate().delay()
        && choose(incumbent, settled, Condition.DELAY, 1).equals(settled)) {
      return settled;
    }
    evidence.clear();
    evidence.putAll(before);
    return incumbent;
  }

  private static double rounded(double delay, int digits) {
    return Double.parseDouble(Words.number(delay, digits));
  }

  @Override
  protected Hypothesis hypothesis(Optimum model) {
    return model.estimate().hypothesis();
  }

  @Override
  protected Optimum refit(Optimum from, Hypothesis other, Optimum rival) {
    Hypothesis own = hypothesis(from);
    Sampling sampling = other.sampling();
    if (other.offsets() != own.offsets()) {
      pass = progress.begin("testing for offsets");
      return fit(other, Optional.of(from.estimate()));
    }
    if (sampling == own.sampling()) {
      return search(data)
          .from(
              from.estimate().under(sampling, rounded(other.delay(), 2 * DELAY_DIGITS)),
              Start.FAR,
              false);
    }
    return requireNonNull(underSampling.get(sampling));
  }

  @Override
  protected Comparison compare(Optimum simpler, Optimum richer) {
    return richer.against(simpler);
  }

  private LikelihoodSearch search(Measurements samples) {
    return new LikelihoodSearch(samples, ModelClass.GIVEN_ENERGY, MOST_STEPS, pass);
  }

  /** The most likely model, searched from the best of some regressions and an earlier estimate. */
  private Optimum fit(Hypothesis under, Optional<Estimate> earlier) {
    if (data.noise().isPresent() && earlier.isPresent()) {
      return search(data).from(earlier.get().withOffsets(under.offsets()), Start.NEAR, false);
    }
    List<Estimate> starts = new ArrayList<>();
    int longest = excerpt.runs().stream().mapToInt(Samples::size).max().orElseThrow();
    for (int smoothing : SMOOTHINGS) {
      if (smoothing == 1 || 8 * smoothing < longest - lag) {
        Estimate start = regression(under, smoothing);
        starts.addAll(Stream.of(start, start.stabilised()).distinct().toList());
      }
    }
    earlier.ifPresent(
        known ->
            starts.add(known.withOffsets(under.offsets()).under(under.sampling(), under.delay())));
    Estimate best = starts.get(0);
    Optional<ChannelNoise> least = Optional.empty();
    for (Estimate start : starts) {
      Optional<ChannelNoise> noise = ChannelNoise.of(start, data);
      if (noise.isPresent() && (least.isEmpty() || noise.get().gainOver(least.get(), 0) > 0)) {
        best = start;
        least = noise;
      }
    }
    return search(data).from(best, Start.FAR, freeDelay);
  }

  private Estimate regression(Hypothesis under, int smoothing) {
    DataOptions options =
        new DataOptions().withSmoothing(smoothing).withScaling(DataOptions.Scaling.BALANCED);
    Fit plain =
        Estimator.of(new OperatorInference(options))
            .estimate(withoutEnergy.withConditions(under.conditions()));
    return Estimate.of(plain.model(), data);
  }
}
