/** From models to models: reduction, passivation and coupling. */
@NullMarked
package org.phdmd.solvers.transform;

import org.jspecify.annotations.NullMarked;
