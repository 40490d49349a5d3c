/**
 * Damped least squares by the method of Levenberg and Marquardt, with or without a semidefinite
 * constraint.
 */
@NullMarked
package org.phdmd.solvers.internal.optimize;

import org.jspecify.annotations.NullMarked;
