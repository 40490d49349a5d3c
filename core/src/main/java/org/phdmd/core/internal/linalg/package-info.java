/** Decompositions and matrix forms that the library's own algorithms need. Not API. */
@NullMarked
package org.phdmd.core.internal.linalg;

import org.jspecify.annotations.NullMarked;
