/**
 * How good a fitted model is: errors, cross-validation and diagnostics. Nothing here draws or
 * writes.
 */
@NullMarked
package org.phdmd.solvers.evaluate;

import org.jspecify.annotations.NullMarked;
