package org.phdmd.solvers.internal.ports;

import java.util.NavigableMap;
import java.util.Optional;

/**
 * The result of a search over the orders of unconstrained models.
 *
 * @param problem with any choices that the search has ruled out
 * @param best the model of the order that the records support
 * @param found the best model at each order that was tried, from 1 on
 * @param explainsAnything whether the best one explains more of the records than chance would
 * @param repetition present if higher orders were refused since the records repeat
 */
record Scan(
    PortProblem problem,
    PortEstimate best,
    NavigableMap<Integer, PortEstimate> found,
    boolean explainsAnything,
    Optional<Repetition> repetition) {}
