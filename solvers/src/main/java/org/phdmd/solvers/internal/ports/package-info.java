/**
 * What is particular to records of inputs and outputs: subspace identification, the simulation
 * error, and the evidence about a fit.
 */
@NullMarked
package org.phdmd.solvers.internal.ports;

import org.jspecify.annotations.NullMarked;
