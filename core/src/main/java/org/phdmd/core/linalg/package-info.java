/** Matrices that are too large to hold densely: streamed, sketched or sparse. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.linalg;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
