/** Improves a fitted model on the same data, and tells how far noise may have moved it. */
@NullMarked
package org.phdmd.solvers.refine;

import org.jspecify.annotations.NullMarked;
