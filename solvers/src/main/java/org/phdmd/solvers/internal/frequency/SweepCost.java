package org.phdmd.solvers.internal.frequency;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Cost;
import org.phdmd.solvers.internal.cascade.PolePrior;
import org.phdmd.solvers.internal.cascade.ResponseSamples;

/** The squared errors of a cascade at the frequencies of a target, with a prior on its poles. */
record SweepCost(ResponseSamples samples, PolePrior prior, double floor) implements Cost {
  /** The relative error that round-off leaves. */
  private static final double ROUND_OFF = 1e-14;

  /** The cost for a target, with the prior weighted as if the given error were noise. */
  static SweepCost of(WeightedResponse target, double skewWeight, double error) {
    return new SweepCost(
        target.samples(skewWeight),
        new PolePrior(
            omega -> target.gap(omega) / (2 * Math.PI),
            1,
            error * error * target.size / target.count()),
        Math.pow(ROUND_OFF * target.values.norm(), 2));
  }

  @Override
  public double value(Cascade at) {
    return Math.pow(samples.errors(at).norm(), 2) + prior.value(at);
  }

  @Override
  public Linearisation linearise(Cascade at) {
    Linearisation data = samples.linearise(at);
    Matrix derivatives = prior.derivatives(at);
    return new Linearisation(
        data.hessian().plus(derivatives.timesTranspose(derivatives)),
        data.gradient().plus(derivatives.times(prior.errors(at))),
        other -> data.gradientAt().apply(other).plus(derivatives.times(prior.errors(other))));
  }
}
