/**
 * The pipeline from data to an evaluated model, which the command line and studies call too, and
 * its tuning.
 */
@NullMarked
package org.phdmd.solvers.workflow;

import org.jspecify.annotations.NullMarked;
