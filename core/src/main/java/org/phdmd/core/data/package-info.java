/** Sampled trajectories, in memory or read block by block. */
@NullMarked
package org.phdmd.core.data;

import org.jspecify.annotations.NullMarked;
