package org.phdmd.solvers.internal.noise;

import java.util.Optional;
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

  /** The best plant and noise model, searched from a plant under white noise. */
  public static <P extends Plant<P>> Prediction<P> from(Prediction<P> white) {
    Optional<Prediction<P>> forced =
        NoiseStarts.withForce(white)
            .map(start -> grownUpTo(PredictionSearch.from(start), Integer.MAX_VALUE));
    int mostFreedom = forced.map(Prediction::noiseFreedom).orElse(Integer.MAX_VALUE);
    // Poles of its own can copy those of the plant, but at a higher price.
    Prediction<P> own = grownUpTo(white, mostFreedom);
    forced.ifPresent(f -> Debug.show(" forced", f));
    Debug.show(" own", own);
    Prediction<P> best = cheaper(own, forced);
    // Strong hum can hide a force from the first attempt, and a force can help to find the hum.
    double limit = price(best);
    Optional<Prediction<P>> other =
        best.noise.ownOrder() == 0
            ? Optional.empty()
            : best.noise.force()
                ? Prediction.of(best.plant, best.noise.withoutForce(), best.data)
                : NoiseStarts.withForce(best);
    return cheaper(best, other.map(start -> PredictionSearch.against(limit, start)));
  }

  private static <P extends Plant<P>> Prediction<P> cheaper(
      Prediction<P> one, Optional<Prediction<P>> other) {
    return other.filter(own -> price(own) < price(one)).orElse(one);
  }

  /** With further poles of the noise while they gain significantly, up to about so many states. */
  public static <P extends Plant<P>> Prediction<P> grown(Prediction<P> start, int states) {
    int each = 2 * start.predictor.signals + start.data.runs().size();
    return grownUpTo(start, start.noiseFreedom() + states * each - 1);
  }

  private static <P extends Plant<P>> Prediction<P> grownUpTo(
      Prediction<P> start, int mostFreedom) {
    Prediction<P> best = start;
    int q = start.predictor.signals;
    while (best.noise.ownOrder() < MOST_OWN_STATES + q
        && best.noiseFreedom() <= mostFreedom
        && isAffordable(best.predictor.order + 1, best.predictor.sampled.drives, q)) {
      Optional<Prediction<P>> next = withFurtherPole(best);
      if (next.isEmpty()) {
        break;
      }
      best = next.get();
    }
    return best;
  }

  private static <P extends Plant<P>> Optional<Prediction<P>> withFurtherPole(Prediction<P> at) {
    Traces traces = at.traces();
    NoisePoles poles = new NoisePoles(at, traces);
    for (NoisePoles.Addition addition : poles.best()) {
      double needed = addition.gain() - poles.surplus(addition);
      if (addition.gain() > PROMISING * needed) {
        double limit = at.score() - needed;
        Optional<Prediction<P>> next =
            Prediction.of(at.plant, addition.noise(), at.data)
                .map(start -> PredictionSearch.against(limit, start))
                .filter(found -> found.score() < limit);
        if (next.isPresent()) {
          return next;
        }
      }
    }
    return Optional.empty();
  }
}
