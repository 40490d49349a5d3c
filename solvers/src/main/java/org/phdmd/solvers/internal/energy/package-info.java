/** The search for an energy H, where the data come without one. */
@NullMarked
package org.phdmd.solvers.internal.energy;

import org.jspecify.annotations.NullMarked;
