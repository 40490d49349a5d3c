/**
 * What is particular to data with measured states: the likelihood of a simulation, its maximum, and
 * the evidence about a fit.
 */
@NullMarked
package org.phdmd.solvers.internal.states;

import org.jspecify.annotations.NullMarked;
