package org.phdmd.solvers;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.NotApi;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.results.Trust;
import org.phdmd.core.simulation.Start;

/**
 * What an estimator that {@link Estimator#choosesForItself} has found beside its model. The reasons
 * for the trust are among its fit's diagnostics.
 *
 * @param choices what it chose, by the keys of a study
 * @param start where it took the training records to begin
 * @param white whether the model leaves only white noise
 */
@NotApi
public record SelfAssessment(
    Trust trust,
    Map<String, Object> choices,
    Optional<Start> start,
    boolean white,
    List<OrderError> orders) {}
