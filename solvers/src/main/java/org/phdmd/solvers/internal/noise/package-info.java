/**
 * Noise that is not white, for data with states and for ports alone. A {@code Plant} of either kind
 * is fitted together with a filter of its noise, by the errors of their prediction one step ahead
 * (the prediction-error method). The tests that choose that filter, and that tell noise from
 * feedback and from an error of the model, are here too.
 */
@NullMarked
package org.phdmd.solvers.internal.noise;

import org.jspecify.annotations.NullMarked;
