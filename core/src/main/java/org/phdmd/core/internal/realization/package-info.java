/** Equivalent forms of a system that are cheaper to simulate and analyse. Not API. */
@NullMarked
package org.phdmd.core.internal.realization;

import org.jspecify.annotations.NullMarked;
