/** Values that are computed once and shared between threads. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.cache;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
