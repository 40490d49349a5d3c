package org.phdmd.solvers.internal.trust;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.selection.Condition;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Residuals;

/**
 * What was measured about a fit, for the {@link Judge}. Each kind of data answers the questions
 * that it can. An answer may take further fits, so each is found only when it is asked for. Errors
 * are relative.
 */
public interface Evidence {
  /**
   * The residuals of the best model of the fit's order, passive or not; empty if no causes were
   * tested.
   */
  default Optional<Residuals> residuals() {
    return Optional.empty();
  }

  /** Whether no model explains more of the data than it would of noise. */
  default boolean isNoiseAlone() {
    return false;
  }

  /** Whether the reader of the data has warned that some of them may not have been measured. */
  default boolean hasSuspectData() {
    return false;
  }

  default Optional<PoorInput> poorInput() {
    return Optional.empty();
  }

  /** Empty unless the data give out energy. */
  default Optional<Activity> activity() {
    return Optional.empty();
  }

  /**
   * Empty unless a frequency response has outliers. Those of samples over time are found before the
   * fit.
   */
  default Optional<BadFrequencies> badFrequencies() {
    return Optional.empty();
  }

  /**
   * The error to expect within the band that the data cover, apart from the misfit and any {@link
   * #faults}; empty if it is not known.
   */
  default OptionalDouble errorWithin(FrequencyBand band) {
    return OptionalDouble.empty();
  }

  /** Further faults, such as clipping. Some show only by fitting again. */
  default List<Fault> faults(boolean refit) {
    return List.of();
  }

  /** If the misfit is still a linear response to the inputs, the setting that gives more states. */
  default Optional<Setting> missingStates() {
    return Optional.empty();
  }

  /** What is most likely behind a large misfit, if no state is missing. */
  default Suspect suspect() {
    return Suspect.UNKNOWN;
  }

  /**
   * The error on the later part of the records, of the model that is fitted to the earlier part.
   */
  default double heldOutError() {
    return 0;
  }

  /** The error of the impulse response that the noise is expected to cause. */
  default double noiseError() {
    return 0;
  }

  /** The conditions that the data show and the model lacks, the weightiest first. */
  default List<Omission> omissions() {
    return List.of();
  }

  /** Empty if the fit was not held against the most likely model. */
  default Optional<Distance> distanceFromMostLikely() {
    return Optional.empty();
  }

  /** Present if the search for the order ended at a limit while the error was still falling. */
  default Optional<OrderLimit> orderLimit() {
    return Optional.empty();
  }

  /** What else a user should know. It does not change the trust. */
  default List<Diagnostic> notes() {
    return List.of();
  }

  Optional<Uncertainty> uncertainty();

  /** An input that cannot determine a model at any level of noise. */
  record PoorInput(String name, Kind kind) {
    /** Why not. */
    public enum Kind {
      ZERO,
      FOLLOWS_OTHER_INPUTS,
      FOLLOWS_STATES,
      FOLLOWS_OUTPUTS,
      STEADY_SINE,
      FEW_SINES
    }
  }

  /**
   * Data that no passive model fits.
   *
   * @param cost the error that passivity adds
   * @param beyondNoise false if noise may have made them look active
   */
  record Activity(double cost, boolean beyondNoise, Diagnostic description) {}

  /**
   * The outliers of a frequency response, with a note that names them.
   *
   * @param leftOut where they come from; empty if they were fitted
   */
  record BadFrequencies(Set<Origin> leftOut, Diagnostic description) {}

  /** A fault, and the error that it accounts for. */
  record Fault(double error, Diagnostic description) {}

  /** The likely causes of a large misfit. */
  enum Suspect {
    ACTIVITY,
    GIVEN_ORDER,
    UNMODELLED_EFFECTS,
    UNKNOWN
  }

  /** A condition, the hypothesis that the data show, and what that gains. */
  record Omission(Condition condition, Hypothesis shown, Comparison gain) {}

  /**
   * How far a fit is from the most likely model.
   *
   * @param response in the impulse response, beyond what noise explains
   * @param poles the largest shift of a pole
   * @param midpointShift the part of that which the midpoint rule causes, if the fit wrongly uses
   *     it
   * @param sampling that the data show
   * @param model the fit's
   * @param refined whether the fit has been refined already
   */
  record Distance(
      double response,
      double poles,
      double midpointShift,
      Sampling sampling,
      Model model,
      boolean refined) {}

  /** The order at the limit, and whether the number of samples has set that limit. */
  record OrderLimit(int order, boolean bySamples) {}
}
