/** The dense matrix type and the decompositions that solvers are written in. */
@NullMarked
package org.phdmd.core.matrix;

import org.jspecify.annotations.NullMarked;
