/**
 * The rules by which the order of a model and the conditions of an experiment are chosen, for every
 * kind of data.
 */
@NullMarked
package org.phdmd.solvers.internal.selection;

import org.jspecify.annotations.NullMarked;
