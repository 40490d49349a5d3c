/**
 * What is known about a fitted model, as plain values. The module solvers computes them, and
 * reports shows them.
 */
@NullMarked
package org.phdmd.core.results;

import org.jspecify.annotations.NullMarked;
