/**
 * Models from frequency responses: vector fitting and the Loewner method, the passive search, and
 * the choice of order.
 */
@NullMarked
package org.phdmd.solvers.internal.spectrum;

import org.jspecify.annotations.NullMarked;
