/**
 * Statistics of signals and residuals for every kind of data: whiteness, outliers, the test of
 * significance, and error bounds.
 */
@NullMarked
package org.phdmd.solvers.internal.statistics;

import org.jspecify.annotations.NullMarked;
