/** How an outside jar adds solvers, models and integrators. */
@NullMarked
package org.phdmd.experiments.plugin;

import org.jspecify.annotations.NullMarked;
