package org.phdmd.solvers.internal.trust;

import java.util.List;
import java.util.OptionalDouble;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.Trust;

/**
 * How far to trust a model, and why.
 *
 * @param expectedError within the band that the data cover; empty if it is not known
 */
public record Verdict(Trust trust, List<Diagnostic> diagnostics, OptionalDouble expectedError) {}
