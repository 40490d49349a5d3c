package org.phdmd.solvers.internal.statistics;

import org.phdmd.solvers.internal.Thresholds;

/**
 * What a model leaves of its data, relative to the signals.
 *
 * @param error the root mean square
 * @param misfit the part of the error that is not white noise
 * @param inflation the factor by which their correlation enlarges the variance of an estimate
 */
public record Residuals(double error, double misfit, double inflation) {
  public boolean areWhite() {
    return inflation < Thresholds.WHITE_INFLATION;
  }
}
