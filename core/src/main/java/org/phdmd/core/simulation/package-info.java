/** Simulation of a model on sampled inputs, trajectory errors, and the balance of energy. */
@NullMarked
package org.phdmd.core.simulation;

import org.jspecify.annotations.NullMarked;
