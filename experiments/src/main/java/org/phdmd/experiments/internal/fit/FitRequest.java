package org.phdmd.experiments.internal.fit;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.experiments.internal.config.FrequencyKeys;
import org.phdmd.experiments.internal.config.LayoutKeys;
import org.phdmd.experiments.internal.config.PipelineKeys;
import org.phdmd.solvers.data.Order;

/**
 * What the user asks of {@code fit}.
 *
 * @param hamiltonian a file, a number, identity or learn; null if the data are to bring it
 * @param solver null for the one that suits the data
 * @param options each KEY=VALUE
 * @param order null if it was left open
 * @param metrics the items of a YAML list; null for the standard ones
 */
public record FitRequest(
    List<Path> data,
    List<Path> validation,
    LayoutKeys columns,
    FrequencyKeys response,
    @Nullable Double step,
    @Nullable String hamiltonian,
    @Nullable String solver,
    List<String> options,
    @Nullable Order order,
    PipelineKeys pipeline,
    @Nullable String metrics) {}
