/** Units as files spell them, in headers and in names. */
@NullMarked
package org.phdmd.core.internal.units;

import org.jspecify.annotations.NullMarked;
