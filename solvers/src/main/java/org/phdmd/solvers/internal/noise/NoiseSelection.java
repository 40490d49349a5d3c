package org.phdmd.solvers.internal.noise;

import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.phdmd.core.cache.Lazy;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Chooses the noise model of a plant: whether an unknown force moves its states, and how many poles
 * the noise has of its own. Each stays only if it gains more than chance would.
 */
public final class NoiseSelection {
  /** The noise has at most so many states of its own, and one more for each signal. */
  private static final int MOST_OWN_STATES = 12;

  /** A step of the search costs the square of the number of filtered signals; this is the most. */
  private static final int MOST_FILTERS = 1400;

  /** A pole is tried if the regression promises this share of what would be significant. */
  private static final double PROMISING = 0.6;

  /**
   * The search after a new pole first stops at steps that gain less than this share of its promise.
   */
  private static final double EARLY_STOP = 0.02;

  /** It is finished before the next pole is tested, unless that promises this many such steps. */
  private static final double CLEAR_LEAD = 10;

  /** A force of more unknowns that leaves white errors is not tested against poles of the noise. */
  private static final int SMALL_FORCE = 12;

  private NoiseSelection() {}

  /** Whether a plant of that order is small enough to be searched with a noise model. */
  public static boolean isAffordable(int order, int drives, int signals) {
    return order * (order + drives + signals) <= MOST_FILTERS;
  }

  /** The share of the variance that one more pole would take from the errors; 0 if by chance. */
  public static double colour(Prediction<?> at, Traces traces) {
    NoisePoles poles = new NoisePoles(at, traces);
    NoisePoles.Addition best = poles.best().get(0);
    return poles.surplus(best) > 0 ? -Math.expm1(-best.gain() / traces.size()) : 0;
  }

  /**
   * The score with the gain that a force and the noise's own states could each have by chance
   * added.
   */
  public static double price(Prediction<?> at) {
    return at.score()
        + Significance.ORDINARY.threshold(at.noise.forceFreedom())
        + Significance.ORDINARY.threshold(at.noise.ownFreedom(at.data.runs().size()));
  }

  /**
   * The best plant and noise model, searched from a plant under white noise. Poles of the noise can
   * copy those of the plant, and a force can mimic a little colour. So the search begins with the
   * kind that promises more, and tries the other wherever that could be simpler.
   */
  public static <P extends Plant<P>> Prediction<P> from(Prediction<P> white) {
    Optional<Prediction<P>> kalman = NoiseStarts.withForce(white);
    if (kalman.isEmpty()) {
      return grownUpTo(white, Integer.MAX_VALUE);
    }
    Traces traces = white.traces();
    double promised =
        new NoisePoles(white, traces).best().get(0).gain() * white.data.count() / traces.size();
    Lazy<Prediction<P>> forced = new Lazy<>(() -> settledAndGrown(kalman.get()));
    int ofForce = kalman.get().noiseFreedom();
    if (white.score() - kalman.get().score() > promised) {
      Prediction<P> first = forced.get();
      return first.noise.ownOrder() == 0 && ofForce > SMALL_FORCE
          ? first
          : withOtherForce(cheaper(grownUpTo(white, first.noiseFreedom()), Optional.of(first)));
    }
    // Hum is no force, so its poles do not count against those of a force.
    Prediction<P> own = grownUpTo(white, ofForce);
    ToIntFunction<Prediction<P>> ofHum = each -> 2 * each.tones().length * perState(each);
    for (int limit = ofForce;
        own.noiseFreedom() > limit && own.noiseFreedom() <= ofForce + ofHum.applyAsInt(own); ) {
      limit = ofForce + ofHum.applyAsInt(own);
      own = grownUpTo(own, limit);
    }
    if (own.noiseFreedom() > ofForce + ofHum.applyAsInt(own)) {
      return withOtherForce(
          cheaper(grownUpTo(own, forced.get().noiseFreedom()), Optional.of(forced.get())));
    }
    Prediction<P> best = withOtherForce(own);
    return best.noise.force() || best.noise.isWhite()
        ? cheaper(best, Optional.of(forced.get()))
        : best;
  }

  /**
   * The same poles of the noise with a force if they had none, or without it, if that is better.
   */
  private static <P extends Plant<P>> Prediction<P> withOtherForce(Prediction<P> best) {
    if (best.noise.ownOrder() == 0) {
      return best;
    }
    Optional<Prediction<P>> other =
        best.noise.force()
            ? Prediction.of(best.plant, best.noise.withoutForce(), best.data)
            : NoiseStarts.withForce(best);
    return cheaper(
        best,
        other.map(
            start -> PredictionSearch.against(price(best) - price(start) + start.score(), start)));
  }

  private static <P extends Plant<P>> Prediction<P> cheaper(
      Prediction<P> one, Optional<Prediction<P>> other) {
    return other.filter(own -> price(own) < price(one)).orElse(one);
  }

  private static int perState(Prediction<?> at) {
    return 2 * at.predictor.signals + at.data.runs().size();
  }

  private static <P extends Plant<P>> Prediction<P> settledAndGrown(Prediction<P> start) {
    return grownUpTo(PredictionSearch.from(start), Integer.MAX_VALUE);
  }

  /** With further poles of the noise while they gain significantly, up to about so many states. */
  public static <P extends Plant<P>> Prediction<P> grown(Prediction<P> start, int states) {
    return grownUpTo(start, start.noiseFreedom() + states * perState(start) - 1);
  }

  /**
   * While each pole gains much, the search after it stops early, since the next one moves it
   * anyway.
   */
  private static <P extends Plant<P>> Prediction<P> grownUpTo(
      Prediction<P> start, int mostFreedom) {
    Prediction<P> best = start;
    int q = start.predictor.signals;
    double unsettled = 0;
    while (best.noise.ownOrder() < MOST_OWN_STATES + q
        && best.noiseFreedom() <= mostFreedom
        && isAffordable(best.predictor.order + 1, best.predictor.sampled.drives, q)) {
      NoisePoles poles = new NoisePoles(best, best.traces());
      List<NoisePoles.Addition> additions = poles.best();
      double enough = Math.max(PredictionSearch.ROUGH, EARLY_STOP * additions.get(0).gain());
      if (unsettled > PredictionSearch.ROUGH && enough < EARLY_STOP * CLEAR_LEAD * unsettled) {
        best = PredictionSearch.from(best);
        unsettled = 0;
        continue;
      }
      Prediction<P> smaller = best;
      Optional<Prediction<P>> next =
          additions.stream()
              .flatMap(
                  each -> with(smaller, each, each.gain() - poles.surplus(each), enough).stream())
              .findFirst();
      if (next.isEmpty()) {
        break;
      }
      best = next.get();
      unsettled = enough;
    }
    return unsettled > PredictionSearch.ROUGH
        ? new PredictionSearch<>(best)
            .run(Math.max(PredictionSearch.ROUGH, EARLY_STOP * unsettled), Double.POSITIVE_INFINITY)
        : best;
  }

  /** Empty unless the further pole gains the χ² that is needed. */
  private static <P extends Plant<P>> Optional<Prediction<P>> with(
      Prediction<P> at, NoisePoles.Addition addition, double needed, double enough) {
    double limit = at.score() - needed;
    return Optional.of(addition)
        .filter(own -> own.gain() > PROMISING * needed)
        .flatMap(own -> Prediction.of(at.plant, own.noise(), at.data))
        .map(start -> new PredictionSearch<>(start).run(enough, limit))
        .filter(found -> found.score() < limit);
  }
}
