package org.phdmd.solvers.internal.trust;

import java.util.Optional;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.results.Scores;

/**
 * What the pipeline knows of any fit, whichever method made it.
 *
 * @param scores with its stability, and its errors on the training and validation data
 * @param deficient whether its regression lacks rank
 * @param outliers a note about those in its data, if there are any
 * @param outliersFitted whether they were left in
 * @param simulatedTest whether the test data are a study's, whose input may differ on purpose
 * @param refits whether causes may be tested by fitting again
 * @param distance the relative H2 distance of the final model from the fit that is judged
 * @param band the frequencies that the data cover; empty if no error is to be stated for them
 */
public record Observations(
    Scores scores,
    boolean deficient,
    Optional<Diagnostic> outliers,
    boolean outliersFitted,
    boolean simulatedTest,
    boolean refits,
    double distance,
    Optional<FrequencyBand> band) {
  /** For a fit that was made outside a pipeline. */
  public static final Observations NONE =
      new Observations(
          Scores.none(), false, Optional.empty(), false, false, true, 0, Optional.empty());
}
