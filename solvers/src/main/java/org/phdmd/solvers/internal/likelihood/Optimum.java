package org.phdmd.solvers.internal.likelihood;

import org.phdmd.core.cache.Lazy;

/** Where a search for the most likely model ended. */
public final class Optimum {
  private final Estimate estimate;
  private final NoiseModel noise;

  /** At the estimate, or one last small step before it. */
  private final NormalEquations equations;

  private final Measurements data;

  private final boolean converged;
  private final Lazy<ResidualSummary> residuals;

  Optimum(
      Estimate estimate,
      NoiseModel noise,
      NormalEquations equations,
      Measurements data,
      boolean converged) {
    this.estimate = estimate;
    this.noise = noise;
    this.equations = equations;
    this.data = data;

    this.converged = converged;
    residuals = new Lazy<>(() -> new ResidualSummary(estimate, noise, data));
  }

  public Estimate estimate() {
    return estimate;
  }

  public NoiseModel noise() {
    return noise;
  }

  public Measurements data() {
    return data;
  }

  public boolean converged() {
    return converged;
  }

  public ResidualSummary residuals() {
    return residuals.get();
  }

  /** Widened where the residuals are not white. */
  public Covariance covariance() {
    return new Covariance(estimate, equations, residuals().inflation(), data.duration());
  }
}
