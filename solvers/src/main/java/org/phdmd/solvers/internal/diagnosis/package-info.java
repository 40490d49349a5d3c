/** Finds what an experiment was like, and what is wrong with a fit to it, by testing each cause. */
@NullMarked
package org.phdmd.solvers.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
