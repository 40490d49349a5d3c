package org.phdmd.solvers.internal.selection;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.simulation.Start;

/**
 * What the selection of a method decided from the data.
 *
 * @param settings by the keys of a study
 * @param start where the training records were taken to begin
 * @param orders the errors at each order that was tried
 */
public record Choices(
    Map<String, Object> settings, Optional<Start> start, List<OrderError> orders) {}
