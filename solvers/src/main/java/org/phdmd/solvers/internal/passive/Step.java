package org.phdmd.solvers.internal.passive;

import org.jspecify.annotations.Nullable;

/** One step of an iteration, with the paper's f and f_T, and its solution if that is kept. */
public record Step(
    int number,
    double residual,
    double weightedResidual,
    ReducedProblem.@Nullable Solution solution) {}
