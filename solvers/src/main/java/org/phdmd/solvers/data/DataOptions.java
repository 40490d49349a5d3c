package org.phdmd.solvers.data;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.Sampling;

/** How samples become the columns of T and Z, for all continuous-time solvers alike. */
public record DataOptions(
    @Description(
            "midpoint differences as in the paper; the weak form, for samples of a continuous"
                + " system; or given in the data")
        Derivative derivative,
    @Description("samples per window of the weak form; 31 if unset") @Nullable Integer window,
    @Description("the length of a moving Hann average that reduces noise; 1 turns it off")
        int smoothing,
    @Description(
            "balanced makes the fit independent of units; if unset, none in a study unless H is"
                + " learned, and balanced in fit")
        @Nullable Scaling scaling,
    @Description(
            "singular values of the data matrix T below this share of the largest count as zero")
        double rankTolerance) {
  private static final int DEFAULT_WINDOW = 31;

  /** With fewer samples, the trapezoid rule does not resolve the test function. */
  private static final int SHORTEST_WINDOW = 7;

  /** Where ẋ comes from. */
  public enum Derivative {
    MIDPOINT,
    WEAK,
    GIVEN
  }

  /** Whether T → D T and Z → D⁻¹Z give the rows of T and Z equal norms. */
  public enum Scaling {
    NONE,
    BALANCED
  }

  public DataOptions {
    if (window != null) {
      Require.option(
          derivative == Derivative.WEAK,
          "window",
          "belongs to derivative: weak; to average other data, use smoothing");
      Require.atLeast("window", window, SHORTEST_WINDOW);
    }
    Require.atLeast("smoothing", smoothing, 1);
    Require.fraction("rank-tolerance", rankTolerance);
  }

  /** The options of the paper: midpoint differences, without smoothing or scaling. */
  public DataOptions() {
    this(Derivative.MIDPOINT, null, 1, null, 1e-12);
  }

  public DataOptions withWeakForm(int samples) {
    return new DataOptions(Derivative.WEAK, samples, smoothing, scaling, rankTolerance);
  }

  public DataOptions withGivenDerivatives() {
    return new DataOptions(Derivative.GIVEN, null, smoothing, scaling, rankTolerance);
  }

  public DataOptions withSmoothing(int columns) {
    return new DataOptions(derivative, window, columns, scaling, rankTolerance);
  }

  public DataOptions withScaling(Scaling choice) {
    return new DataOptions(derivative, window, smoothing, choice, rankTolerance);
  }

  /** What a model that is fitted with these options assumes of the input between samples. */
  public Sampling sampling() {
    return derivative == Derivative.MIDPOINT ? Sampling.MIDPOINT : Sampling.CONTINUOUS;
  }

  DifferenceScheme scheme() {
    return switch (derivative) {
      case MIDPOINT -> new DifferenceScheme(DifferenceScheme.Kind.MIDPOINT, 2, smoothing);
      case WEAK ->
          new DifferenceScheme(
              DifferenceScheme.Kind.WEAK, window == null ? DEFAULT_WINDOW : window, smoothing);
      case GIVEN -> new DifferenceScheme(DifferenceScheme.Kind.GIVEN, 1, smoothing);
    };
  }
}
