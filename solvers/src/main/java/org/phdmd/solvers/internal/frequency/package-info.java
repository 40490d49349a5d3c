/** Grids of frequencies that resolve a system. */
@NullMarked
package org.phdmd.solvers.internal.frequency;

import org.jspecify.annotations.NullMarked;
