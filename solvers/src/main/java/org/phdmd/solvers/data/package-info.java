/**
 * The stage that all solvers share: from trajectories to a basis and to the compressed matrices T
 * and Z.
 */
@NullMarked
package org.phdmd.solvers.data;

import org.jspecify.annotations.NullMarked;
