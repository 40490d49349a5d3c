/** Refusals of bad options, and of work that cannot fit in memory. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.checks;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
