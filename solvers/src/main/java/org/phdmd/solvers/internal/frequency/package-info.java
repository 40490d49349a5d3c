/**
 * What is particular to frequency responses: vector fitting, the Loewner method, the passive
 * search, and the evidence about a fit.
 */
@NullMarked
package org.phdmd.solvers.internal.frequency;

import org.jspecify.annotations.NullMarked;
