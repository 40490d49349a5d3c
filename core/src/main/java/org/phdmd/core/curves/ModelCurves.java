package org.phdmd.core.curves;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The curves of one fitted model.
 *
 * @param index its place among the solvers of the case, from 0
 * @param poles least stable first, in the model's own time domain
 * @param runs by the name of the data
 * @param history null if the solver does not iterate
 * @param regression null if the solver compressed no data
 * @param orders null unless the solver chooses its own
 */
public record ModelCurves(
    String label,
    int index,
    int order,
    boolean stable,
    Supplier<List<Complex>> poles,
    Map<String, Run> runs,
    @Nullable FrequencyCurves frequency,
    @Nullable History history,
    @Nullable Regression regression,
    @Nullable Orders orders) {
  /**
   * Errors against the order: of free and of passive models, and on later samples. A curve may have
   * no points.
   */
  public record Orders(Curve free, Curve passive, Curve heldOut) {}

  /**
   * A simulation, over time.
   *
   * @param distance the 2-norm of its error over all scored signals
   * @param residuals of each scored signal; empty unless the data were measured
   */
  public record Run(
      List<Curve> scored,
      List<Curve> states,
      List<Curve> sensors,
      Curve distance,
      List<Residual> residuals,
      @Nullable Energy energy) {}

  /**
   * A measured signal less its simulation.
   *
   * @param correlation with itself, against the lag in samples
   * @param chance the correlation that white noise stays within at 95% of the lags
   * @param ofPredictionErrors whether the correlations are those of the errors that a noise model
   *     makes in predicting the residual one step ahead, and not those of the residual itself
   * @param spectrum null if the record is very short, or its steps are uneven or not those of the
   *     noise model
   * @param inputs the correlations with those of the first few inputs that vary; empty if there is
   *     no spectrum
   */
  public record Residual(
      Curve values,
      Curve correlation,
      double chance,
      boolean ofPredictionErrors,
      @Nullable PowerDensity spectrum,
      List<InputCorrelation> inputs) {
    /** With only the residual and its own correlation. */
    public Residual(Curve values, Curve correlation, double chance) {
      this(values, correlation, chance, false, null, List.of());
    }
  }

  /**
   * One-sided power densities of a residual, in its squared unit per Hz, against the frequency in
   * Hz.
   *
   * @param estimated from the samples, by Welch's method
   * @param modelled of the noise model, or else of white noise with the residual's variance
   */
  public record PowerDensity(Curve estimated, Curve modelled, boolean ofNoiseModel) {}

  /**
   * The correlation of the errors with one input, after that was whitened.
   *
   * @param input its place among the inputs, from 0
   * @param correlation against the lag in samples, which is positive for past inputs and negative
   *     for later ones
   * @param chance the correlation that errors independent of the input stay within at 95% of the
   *     lags
   */
  public record InputCorrelation(int input, Curve correlation, double chance) {}

  /** The energy that was stored since the start, and that supplied. */
  public record Energy(Curve stored, Curve supplied) {}

  /** The paper's f and f_T by iteration. */
  public record History(Curve residual, Curve weightedResidual) {}

  /**
   * The singular values of the data T over the largest, and where they were cut. Models that were
   * fitted to the same T have the same instance.
   */
  public record Regression(Curve values, int count, double cut) {}
}
