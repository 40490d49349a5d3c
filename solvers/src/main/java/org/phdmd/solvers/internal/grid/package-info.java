/** Grids of frequencies that resolve the response of a system. */
@NullMarked
package org.phdmd.solvers.internal.grid;

import org.jspecify.annotations.NullMarked;
