package org.phdmd.core.system;

import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;

/**
 * What a model leaves of its measured signals, as filtered white noise in innovation form:
 *
 * <pre>s(k+1) = A s(k) + K e(k),    v(k) = C s(k) + e(k).</pre>
 *
 * <p>v is the measured minus the simulated signals, in the data's units, and e is the error of the
 * best prediction one step ahead. The signals are any measured states in the model's coordinates,
 * then the outputs as they were measured, and then the sensors. The filter has its own copy of any
 * poles that it shares with the plant, and takes no part in passivity.
 *
 * @param a r×r
 * @param k r×q
 * @param c q×r
 * @param covariance of e, q×q
 * @param step the seconds between the samples for which it holds
 */
public record NoiseModel(Matrix a, Matrix k, Matrix c, Matrix covariance, double step) {

  /** Checks that the sizes agree, and that all numbers are finite. */
  public NoiseModel {
    int r = a.rows();
    int q = covariance.rows();
    LtiSystem.require("noise_A", a, r, r);
    LtiSystem.require("noise_K", k, r, q);
    LtiSystem.require("noise_C", c, q, r);
    LtiSystem.require("noise_covariance", covariance, q, q);
    Require.that(step > 0 && Double.isFinite(step), "noise_dt must be a positive number");
  }

  /** The number of signals, q. */
  public int signals() {
    return covariance.rows();
  }

  /** The filter from e to v, as a discrete system. */
  public LtiSystem filter() {
    return LtiSystem.discrete(Matrix.identity(a.rows()), a, k, c, Matrix.identity(signals()), step);
  }
}
