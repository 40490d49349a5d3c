/** Arithmetic on plain arrays, beneath the matrix type. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.numeric;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
