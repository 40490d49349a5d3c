/**
 * The likelihood of a simulation under noise on the measurements, its maximum, and the covariance
 * there.
 */
@NullMarked
package org.phdmd.solvers.internal.likelihood;

import org.jspecify.annotations.NullMarked;
