package org.phdmd.solvers.internal.spectrum;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeSearch;

/**
 * The search for the passive model with the least error at a target's frequencies. How long it goes
 * on depends on what a step costs, and never on the clock. Not for several threads.
 */
final class SweepSearch {
  /**
   * The work of a search unless its steps are given, in entries of the derivatives: a few seconds.
   */
  private static final double BUDGET = 2e8;

  /**
   * An entry costs twice as much with so many unknowns, where the products and factors take over.
   */
  private static final double MANY_UNKNOWNS = 1200;

  private static final int FEWEST_STEPS = 1;

  /** A search is cheap if it can afford so many steps. */
  static final int CHEAP = 150;

  /** The start has taken as long as so many steps. */
  private static final int START = 3;

  private static final double FIRST_DAMPING = 0.03;
  private static final int MOST_STEPS = 1000;

  /** It has settled when so many steps in a row gain less than the tolerance on average. */
  private static final int WINDOW = 3;

  /**
   * The tolerance is the share of the budget that a step takes times the first of these, within the
   * other two.
   */
  private static final double WORTH_THE_BUDGET = 0.25;

  private static final double FINEST = 5e-4;
  private static final double COARSEST = 0.02;

  /**
   * The damping takes so many steps to fall, so that a search that can afford them is not judged
   * before.
   */
  static final int FIRST_STEPS = 12;

  private final Target target;
  private final double skewWeight;
  private final int mostSteps;
  private final double tolerance;
  private final List<Double> errors = new ArrayList<>();
  private CascadeSearch search;
  private double noise;
  private boolean stuck;

  SweepSearch(Target target, Cascade start, double skewWeight, OptionalInt steps) {
    this.target = target;
    this.skewWeight = skewWeight;
    int affordable = affordableSteps(target, start.order());
    mostSteps = steps.orElse(affordable);
    tolerance = Math.max(FINEST, Math.min(COARSEST, WORTH_THE_BUDGET / mostSteps));
    noise = target.error(start);
    search = new CascadeSearch(SweepCost.of(target, skewWeight, noise), start, FIRST_DAMPING);
    errors.add(Math.sqrt(search.value()));
  }

  /** For a cascade of that order. */
  static int affordableSteps(Target target, int order) {
    double unknowns = (2.0 * target.m + 0.5) * order + 2.0 * target.m * target.m;
    return (int)
        Math.max(
            FEWEST_STEPS,
            Math.min(
                MOST_STEPS,
                BUDGET / (target.count() * unknowns * (1 + Math.pow(unknowns / MANY_UNKNOWNS, 2)))
                    - START));
  }

  /** Whether a search at that order can afford enough steps to be run from several starts. */
  static boolean isCheap(Target target, int order) {
    return affordableSteps(target, order) >= CHEAP;
  }

  Cascade best() {
    return search.best();
  }

  double error() {
    return target.error(best());
  }

  int steps() {
    return errors.size() - 1;
  }

  /** The share of the error that each of the last steps took. */
  double lastGain() {
    int window = Math.min(WINDOW, steps());
    return window == 0 || errors.get(steps()) == 0
        ? 0
        : Math.log(errors.get(steps() - window) / errors.get(steps())) / window;
  }

  boolean hasSettled() {
    return stuck
        || (steps() >= Math.min(FIRST_STEPS, Math.max(WINDOW, mostSteps / 4))
            && lastGain() < tolerance);
  }

  /** Goes on until it has settled, or has so many steps in all, or its most. */
  SweepSearch run(int steps) {
    while (!hasSettled() && steps() < Math.min(steps, mostSteps)) {
      stuck = search.advance() == 0;
      double error = target.error(Math.sqrt(search.value()));
      // The prior is relative to the noise, and so has to fall with the error.
      if (error < noise / 2) {
        noise = error();
        search = search.continued(SweepCost.of(target, skewWeight, noise), best());
      }
      errors.add(Math.sqrt(search.value()));
    }
    return this;
  }
}
