package org.phdmd.core.results;

import java.util.Map;
import java.util.Optional;
import org.phdmd.core.Diagnostic;

/**
 * One choice that tuning tried, with its relative L2 errors on samples that it was not fitted to.
 * They are infinite if it has a problem.
 *
 * @param settings what was chosen, by its key in a study
 * @param outputError of the outputs, or of the states if there are none
 * @param signalError the geometric mean over states and outputs
 * @param problem why it could not be scored
 */
public record Candidate(
    Map<String, Object> settings,
    double outputError,
    double signalError,
    Optional<Diagnostic> problem) {}
