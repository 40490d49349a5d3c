/** The least-squares problem of pHDMD on small matrices, and the iterations that solve it. */
@NullMarked
package org.phdmd.solvers.internal.passive;

import org.jspecify.annotations.NullMarked;
