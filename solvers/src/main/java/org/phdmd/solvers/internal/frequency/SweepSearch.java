package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import org.phdmd.core.cache.Lazy;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeSearch;

/**
 * The search for the passive model with the least error at a target's frequencies. How long it goes
 * on depends on what a step costs, and never on the clock. Not for several threads.
 */
final class SweepSearch {
  /** Unless its steps are given, a search computes this many Jacobian entries: a few seconds. */
  private static final double BUDGET = 2e8;

  /** With this many unknowns, the linear algebra costs as much as the Jacobian itself. */
  private static final double MANY_UNKNOWNS = 1200;

  /** A search counts as cheap if the budget allows this many steps. */
  static final int CHEAP = 150;

  /** Finding the start takes about as long as this many steps. */
  private static final int START = 3;

  private static final double FIRST_DAMPING = 0.03;
  private static final int MOST_STEPS = 1000;

  /** A search has converged when this many steps gain less than the tolerance on average. */
  private static final int WINDOW = 3;

  /** The tolerance is this gain divided by the most steps, kept within the two limits below. */
  private static final double GAIN_PER_BUDGET = 0.25;

  private static final double FINEST = 5e-4;
  private static final double COARSEST = 0.02;

  /** A search gets this many steps before it is compared, since the damping must fall first. */
  static final int FIRST_STEPS = 12;

  /** A start counts as near an error if it is within this factor of it. */
  private static final double NEAR = 1.05;

  private final WeightedResponse target;
  private final double skewWeight;
  private int mostSteps;

  /** Whether the budget limits the steps, and not the user. */
  private final boolean limited;

  private final double tolerance;
  private final List<Double> errors = new ArrayList<>();
  private CascadeSearch search;
  private double noise;
  private boolean stuck;
  private Lazy<Double> error;

  SweepSearch(WeightedResponse target, Cascade start, double skewWeight, OptionalInt steps) {
    this.target = target;
    this.skewWeight = skewWeight;
    int affordable = affordableSteps(target, start.order());
    mostSteps = steps.orElse(affordable);
    limited = steps.isEmpty();
    tolerance = Math.max(FINEST, Math.min(COARSEST, GAIN_PER_BUDGET / Math.max(1, mostSteps)));
    error = new Lazy<>(() -> target.error(start));
    noise = error();
    search = new CascadeSearch(SweepCost.of(target, skewWeight, noise), start, FIRST_DAMPING);
    errors.add(Math.sqrt(search.value()));
  }

  /**
   * The number of steps that the budget allows a cascade of that order; 0 if one would exceed it.
   */
  static int affordableSteps(WeightedResponse target, int order) {
    double unknowns = (2.0 * target.m + 0.5) * order + 2.0 * target.m * target.m;
    double cost = target.count() * unknowns * (1 + Math.pow(unknowns / MANY_UNKNOWNS, 2));
    return (int) Math.max(cost < BUDGET ? 1 : 0, Math.min(MOST_STEPS, BUDGET / cost - START));
  }

  /** Whether a search at that order can afford enough steps to be run from several starts. */
  static boolean isCheap(WeightedResponse target, int order) {
    return affordableSteps(target, order) >= CHEAP;
  }

  Cascade best() {
    return search.best();
  }

  double error() {
    return error.get();
  }

  int steps() {
    return errors.size() - 1;
  }

  /** The share by which each of the last steps lowered the error, on average. */
  double lastGain() {
    int window = Math.min(WINDOW, steps());
    return window == 0 || errors.get(steps()) == 0
        ? 0
        : Math.log(errors.get(steps() - window) / errors.get(steps())) / window;
  }

  boolean hasSettled() {
    return stuck
        || mostSteps == 0
        || (steps() >= Math.min(FIRST_STEPS, Math.max(WINDOW, mostSteps / 4))
            && lastGain() < tolerance);
  }

  /**
   * Takes no step if the budget allows only a few, and the error is already near that least one,
   * for which polishing has moved the poles.
   */
  SweepSearch unlessNear(double least) {
    mostSteps =
        limited && mostSteps <= FIRST_STEPS / 2 && target.m > 1 && error() < NEAR * least
            ? 0
            : mostSteps;
    return this;
  }

  /** Runs until it has converged, has made so many steps in all, or has used its budget. */
  SweepSearch run(int steps, DoubleConsumer progress) {
    while (!hasSettled() && steps() < Math.min(steps, mostSteps)) {
      progress.accept((double) steps() / mostSteps);
      stuck = search.advance() == 0;
      error = new Lazy<>(() -> target.error(best()));
      // The prior is relative to the noise, and so has to fall with the error.
      if (target.error(Math.sqrt(search.value())) < noise / 2) {
        noise = error();
        search = search.continued(SweepCost.of(target, skewWeight, noise), best());
      }
      errors.add(Math.sqrt(search.value()));
    }
    return this;
  }
}
