/**
 * Models from records of inputs and outputs: subspace starts, the least simulation error, and the
 * choice of order and conditions.
 */
@NullMarked
package org.phdmd.solvers.internal.ports;

import org.jspecify.annotations.NullMarked;
