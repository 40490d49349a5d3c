package org.phdmd.solvers.internal.trust;

import java.util.List;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.Trust;

/** How far a model can be trusted, and why. The most telling diagnostics come first. */
public record Verdict(Trust trust, List<Diagnostic> diagnostics) {}
