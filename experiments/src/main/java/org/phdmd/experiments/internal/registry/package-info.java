/** The Guice injector, and the solvers, models and integrators that it knows by name. Not API. */
@NullMarked
package org.phdmd.experiments.internal.registry;

import org.jspecify.annotations.NullMarked;
